// One row of the Findings view: a cause, with its findings in all files.

import { html, nothing, type TemplateResult } from 'lit';
import type { Finding, Place } from '../generated/report.js';
import { type CauseRow, keyOfCause } from '../rows/findings.js';
import type { FindingInFile } from '../state/delivery-index.js';
import type { Workspace } from '../state/workspace.js';
import { counted, firstSentence, grouped, IMPACTS, LAYERS, shown } from '../words.js';
import { type Content, foldMark, pick, status } from './pieces.js';
import { regrade } from './regrade.js';

const FIRST_PLACES = 5;
/** Each missing or damaged file is a matter of its own. For a fault that an exporter repeats, one example is enough. */
const FIRST_OF_PACKAGE = 3;
const FINDINGS_PER_STEP = 50;

/** Any lines after the first are a rule's text. */
export function helpOf(finding: Finding): TemplateResult {
  const [advice = '', ...rule] = finding.help.split('\n');
  return html`<p class="help weak">${shown(advice, 4000)}</p>
    ${rule.length > 0 ? html`<pre class="code block" tabindex="0">${rule.map((line) => shown(line)).join('\n')}</pre>` : nothing}`;
}

function excerptOf({ line, excerpt }: Place, { impact }: Finding): Content {
  if (!excerpt) return nothing;
  return html`<div class="code block excerpt"><span class="number">${line}</span><span>${shown(excerpt.before)}<mark class="of-${impact}">${shown(excerpt.spot) || ' '}</mark>${shown(excerpt.after)}</span></div>`;
}

/** The first sentence is bold. */
function messageParagraph({ message }: Finding): TemplateResult {
  const first = firstSentence(message);
  return html`<p><strong>${shown(first)}</strong>${shown(message.slice(first.length))}</p>`;
}

function placesOf(workspace: Workspace, { file, finding }: FindingInFile, key: string): TemplateResult {
  const { count, places } = finding;
  const listed = workspace.unfolded.get(key) ? places : places.slice(0, FIRST_PLACES);
  const where = ({ line, column, instance }: Place): TemplateResult =>
    html`<span class="place">${instance ? html`${pick(workspace, instance, instance, 'pick link', file)} ` : nothing}<button
      type="button" class="link" @click=${() => workspace.go({ file, tab: 'source', selected: instance, spot: { line, column } })}>line ${grouped(line)}:${column}</button></span>`;
  return html`<div class="places small">
    ${workspace.report?.package && file ? html`<span class="weak">${shown(file)}</span>` : nothing}
    ${listed.map(where)}
    ${places.length > listed.length ? html`<button type="button" class="link" @click=${() => workspace.setUnfolded(key, true)}>show ${places.length - listed.length} more</button>` : nothing}
    ${places.length > 0 && places.length === listed.length && count > places.length ? html`<span class="weak">and ${grouped(count - places.length)} more</span>` : nothing}
  </div>`;
}

export function causeRow(workspace: Workspace, { cause, findings }: CauseRow): TemplateResult {
  const first = findings[0]?.finding;
  if (!first) return html``;
  const key = keyOfCause(cause);
  const atFirst = first.layer === 'package' ? FIRST_OF_PACKAGE : 1;
  const steps = workspace.listSteps.get(key) ?? 0;
  const listed = findings.slice(0, atFirst + steps * FINDINGS_PER_STEP);

  const occurrence = (found: FindingInFile, number: number): TemplateResult => {
    const { finding } = found;
    const before = listed[number - 1]?.finding;
    const isRepeat = before?.message === finding.message;
    const [place] = finding.places;
    return html`<div class=${isRepeat ? '' : 'occurrence'}>
      ${isRepeat ? nothing : [messageParagraph(finding), place && finding.layer !== 'package' ? excerptOf(place, finding) : nothing]}
      ${before?.help === finding.help ? nothing : helpOf(finding)}
      ${placesOf(workspace, found, `${key} places ${number}`)}
    </div>`;
  };
  const stepButton = (wanted: number, label: string): TemplateResult =>
    html`<button type="button" class="link" @click=${() => workspace.setListSteps(key, wanted)}>${foldMark(wanted < steps)} ${label}</button>`;
  const times = findings.reduce((sum, { finding }) => sum + finding.count, 0);
  const files = new Set(findings.map(({ file }) => file)).size;
  const extent = times > 1 && counted(times, 'time') + (files > 1 ? ` in ${counted(files, 'file')}` : '');
  const fixable = findings.reduce((sum, { finding }) => sum + finding.fixable, 0);
  const repair = fixable > 0 && (fixable < times ? `${grouped(fixable)} can be fixed` : 'can be fixed');
  const { regraded } = first;
  return html`<div role="listitem" class="cause finding">
    <div class="impact">${status(IMPACTS[cause.impact])}</div>
    <div>
      ${listed.map(occurrence)}
      ${regraded ? html`<p class="regraded">Re-graded from “${IMPACTS[regraded.from].text}”${regraded.reason && `: ${shown(regraded.reason)}`}</p>` : nothing}
      <div class="places small">
        ${findings.length > listed.length ? stepButton(steps + 1, `${grouped(findings.length - listed.length)} more of this kind`) : nothing}
        ${steps > 0 ? stepButton(0, 'show fewer') : nothing}
        <span class="weak">${[extent, repair, `${LAYERS[first.layer]} ${cause.severity}`, cause.code].filter(Boolean).join(' · ')}</span>
      </div>
    </div>
    <button type="button" class="link small" aria-label=${`Re-grade ${cause.code}`} @click=${regrade(workspace, first)}>Re-grade…</button>
  </div>`;
}
