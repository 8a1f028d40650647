import { Task } from '@lit/task';
import { html, nothing, type TemplateResult } from 'lit';
import type { DeliveredFile, Document, Part, PartDocument } from '../generated/report.js';
import { marksUnder, partMarks } from '../rows/changes.js';
import { type PartRow, partRows } from '../rows/parts.js';
import type { DeliveryIndex } from '../state/delivery-index.js';
import { collectInSlices } from '../state/time-slices.js';
import {
  ARRIVALS,
  fileName,
  grouped,
  IMPACTS,
  MARKS,
  namesOf,
  needsAttention,
  partTitle,
  type Status,
  saysNothing,
  shown,
  versionOf,
  worst,
} from '../words.js';
import { fileActions } from './delivered.js';
import {
  andMore,
  type Content,
  cell,
  failure,
  foldMark,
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

const COLUMNS = ['Part', 'Version', 'Each', 'Total', 'Model', 'Documents'];
const DOCUMENTS_LISTED = 6;
const FILES_LISTED = 3;

class PartsView extends View {
  #marks = new Task(this, {
    args: () => [this.workspace.comparer.result] as const,
    task: ([result]) => (result ? partMarks(result.comparison) : undefined),
  });

  #rows = new Task(this, {
    args: () => [this.workspace.all, this.workspace.filters, this.workspace.unfolded, this.#marks.value] as const,
    task: ([all, filters, unfolded, marks], { signal }) =>
      collectInSlices(all ? partRows(all, { ...filters, unfolded, marks }) : [], signal),
  });

  override render(): Content {
    const { workspace } = this;
    const { all } = workspace;
    const rows = this.#rows.value;
    if (!all) return nothing;
    if (this.#rows.error) return failure(this.#rows.error);
    if (all.report.structure.parts.length === 0) return html`<p class="message">This delivery describes no parts.</p>`;
    const content = rows?.length
      ? table('Parts', 'parts', COLUMNS, rows, (row, number) => this.#row(row, number, all))
      : NO_MATCH;
    return html`<div class="toolbar">${searchBox(workspace, 'Search parts, documents and files')}${problemsToggle(workspace)}</div>
      ${rows ? content : WAITING}`;
  }

  #row(row: PartRow, number: number, all: DeliveryIndex): TemplateResult {
    const { part, use } = row;
    const { file, selected } = this.workspace.place;
    const otherVersion: Status = {
      outcome: 'warning',
      mark: MARKS.warning,
      text: `${shown(part.foundVersion ?? '', 80)} arrived`,
    };
    const version: Content = [
      shown(part.version, 80),
      part.foundVersion === undefined ? nothing : html` <span class="small">${status(otherVersion)}</span>`,
    ];
    return html`<div role="row" class="row ${row.isHit ? 'hit' : ''} ${part.file === file && part.node === selected ? 'selected' : ''}" aria-rowindex=${number + 2}>
      ${cell(this.#title(row))}
      ${cell(part.version || part.foundVersion ? version : nothing, 'Version')}
      ${cell(use && grouped(use.count), 'Each')}
      ${cell(grouped(part.quantity), 'Total')}
      ${cell(part.model && this.#model(part, part.model, all), 'Model')}
      ${cell(part.documents.length > 0 ? this.#documents(part, all) : nothing, 'Documents')}
    </div>`;
  }

  #changes({ number, use, isUnfolded, hasMarkBelow }: PartRow): Content {
    const { unversioned, others } = marksUnder(this.#marks.value?.get(number) ?? [], use?.parent);
    if (isUnfolded === false && hasMarkBelow) others.push('see the parts below');
    const line = (mark: Status): TemplateResult => html`<div class="small change-mark">${status(mark)}</div>`;
    return [
      unversioned.length > 0
        ? line({ ...IMPACTS.review, text: `changed without a new version: ${unversioned.join(', ')}` })
        : nothing,
      others.length > 0 ? line({ outcome: 'none', mark: 'Δ', text: others.join(', ') }) : nothing,
    ];
  }

  #title(row: PartRow): TemplateResult {
    const { key, part, use, depth, isUnfolded, isOrphan, hasProblemBelow } = row;
    const { workspace } = this;
    const { id, name } = namesOf(part);
    const title =
      name && saysNothing(part.id) && id.length > 12
        ? html`<strong>${name}</strong> <span class="weak small">${id}</span>`
        : html`<strong>${id}</strong> ${name}`;
    const fold =
      isUnfolded === undefined
        ? html`<span class="fold"></span>`
        : html`<button type="button" class="fold" aria-expanded=${isUnfolded} aria-label=${`Components of ${partTitle(part)}`}
            @click=${() => workspace.setUnfolded(key, !isUnfolded)}>${foldMark(isUnfolded)}</button>`;
    const warning = (text: string): TemplateResult =>
      html`<div class="small">${status({ ...IMPACTS.review, text })}</div>`;
    return html`<div class="tree" .style=${`margin-left: ${Math.min(depth, 12) * 16}px`}>${fold}<div>
      ${pick(workspace, part.node, title, 'pick', part.file)}
      ${isOrphan ? warning('orphan: it may belong under an assembly whose file did not arrive') : nothing}
      ${use?.closesCycle ? warning('this assembly contains itself') : nothing}
      ${isUnfolded === false && hasProblemBelow ? warning('a part below needs attention') : nothing}
      ${this.#changes(row)}
      ${weak(depth > 12 && `level ${grouped(depth)}`)}
    </div></div>`;
  }

  #model(part: Part, model: DeliveredFile, all: DeliveryIndex): Content {
    const path = model.arrival === 'arrived' || model.arrival === 'damaged' ? model.path : null;
    const link = all.linkTo(part.file, model);
    const findings = [
      ...(link ? all.findingsAboutLink(link) : []),
      ...(path && all.report.package ? all.findingsAboutFile(path) : []),
    ];
    const impact = worst(findings.filter(needsAttention));
    const text = shown(model.arrival === 'arrived' ? model.path : `${model.path} ${ARRIVALS[model.arrival].text}`);
    const holds = weak(part.foundId !== undefined && `holds ${part.foundId}`);
    if (!impact) return [this.#plain(model, text), holds];
    return html`<button type="button" class="pick" @click=${() => this.workspace.showFindings({ path, link: link ?? null })}>${status({ ...IMPACTS[impact], text })}</button>${holds}`;
  }

  /** A file that no finding is about. */
  #plain({ arrival }: DeliveredFile, text: string): Content {
    if (arrival === 'arrived') return html`<span class="good" role="img" aria-label="arrived">✓</span>&nbsp;${text}`;
    return status({ outcome: 'none', mark: arrival === 'outside' ? ARRIVALS.outside.mark : '–', text });
  }

  #documents(part: Part, all: DeliveryIndex): Content {
    const { documents } = all.report.structure;
    const lostRank = (assigned: PartDocument): number =>
      Number(['missing', 'damaged'].includes(documents[assigned.document]?.arrival ?? ''));
    const listed = part.documents.toSorted((one, other) => lostRank(other) - lostRank(one)).slice(0, DOCUMENTS_LISTED);
    const showAll = (): void => {
      this.workspace.go({ tab: 'documents' });
      this.workspace.filter({ query: part.id, grouping: 'part', role: null, isOnlyProblems: false });
    };
    return [
      listed.map((assigned) => {
        const document = documents[assigned.document];
        return document && this.#document(assigned, document, all);
      }),
      part.documents.length > listed.length
        ? html`<button type="button" class="link small" @click=${showAll}>and ${grouped(part.documents.length - listed.length)} more</button>`
        : nothing,
    ];
  }

  #document({ role, portion }: PartDocument, document: Document, all: DeliveryIndex): TemplateResult {
    const pill = role
      ? html`<span class="pill ${role === 'mandatory' ? 'filled' : ''}">${shown(role, 40)}</span> `
      : nothing;
    const details = [
      document.version && versionOf(document.version),
      portion && shown(`${portion.element} ${portion.value}`, 120),
    ];
    const title = pick(
      this.workspace,
      document.node,
      shown(`${document.id} ${document.name}`.trim(), 200),
      'link',
      document.file,
    );
    const worstRank = ({ arrival }: DeliveredFile): number => Number(arrival === document.arrival);
    const files = document.files.toSorted((one, other) => worstRank(other) - worstRank(one)).slice(0, FILES_LISTED);
    const rest = details.filter(Boolean).map((detail) => `, ${detail}`);
    if (document.isFile && !document.name && files[0])
      return html`<div class="stack">${pill}${this.#file(files[0], document, all)}${rest}</div>`;
    return html`<div class="stack">${pill}${title}${rest}
      ${files.map((file) => html`<div class="small">${this.#file(file, document, all)}</div>`)}
      ${andMore(document.files.length, files.length)}
    </div>`;
  }

  #file(file: DeliveredFile, document: Document, all: DeliveryIndex): Content {
    const link = all.linkTo(document.file, file);
    const impact = worst(link ? all.findingsAboutLink(link).filter(needsAttention) : []);
    const name = shown(fileName(file.path) || file.path || document.id, 200);
    const hasArrived = file.arrival === 'arrived';
    const text = hasArrived ? name : `${name} ${ARRIVALS[file.arrival].text}`;
    return [
      link && impact
        ? html`<button type="button" class="pick" @click=${() => this.workspace.showFindings({ path: null, link })}>${status({ ...IMPACTS[impact], text })}</button>`
        : this.#plain(file, text),
      hasArrived ? fileActions(this.workspace, file.path) : nothing,
    ];
  }
}

define('steplens-parts', PartsView);
