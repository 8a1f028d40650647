// The answer: the decision with its main reason, and the delivery at a glance.

import { html, nothing, type TemplateResult } from 'lit';
import type { Layer, Report } from '../generated/report.js';
import { MAY_LACK_FILES } from '../input/delivery.js';
import { outcomeOf } from '../rows/changes.js';
import { documentsFigure, type Figure, factsOf, fileCounts, filesFigure, partsFigure } from '../rows/overview.js';
import { fixableIn } from '../rows/repair.js';
import { completenessOf, decisionOf, isReadable, layerStatus, verdictOf } from '../rows/verdict.js';
import type { Workspace } from '../state/workspace.js';
import { counted, LAYERS, shown } from '../words.js';
import { askForEarlier } from './compare.js';
import { choose } from './pickers.js';
import { type Content, status } from './pieces.js';
import { downloadRepaired } from './repair.js';
import { copyReply } from './reply.js';

const ALL_LAYERS = Object.keys(LAYERS) as Layer[];
const DETAILS = 'summary details';

interface Overview {
  facts: string[];
  files: Figure;
  parts: Figure;
  documents: Figure;
  counts: ReturnType<typeof fileCounts>;
  fixable: number;
}

/** The summary is drawn again on every change of the page, and counting a large delivery takes time. */
const overviews = new WeakMap<Report, Overview>();

function overviewOf(report: Report): Overview {
  const overview = overviews.get(report) ?? {
    facts: factsOf(report),
    files: filesFigure(report),
    parts: partsFigure(report),
    documents: documentsFigure(report),
    counts: fileCounts(report),
    fixable: fixableIn(report),
  };
  overviews.set(report, overview);
  return overview;
}

function tile({ title, main, remark }: Figure, extra: Content = nothing): TemplateResult {
  return html`<li class="card tile">
    <span class="weak small">${title}</span> <strong>${main}</strong> ${remark ? html`<span class="small">${status(remark)}</span>` : extra}
  </li>`;
}

function arrivalBar({ whole, missing, damaged }: Overview['counts']): TemplateResult {
  const share = (count: number, outcome: string): Content =>
    count > 0 ? html`<span class=${outcome} .style=${`flex-grow: ${count}`}></span>` : nothing;
  return html`<span class="shares" aria-hidden="true">${share(whole, 'good')}${share(missing + damaged, 'error')}</span>`;
}

function verdictTile(workspace: Workspace, report: Report): TemplateResult {
  const isRunning = workspace.checker.stage === 'rules';
  const layers = ALL_LAYERS.map((layer) => ({ name: LAYERS[layer], ...layerStatus(report, layer) }));
  const named = (coverage: string, words: string): string | false => {
    const names = layers.filter((layer) => layer.coverage === coverage).map(({ name }) => name);
    return names.length > 0 && `${words}: ${names.join(', ')}`;
  };
  const gaps = [named('skipped', isRunning ? 'Not checked yet' : 'Not checked'), named('partial', 'Checked in part')];
  const isUnfolded = workspace.unfolded.get(DETAILS) ?? false;
  return html`<li class="card tile verdict">
    <span class="weak small">By the standards</span> <strong>${verdictOf(report, completenessOf(workspace.checker)).text}</strong>
    <span class="weak small">${gaps.filter(Boolean).join(' · ') || 'All checks ran'} ·
      <button type="button" class="link" aria-expanded=${isUnfolded} @click=${() => workspace.setUnfolded(DETAILS, !isUnfolded)}>details</button></span>
  </li>`;
}

