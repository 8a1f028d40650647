import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Comparison } from '../generated/comparison.js';
import type { Part } from '../generated/report.js';
import { MAY_LACK_FILES } from '../input/delivery.js';
import { type ChangeRow, changeSections } from '../rows/changes.js';
import { grouped, partTitle, shown } from '../words.js';
import { type Content, entered, failure, list, NO_MATCH, pick, status } from './pieces.js';
import { comparingProgress } from './progress.js';
import { define, View } from './view.js';

const PARTS_LISTED = 3;

class ChangesView extends View {
  override render(): Content {
    const { workspace } = this;
    const { all, comparer, filters, place } = workspace;
    const { state } = comparer;
    if (!all || !state) return nothing;
    if (state.stage === 'running') return comparingProgress(state, () => comparer.cancel());
    const search = html`<input type="search" aria-label="Search changes" placeholder="Search changes" .value=${filters.changeQuery}
      @input=${(event: Event) => workspace.filter({ changeQuery: entered(event) })} />`;
    const { parts } = all.report.structure;
    return html`
      <div class="toolbar">
        <h3 class="grow">Changes since ${shown(state.earlier.name, 120)}</h3>
        ${state.stage === 'done' ? search : nothing}
        <button type="button" class="button" @click=${() => comparer.clear()}>Stop comparing</button>
      </div>
      ${state.stage === 'failed' ? failure(state.message) : guard([state, parts, filters, place], () => this.#sections(state.comparison, parts))}
      ${state.earlier.mayLackFiles ? html`<p class="message footnote">${MAY_LACK_FILES}</p>` : nothing}
      <p class="message weak small footnote">Names, colours, PMI and properties are not compared. The same solid from another exporter, or with another tolerance, counts as a changed shape.</p>`;
  }

  #sections(comparison: Comparison, parts: Part[]): Content {
    const query = this.workspace.filters.changeQuery;
    const sections = changeSections(comparison, query, (number) => parts[number]?.id ?? '');
    if (sections.length === 0 && query.trim()) return NO_MATCH;
    if (sections.length === 0) return html`<p class="message"><span class="good">✓</span> ${comparison.headline}</p>`;
    return sections.map(
      ({
        heading,
        rows,
      }) => html`<h4 class="changes-heading">${status(heading)} <span class="count">${grouped(rows.length)}</span></h4>
        ${list('list', rows, (row) => this.#row(row, parts))}`,
    );
  }

  #row({ label, message, parts: numbers }: ChangeRow, parts: Part[]): TemplateResult {
    const listed = numbers.slice(0, PARTS_LISTED).flatMap((number) => parts[number] ?? []);
    return html`<div role="listitem" class="change">
      <div class="weak">${label}</div>
      <div>${shown(message)}</div>
      <div class="places small">
        ${listed.map((part) => pick(this.workspace, part.node, partTitle(part), 'link', part.file))}
        ${numbers.length > listed.length ? html`<span class="weak">and ${grouped(numbers.length - listed.length)} more</span>` : nothing}
      </div>
    </div>`;
  }
}

define('steplens-changes', ChangesView);
