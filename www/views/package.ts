import { Task } from '@lit/task';
import { html, nothing, type TemplateResult } from 'lit';
import { arrivalOf, contentOf, type PackageRow, packageRows } from '../rows/package.js';
import type { DeliveryIndex, FileUse } from '../state/delivery-index.js';
import { collectInSlices } from '../state/time-slices.js';
import { byteSize, needsAttention, partTitle, type Status, shown } from '../words.js';
import { fileActions } from './delivered.js';
import {
  andMore,
  type Content,
  cell,
  failure,
  indented,
  NO_MATCH,
  pick,
  problemsToggle,
  searchBox,
  status,
  table,
  WAITING,
  weak,
} from './pieces.js';
import { define, View } from './view.js';

const COLUMNS = ['File', 'Needed for', 'Arrival', 'Content', 'Size'];
const USES_LISTED = 2;

/** A row fits if each word is in its name, or in that of a part that needs the file. */
function searchFor(query: string, all: DeliveryIndex): (row: PackageRow) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return () => true;
  // A file that many parts need has a row for each, and those rows share one list of uses.
  const wordsLeftBy = new Map<FileUse[], string[]>();
  return ({ link, name }) => {
    const uses = all.usesOf(link ?? name);
    const isInParts = (word: string): boolean => uses.some(({ part }) => partTitle(part).toLowerCase().includes(word));
    const left = wordsLeftBy.get(uses) ?? words.filter((word) => !isInParts(word));
    wordsLeftBy.set(uses, left);
    return left.every((word) => name.toLowerCase().includes(word));
  };
}

class PackageView extends View {
  #rows = new Task(this, {
    args: () => [this.workspace.all, this.workspace.filters] as const,
    task: async ([all, { query, isOnlyProblems }], { signal }): Promise<PackageRow[]> => {
      if (!all?.report.package) return [];
      const rows = await collectInSlices(packageRows(all, all.report.package), signal);
      const hasWords = searchFor(query, all);
      const fitting = rows.filter((row) => (!isOnlyProblems || row.findings.some(needsAttention)) && hasWords(row));
      return fitting.length === rows.length ? rows : fitting.map((row) => ({ ...row, depth: 0, isRepeat: false }));
    },
  });

  override render(): Content {
    const { workspace } = this;
    const { all } = workspace;
    const rows = this.#rows.value;
    if (!all) return nothing;
    if (this.#rows.error) return failure(this.#rows.error);
    const content = rows?.length
      ? table('Package', 'files', COLUMNS, rows, (row, number) => this.#row(row, number, all))
      : NO_MATCH;
    return html`
      <div class="toolbar">${searchBox(workspace, 'Search files and parts')}${problemsToggle(workspace)}</div>
      ${rows ? content : WAITING}
      <p class="message weak small footnote">Files other than STEP are checked only for signs of damage, such as being empty or cut off.</p>`;
  }

  /** It leads to the findings about the row, if there are any. */
  #status(row: PackageRow, found: Status, findings = row.findings): Content {
    if (findings.length === 0) return status(found);
    return html`<button type="button" class="pick leads" @click=${() => this.workspace.showFindings(row.topic)}>${status(found)}</button>`;
  }

  #uses({ link, name, file }: PackageRow, all: DeliveryIndex): Content {
    const uses = all.usesOf(link ?? name);
    if (uses.length === 0)
      return weak(link?.role, link && `named in ${link.file}`, !link && !file && 'no STEP file refers to it');
    return [
      uses
        .slice(0, USES_LISTED)
        .map(
          ({ part, role }) =>
            html`<div>${pick(this.workspace, part.node, partTitle(part), 'pick', part.file)} <span class="weak small">${shown(role ?? '', 40)}</span></div>`,
        ),
      andMore(uses.length, USES_LISTED),
    ];
  }

  #row(row: PackageRow, number: number, all: DeliveryIndex): TemplateResult {
    const { depth, isRepeat, name, link, file, content } = row;
    const { workspace } = this;
    let title: Content = shown(name);
    if (link) title = pick(workspace, link.node.replace('@', '#'), title, 'pick', link.file);
    if (file && file.verdict !== 'unreadable') {
      title = html`<button type="button" class="link" @click=${() => workspace.go({ file: file.path, tab: 'source' })}>${shown(name)}</button>`;
    }
    const remarks = weak(
      file && !link && all.isRoot(name) && 'top file: no other file refers to it',
      link?.target && !link.target.endsWith(link.wanted.replace(/^(\.\.?\/)+/, '')) && `referred to as ${link.wanted}`,
      isRepeat && 'its files are listed above',
      depth === 0 && link && `for ${link.file}`,
    );
    const isSelected = link?.file === workspace.place.file && link.node.replace('@', '#') === workspace.place.selected;
    return html`<div role="row" class="row ${isSelected ? 'selected' : ''}" aria-rowindex=${number + 2}>
      ${cell(indented(depth, [title, content && !file && !content.damage ? fileActions(workspace, content.path) : nothing, remarks]))}
      ${cell(this.#uses(row, all), 'Needed for')}
      ${cell([this.#status(row, arrivalOf(link, content, row.findings)), weak(link?.status === 'outside' && 'on the web or on paper, so not checked')], 'Arrival')}
      ${cell(file && this.#status(row, contentOf(file), file.findings), 'Content')}
      ${cell(content && html`<span class="weak">${byteSize(content.size)}</span>`, 'Size')}
    </div>`;
  }
}

define('steplens-package', PackageView);
