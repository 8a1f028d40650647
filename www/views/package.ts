import { Task } from '@lit/task';
import { html, nothing, type TemplateResult } from 'lit';
import type { FileReport, LinkStatus } from '../generated/report.js';
import { type PackageRow, packageRows } from '../rows/package.js';
import { collectInSlices } from '../state/time-slices.js';
import { type Content, cell, define, entered, indented, linkState, table, View, WAITING, weak } from './view.js';
import { byteSize, counted, grouped, MARKS, shown, tally } from './words.js';

function verdictOf({ verdict, findings }: FileReport): TemplateResult {
  if (verdict === 'valid') return html`<span class="good">✓ valid</span>`;
  if (verdict === 'warnings') return html`<span class="warning">${MARKS.warning} ${tally(findings)}</span>`;
  return html`<span class="error">${MARKS.error} ${verdict === 'unreadable' ? verdict : tally(findings)}</span>`;
}

function isProblem({ state, file }: PackageRow): boolean {
  return state === 'missing' || state === 'ambiguous' || (file !== undefined && file.verdict !== 'valid');
}

class PackageView extends View {
  #query = '';
  #isOnlyProblems = false;

  #rows = new Task(this, {
    args: () => [this.workspace.report, this.#query.trim().toLowerCase(), this.#isOnlyProblems] as const,
    task: async ([report, query, isOnlyProblems], { signal }): Promise<PackageRow[]> => {
      const rows = report?.package ? await collectInSlices(packageRows(report, report.package), signal) : [];
      const fitting = rows.filter(
        (row) => (!isOnlyProblems || isProblem(row)) && (!query || row.name.toLowerCase().includes(query)),
      );
      return fitting.length === rows.length ? rows : fitting.map((row) => ({ ...row, depth: 0, isRepeat: false }));
    },
  });

  override render(): Content {
    const found = this.workspace.report?.package;
    const rows = this.#rows.value;
    if (!found) return nothing;
    const counts = (['found', 'missing', 'ambiguous', 'outside'] satisfies LinkStatus[]).flatMap((status) => {
      const count = found.links.filter((link) => link.status === status).length;
      return count > 0 ? `${grouped(count)} ${status}` : [];
    });
    const change = (query: string, isOnlyProblems: boolean): void => {
      [this.#query, this.#isOnlyProblems] = [query, isOnlyProblems];
      this.requestUpdate();
    };
    return html`
      <div class="toolbar">
        <input type="search" aria-label="Search files" placeholder="Search files" .value=${this.#query} @input=${(event: Event) => change(entered(event), this.#isOnlyProblems)} />
        <button type="button" class="button" aria-pressed=${this.#isOnlyProblems} @click=${() => change(this.#query, !this.#isOnlyProblems)}>Only problems</button>
      </div>
      <p class="message">${counted(found.contents.length, 'file')}, with ${counted(found.links.length, 'reference')} to files${counts.length > 0 ? `: ${counts.join(', ')}` : ''}.
        <span class="weak">Files other than STEP are known by name and size; their content is not checked.</span></p>
      ${rows ? table('Package', 'files', ['File', 'In package', 'Its own checks', 'Size'], rows, (row, number) => this.#row(row, number)) : WAITING}`;
  }

  #row({ depth, isRepeat, name, state, link, file, size }: PackageRow, number: number): TemplateResult {
    const { workspace } = this;
    const open = (): void => {
      if (file) workspace.go({ file: file.path, tab: file.verdict === 'unreadable' ? 'findings' : 'documents' });
      else if (link) workspace.go({ file: link.file, selected: link.node.replace('@', '#') });
    };
    const isSelected = link?.file === workspace.place.file && link.node === workspace.place.selected;
    const title =
      file || link
        ? html`<button type="button" class=${file ? 'link' : 'pick'} @click=${open}>${shown(name)}</button>`
        : shown(name);
    const wanted = link?.target && !link.target.endsWith(link.wanted) && `referred to as ${link.wanted}`;
    return html`<div role="row" class="row ${isSelected ? 'selected' : ''}" aria-rowindex=${number + 2}>
      ${cell(indented(depth, [title, weak(file?.path === workspace.place.file && 'shown in the other views', wanted, isRepeat && 'its files are listed above', depth === 0 && link && `for ${link.file}`)]))}
      ${cell(state === 'root' || state === 'unreferenced' ? html`<span class="weak">${state}</span>` : linkState(state))}
      ${cell(file && verdictOf(file))}
      ${cell(size === undefined ? nothing : html`<span class="weak">${byteSize(size)}</span>`)}
    </div>`;
  }
}

define('steplens-package', PackageView);
