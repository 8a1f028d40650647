// What every view is built on.

import { virtualize } from '@lit-labs/virtualizer/virtualize.js';
import { html, LitElement, nothing, type TemplateResult } from 'lit';
import { messageOf } from '../core/job.js';
import type { Finding, Id, Link, Location, Node } from '../generated/report.js';
import type { FileIndex } from '../state/file-index.js';
import type { Workspace } from '../state/workspace.js';
import { MARKS, shown, worst } from './words.js';

export type Content = TemplateResult | string | typeof nothing | undefined | Content[];

/** A view draws into the element's one shadow root, so that one style sheet and one set of parts apply to all views. */
export class View extends LitElement {
  declare workspace: Workspace;
  #redraw = (): void => this.requestUpdate();

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.workspace.addEventListener('change', this.#redraw);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.workspace.removeEventListener('change', this.#redraw);
  }
}

/** A page may load the script twice. */
export function define(name: string, element: CustomElementConstructor): void {
  if (!customElements.get(name)) customElements.define(name, element);
}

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

export function mark(findings: Finding[]): Content {
  const severity = worst(findings);
  if (!severity || severity === 'note') return nothing;
  return html` <span class=${severity} role="img" aria-label=${`has ${severity === 'error' ? 'an' : 'a'} ${severity}`}>${MARKS[severity]}</span>`;
}

/** Opens an instance in the Inspector. */
export function pick(workspace: Workspace, id: Id, content: Content, style = 'pick'): TemplateResult {
  return html`<button type="button" class=${style} aria-current=${workspace.place.selected === id ? 'true' : nothing} @click=${() => workspace.go({ selected: id })}>${content}</button>`;
}

export function pickNode(workspace: Workspace, index: FileIndex, node: Node, content: Content): TemplateResult {
  return pick(workspace, node.id, [content, mark(index.findingsOn(node))]);
}

/** Only addresses that a browser can safely follow become links. */
export function address(text: string): TemplateResult {
  const isLink = /^(https?|ftp):\/\/[^\s\p{C}][^\p{C}]*$/iu.test(text) && URL.canParse(text);
  return isLink
    ? html`<a class="code" href=${text} target="_blank" rel="noopener noreferrer">${shown(text)}</a>`
    : html`<span class="code">${shown(text)}</span>`;
}

export function located({ address: text, path, mechanism, context }: Location): TemplateResult {
  const isBeside = path?.trim() && !text.includes(path);
  const how = mechanism === 'external document id and location' ? 'external reference' : mechanism;
  return html`<div class="stack">${address(text)}${weak(how, context, isBeside && path, path === null && 'its path could not be read')}</div>`;
}

export function locationsOf(node: Node): Content {
  const inferred = node.inferredAddress !== undefined && node.medium !== 'physical';
  const source = node.inferredAddress === node.label ? 'id' : 'name';
  return [
    node.locations.map(located),
    inferred
      ? html`<div class="stack">${address(node.inferredAddress ?? '')}${weak(`inferred from its ${source}`)}</div>`
      : nothing,
  ];
}

const STATES: Record<Link['status'], [outcome: string, text: string]> = {
  found: ['good', '✓ found'],
  missing: ['error', `${MARKS.error} missing`],
  ambiguous: ['warning', `${MARKS.warning} ambiguous`],
  outside: ['weak', 'outside'],
};

export function linkState(status: Link['status']): TemplateResult {
  return html`<span class="state ${STATES[status][0]}">${STATES[status][1]}</span>`;
}

export function failure(error: unknown): TemplateResult {
  return html`<p class="message error" role="alert">${MARKS.error} ${shown(messageOf(error))}</p>`;
}

export const WAITING = html`<p class="message weak" role="status">Working…</p>`;

export function entered(event: Event): string {
  return (event.target as HTMLInputElement | HTMLSelectElement).value;
}
