import { html, nothing, type TemplateResult } from 'lit';
import type { Finding, Place, Report } from '../generated/report.js';
import { type FindingRow, findingRows } from '../rows/findings.js';
import { type Content, define, entered, list, View } from './view.js';
import { grouped, LAYERS, MARKS, shown } from './words.js';

const FIRST_PLACES = 8;

/** Any lines after the first are a rule's text. */
export function helpOf(finding: Finding): TemplateResult {
  const [advice = '', ...rule] = finding.help.split('\n');
  return html`<p class="help">${shown(advice, 4000)}</p>
    ${rule.length > 0 ? html`<pre class="code block" tabindex="0">${rule.map((line) => shown(line)).join('\n')}</pre>` : nothing}`;
}

function excerptOf({ line, excerpt }: Place, severity: Finding['severity']): Content {
  if (!excerpt) return nothing;
  return html`<div class="code block excerpt"><span class="number">${line}</span><span>${shown(excerpt.before)}<mark class="of-${severity}">${shown(excerpt.spot) || ' '}</mark>${shown(excerpt.after)}</span></div>`;
}

class FindingsView extends View {
  #query = '';
  #opened = new WeakSet<Finding>();
  #filtered: { report: Report; query: string; rows: FindingRow[] } | undefined;

  #rows(report: Report): FindingRow[] {
    const query = this.#query.trim().toLowerCase();
    if (this.#filtered?.report !== report || this.#filtered.query !== query) {
      const fits = ({ file, finding: { code, layer, severity, message, places } }: FindingRow): boolean =>
        `${file} ${code} ${layer} ${severity} ${message}`.toLowerCase().includes(query) ||
        places.some((place) => place.instance === query);
      this.#filtered = { report, query, rows: query ? findingRows(report).filter(fits) : findingRows(report) };
    }
    return this.#filtered.rows;
  }

  override render(): Content {
    const { report } = this.workspace;
    if (!report) return nothing;
    const all = findingRows(report).length;
    if (all === 0)
      return html`<p class="message"><span class="good">✓</span> Nothing was found in the checks that ran.</p>`;
    const rows = this.#rows(report);
    const search = (event: Event): void => {
      this.#query = entered(event);
      this.requestUpdate();
    };
    return html`
      ${all > 5 || this.#query ? html`<div class="toolbar"><input type="search" aria-label="Search findings" placeholder="Search messages, codes, files, #id" .value=${this.#query} @input=${search} /></div>` : nothing}
      ${rows.length > 0 ? list('list', rows, (row) => this.#finding(row, report)) : html`<p class="message weak" role="status">Nothing matches.</p>`}`;
  }

  #finding({ file, finding }: FindingRow, report: Report): TemplateResult {
    const { workspace } = this;
    const { severity, count, places } = finding;
    const listed = this.#opened.has(finding) ? places : places.slice(0, FIRST_PLACES);
    const isSelected =
      workspace.place.file === file &&
      places.some((place) => place.instance && place.instance === workspace.place.selected);
    const where = ({ line, column, instance }: Place): TemplateResult =>
      html`<span class="place">${instance ? html`<button type="button" class="link" @click=${() => workspace.go({ file, selected: instance })}>${instance}</button> ` : nothing}<button
        type="button" class="link" @click=${() => workspace.go({ file, tab: 'source', selected: instance, spot: { line, column } })}>line ${grouped(line)}:${column}</button></span>`;
    const showAll = (): void => {
      this.#opened.add(finding);
      this.requestUpdate();
    };
    return html`<div role="listitem" class="finding ${isSelected ? 'selected' : ''}">
      <div class="barred ${severity}-bar">
        <div class="small weak">
          <span class=${severity}><span aria-hidden="true">${MARKS[severity]}</span> ${severity}</span> · ${LAYERS[finding.layer]} · <span class="code">${finding.code}</span>
          ${report.package && file ? ` · ${shown(file)}` : nothing}${count > 1 ? ` · ${grouped(count)} times` : nothing}
        </div>
        <h3>${shown(finding.message)}</h3>
        ${places.map((place) => excerptOf(place, severity))}
        ${helpOf(finding)}
        <div class="places small">
          ${listed.map(where)}
          ${places.length > listed.length ? html`<button type="button" class="link" @click=${showAll}>show ${places.length - listed.length} more</button>` : nothing}
          ${places.length > 0 && places.length === listed.length && count > places.length ? html`<span class="weak">and ${grouped(count - places.length)} more</span>` : nothing}
        </div>
      </div>
    </div>`;
  }
}

define('steplens-findings', FindingsView);
