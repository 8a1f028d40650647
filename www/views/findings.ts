import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Impact, Layer, Report } from '../generated/report.js';
import { type CauseRow, causeRows } from '../rows/findings.js';
import type { DeliveryIndex } from '../state/delivery-index.js';
import { counted, IMPACTS, LAYERS, needsAttention, shown } from '../words.js';
import { causeRow } from './cause.js';
import { type Content, chooser, entered, foldMark, list, NO_MATCH } from './pieces.js';
import { define, View } from './view.js';

const HARMLESS = 'harmless findings';
/** With fewer findings than this, the filters would only be in the way. */
const FILTERED_FROM = 4;

class FindingsView extends View {
  override render(): Content {
    const { all, filters, place, unfolded, listSteps } = this.workspace;
    if (!all) return nothing;
    if (all.report.causes.length === 0) {
      return html`<p class="message"><span class="good">✓</span> Nothing was found in the checks that ran.</p>`;
    }
    return html`${this.#toolbar(all.report)}${guard([all, filters, place, unfolded, listSteps], () => this.#causes(all))}`;
  }

  get #isFiltered(): boolean {
    const { filters, place } = this.workspace;
    return Boolean(filters.findingQuery.trim() || filters.impact || filters.layer || place.topic);
  }

  #toolbar(report: Report): TemplateResult {
    const { workspace } = this;
    const { filters, place } = workspace;
    if (place.topic) {
      return html`<div class="toolbar">
        <h3>Findings about ${shown(place.topic.path ?? place.topic.link?.wanted ?? '')}</h3>
        <button type="button" class="link" @click=${() => workspace.showFindings(null)}>Show all findings</button>
      </div>`;
    }
    const total = report.causes.reduce((sum, { findings }) => sum + findings.length, 0);
    const impacts = Object.entries(IMPACTS).map(([impact, { text }]): [Impact, string] => [impact as Impact, text]);
    return html`<div class="toolbar">
      <h3 class="grow">${report.decision === 'accept' ? 'Nothing needs attention' : 'What needs attention'}</h3>
      ${
        total < FILTERED_FROM && !this.#isFiltered
          ? nothing
          : html`<input type="search" aria-label="Search findings" placeholder="Search messages, codes, files, #id" .value=${filters.findingQuery}
              @input=${(event: Event) => workspace.filter({ findingQuery: entered(event) })} />
            ${chooser('Impact', 'All impacts', impacts, filters.impact, (impact) => workspace.filter({ impact }))}
            ${chooser('Check', 'All checks', Object.entries(LAYERS) as [Layer, string][], filters.layer, (layer) => workspace.filter({ layer }))}`
      }
    </div>`;
  }

  #causes(all: DeliveryIndex): Content {
    const { workspace } = this;
    const rows = causeRows(all, workspace.filters, workspace.place.topic);
    if (rows.length === 0) return NO_MATCH;
    const urgent = rows.filter(({ cause }) => needsAttention(cause));
    const harmless = rows.filter(({ cause }) => !needsAttention(cause));
    const key = `${HARMLESS} ${this.#isFiltered}`;
    const isUnfolded = workspace.unfolded.get(key) ?? this.#isFiltered;
    const draw = (causes: CauseRow[]): Content =>
      causes.length > 0 ? list('list', causes, (row) => causeRow(workspace, row)) : nothing;
    const files = new Set(harmless.flatMap(({ findings }) => findings.map(({ file }) => file))).size;
    const where = all.report.package ? `, in ${counted(files, 'file')}` : '';
    return [
      draw(urgent),
      harmless.length > 0
        ? html`<div class="cause harmless-row">
          <button type="button" class="impact none" aria-expanded=${isUnfolded} @click=${() => workspace.setUnfolded(key, !isUnfolded)}>${foldMark(isUnfolded)} Harmless</button>
          <p class="weak">${counted(harmless.length, 'finding')}${where}. ${harmless.length === 1 ? 'It does' : 'They do'} not stop you from using the delivery.</p>
        </div>`
        : nothing,
      isUnfolded ? draw(harmless) : nothing,
    ];
  }
}

define('steplens-findings', FindingsView);
