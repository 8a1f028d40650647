// The pieces of markup that several views use.

import { virtualize } from '@lit-labs/virtualizer/virtualize.js';
import { html, nothing, type TemplateResult } from 'lit';
import { messageOf } from '../core/job.js';
import type { Finding, Id, Node } from '../generated/report.js';
import type { FileIndex } from '../state/file-index.js';
import type { Workspace } from '../state/workspace.js';
import { grouped, IMPACTS, MARKS, type Status, shown, worst } from '../words.js';

export type Content = TemplateResult | string | typeof nothing | undefined | Content[];

/** Up to this many rows are all drawn, so that the browser's own search and printing see them. */
const SHORT_LIST = 150;

export function list<Row>(
  role: 'rowgroup' | 'list',
  rows: Row[],
  draw: (row: Row, number: number) => TemplateResult,
): TemplateResult {
  if (rows.length <= SHORT_LIST) return html`<div role=${role}>${rows.map(draw)}</div>`;
  // While the rows change, the virtualizer may ask for one that is gone.
  const renderItem = (row: Row | undefined, number: number): TemplateResult =>
    row === undefined ? html`` : draw(row, number);
  return html`<div role=${role} class="virtual">${virtualize({ items: rows, renderItem })}</div>`;
}

export function table<Row>(
  label: string,
  layout: string,
  columns: string[],
  rows: Row[],
  draw: (row: Row, number: number) => TemplateResult,
): TemplateResult {
  return html`
    <div role="table" class="table ${layout}" aria-label=${label} aria-rowcount=${rows.length + 1}>
      <div role="rowgroup">
        <div role="row" class="row head" aria-rowindex="1">${columns.map((column) => html`<div role="columnheader">${column}</div>`)}</div>
      </div>
      ${list('rowgroup', rows, draw)}
    </div>`;
}

/** `label` stands before a cell where the table is too narrow for columns. */
export function cell(content: Content, label?: string): TemplateResult {
  const isEmpty = content === nothing || content === undefined || content === '';
  return html`<div role="cell" class=${isEmpty ? 'cell empty' : 'cell'} data-label=${label ?? nothing}>${content}</div>`;
}

export function weak(...parts: (string | false | null | undefined)[]): Content {
  const text = parts.filter(Boolean).join(' · ');
  return text ? html`<div class="weak small">${shown(text)}</div>` : nothing;
}

/** An indent that stops growing before it crowds out the text. A style attribute would need a laxer CSP. */
export function indented(depth: number, content: Content): TemplateResult {
  return html`<div class=${depth > 0 ? 'branch' : ''} .style=${`margin-left: ${Math.min(depth, 10) * 16}px`}>${content}</div>`;
}

export function status({ outcome, mark, text }: Status): TemplateResult {
  return html`<span class=${outcome}>${mark ? html`<span class="sign" aria-hidden="true">${mark}</span> ` : nothing}${text}</span>`;
}

export function mark(findings: Finding[]): Content {
  const impact = worst(findings);
  if (!impact || impact === 'harmless') return nothing;
  const { outcome, mark: sign, text } = IMPACTS[impact];
  return html` <span class="sign ${outcome}" role="img" aria-label=${text}>${sign}</span>`;
}

export function foldMark(isUnfolded: boolean): TemplateResult {
  return html`<span aria-hidden="true">${isUnfolded ? '▾' : '▸'}</span>`;
}

/** Opens an instance in the Inspector. */
export function pick(
  workspace: Workspace,
  id: Id,
  content: Content,
  style = 'pick',
  file = workspace.place.file,
): TemplateResult {
  const isCurrent = workspace.place.selected === id && workspace.place.file === file;
  return html`<button type="button" class=${style} aria-current=${isCurrent ? 'true' : nothing} @click=${() => workspace.go({ file, selected: id })}>${content}</button>`;
}

export function pickNode(workspace: Workspace, index: FileIndex, node: Node, content: Content): TemplateResult {
  return pick(workspace, node.id, [content, mark(index.findingsOn(node))], 'pick', index.file.path);
}

/** The search that the views of the whole delivery share. */
export function searchBox(workspace: Workspace, placeholder: string, onEnter?: () => void): TemplateResult {
  return html`<input type="search" aria-label="Search" placeholder=${placeholder} .value=${workspace.filters.query}
    @input=${(event: Event) => workspace.filter({ query: entered(event) })} @keydown=${({ key }: KeyboardEvent) => key === 'Enter' && onEnter?.()} />`;
}

export function problemsToggle(workspace: Workspace): TemplateResult {
  const { isOnlyProblems } = workspace.filters;
  return html`<button type="button" class="button" aria-pressed=${isOnlyProblems} @click=${() => workspace.filter({ isOnlyProblems: !isOnlyProblems })}>Only problems</button>`;
}

/** A choice of one of `options`, or of none, which `anyText` names. */
export function chooser<Value>(
  label: string,
  anyText: string,
  options: [value: Value, text: string][],
  current: Value | null,
  choose: (value: Value | null) => void,
): TemplateResult {
  return html`<select aria-label=${label} @change=${(event: Event) => choose(options[Number(entered(event))]?.[0] ?? null)}>
    <option value="any" .selected=${current === null}>${anyText}</option>
    ${options.map(([value, text], number) => html`<option value=${number} .selected=${value === current}>${text}</option>`)}
  </select>`;
}

export function failure(error: unknown): TemplateResult {
  return html`<p class="message error" role="alert">${MARKS.error} ${shown(messageOf(error))}</p>`;
}

export const NO_MATCH = html`<p class="message weak" role="status">Nothing matches.</p>`;

export const WAITING = html`<p class="message weak" role="status">Working…</p>`;

export function entered(event: Event): string {
  return (event.target as HTMLInputElement | HTMLSelectElement).value;
}

/** Such keys belong to the browser: Alt with the left arrow is its Back. */
export function hasModifier({ altKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return altKey || ctrlKey || metaKey;
}

/** For a list that shows only its first entries. */
export function andMore(total: number, listed: number): Content {
  return weak(total > listed && `and ${grouped(total - listed)} more`);
}