function layerRow(workspace: Workspace, report: Report, layer: Layer): TemplateResult {
  const { checker } = workspace;
  const found = layerStatus(report, layer);
  if (layer === 'rules' && checker.stage === 'rules') return html`<li class="none">◐ Rules: running…</li>`;
  const label = status({ ...found, text: `${LAYERS[layer]}: ${found.text}` });
  let action: Content = nothing;
  // A schema file has no effect on XML.
  const hasPart21 = report.files.some((file) => file.verdict !== 'unreadable' && file.format !== 'xml');
  if (found.coverage === 'skipped' && hasPart21 && (layer === 'rules' || layer === 'schema')) {
    const isSupplied = checker.setup.schemas.some(({ title }) =>
      report.files.some((file) => file.schema.checkedAs === title),
    );
    action = isSupplied
      ? html`<button type="button" class="link" @click=${() => workspace.checkAgain({})}>Run them</button>`
      : html`<button type="button" class="link" @click=${choose('schema')}>Add a schema file</button>`;
  }
  const hasFaults = found.outcome === 'error' || found.outcome === 'warning';
  return html`<li>
    ${hasFaults ? html`<button type="button" class="pick" @click=${() => workspace.showFindings(null, { layer })}>${label}</button>` : label}
    <span class="weak">${found.why}</span> ${action}
  </li>`;
}

function invitations({ checker }: Workspace, report: Report): Content {
  const others = report.package ? 0 : (report.files[0]?.externalFiles ?? 0);
  const chooseFolder = (label: string): TemplateResult =>
    html`<button type="button" class="link" @click=${choose('folder')}>${label}</button>`;
  return [
    checker.delivery?.mayLackFiles
      ? html`<p class="invitation">${MAY_LACK_FILES} ${chooseFolder('Or choose the folder')}.</p>`
      : nothing,
    others > 0
      ? html`<p class="invitation optional">This file refers to ${counted(others, 'other file')}. To see whether ${others === 1 ? 'it' : 'they'}
        arrived, drop the whole folder or archive, or ${chooseFolder('choose the folder')}.</p>`
      : nothing,
  ];
}

function repairOffer(workspace: Workspace, fixable: number): Content {
  if (fixable === 0) return nothing;
  return html`<p class="invitation">${counted(fixable, 'fault')} can be fixed safely.
    <button type="button" class="link" @click=${downloadRepaired(workspace)}>Download repaired files</button></p>`;
}

/** The decision is about this delivery alone, so the result of a comparison stands beside it. */
function comparisonLine(workspace: Workspace): Content {
  const { state } = workspace.comparer;
  if (state?.stage !== 'done') return nothing;
  return html`<p class="invitation compared">Compared with ${shown(state.earlier.name, 120)}:
    <button type="button" class="pick" @click=${() => workspace.go({ tab: 'changes' })}><strong>${status(outcomeOf(state.comparison))}</strong></button></p>`;
}

export function summary(workspace: Workspace, report: Report): TemplateResult {
  const { checker } = workspace;
  const decision = decisionOf(report, completenessOf(checker));
  const { facts, files, parts, documents, counts, fixable } = overviewOf(report);
  const profile = report.profile && `profile: ${shown(report.profile.name, 120)}`;
  const isUnfolded = workspace.unfolded.get(DETAILS) ?? false;
  return html`
    <div class="summary ${isUnfolded ? 'unfolded' : ''}" part="summary">
      <div class="answer">
        <div class="grow">
          <div role="status"><h2>${status({ ...decision, text: `${decision.text}:` })} ${decision.reason}</h2></div>
          <p class="weak facts">${[shown(checker.delivery?.name ?? '', 200), ...facts, profile].filter(Boolean).join(' · ')}</p>
        </div>
        <div class="actions">
          <button type="button" class="button" @click=${choose('late')}>Add files</button>
          ${isReadable(report) ? html`<button type="button" class="button" @click=${askForEarlier(workspace)}>Compare with…</button>` : nothing}
          <button type="button" class="button ${report.decision === 'accept' ? '' : 'primary'}" @click=${copyReply(workspace)}>Copy a reply to the sender</button>
        </div>
      </div>
      <ul class="tiles" aria-label="At a glance">
        ${tile(files, report.package ? arrivalBar(counts) : nothing)}${tile(parts)}${tile(documents)}${verdictTile(workspace, report)}
      </ul>
      <ul class="checks" aria-label="Checks" ?hidden=${!isUnfolded}>${ALL_LAYERS.map((layer) => layerRow(workspace, report, layer))}</ul>
      ${invitations(workspace, report)}${repairOffer(workspace, fixable)}
      <div aria-live="polite">${comparisonLine(workspace)}</div>
    </div>`;
}
