import { html, nothing, type TemplateResult } from 'lit';
import type { Layer, Report } from '../generated/report.js';
import { MAY_LACK_FILES } from '../input/delivery.js';
import { completenessOf, layerStatus, verdictOf } from '../rows/verdict.js';
import type { FileIndex } from '../state/file-index.js';
import type { Workspace } from '../state/workspace.js';
import { choose } from './pickers.js';
import type { Content } from './view.js';
import { counted, grouped, LAYERS, shown } from './words.js';

export function factsOf({ file, references, mandatory }: FileIndex): string[] {
  if (file.verdict === 'unreadable') return [];
  const read =
    file.lost > 0
      ? `${counted(file.lost, 'record')} lost`
      : file.checks.syntax === 'done'
        ? 'all read'
        : 'not all read';
  return [
    shown(file.schema.checkedAs ?? file.schema.declared[0]?.replace(/\s*\{.*/, '') ?? 'no schema', 80),
    `${counted(file.instances, 'instance')}, ${read}`,
    references === 0
      ? 'no document references'
      : `${counted(references, 'document reference')}, ${mandatory > 0 ? grouped(mandatory) : 'none'} mandatory`,
  ];
}

function chip(workspace: Workspace, report: Report, layer: Layer): TemplateResult {
  const { outcome, mark, text } = layerStatus(report, layer);
  const isRunning = layer === 'rules' && workspace.checker.stage === 'rules';
  const isReadable = report.files.some((file) => file.verdict !== 'unreadable');
  let action: Content = nothing;
  if (text === 'not checked' && isReadable && !isRunning && (layer === 'rules' || layer === 'schema')) {
    const isSupplied = workspace.checker.schemas.some(({ title }) =>
      report.files.some((file) => file.schema.checkedAs === title),
    );
    action = isSupplied
      ? html`, <button type="button" class="link" @click=${() => workspace.checkAgain({})}>run them</button>`
      : html`, <button type="button" class="link" @click=${choose('schema')}>add a schema</button>`;
  }
  const label = html`<span aria-hidden="true">${mark}</span> ${LAYERS[layer]}: ${isRunning ? 'running…' : text}`;
  if (outcome !== 'error' && outcome !== 'warning') return html`<li class="chip ${outcome}">${label}${action}</li>`;
  return html`<li><button type="button" class="chip ${outcome}" @click=${() => workspace.go({ tab: 'findings' })}>${label}</button></li>`;
}

export function summary(workspace: Workspace, report: Report): TemplateResult {
  const { index, checker } = workspace;
  const { outcome, mark, text, detail } = verdictOf(report, completenessOf(checker));
  const path = [report.package && checker.delivery?.name, index?.file.path].filter(Boolean).join(' › ');
  const others = report.package ? 0 : (index?.file.externalFiles ?? 0);
  return html`
    <div class="summary" part="summary">
      <div role="status"><h2><span class=${outcome}><span aria-hidden="true">${mark}</span> ${text}${detail && ':'}</span> ${detail}</h2></div>
      <p class="weak">${[shown(path), ...(index ? factsOf(index) : [])].join(' · ')}</p>
      <ul class="chips" aria-label="Checks">${(Object.keys(LAYERS) as Layer[]).map((layer) => chip(workspace, report, layer))}</ul>
      ${
        checker.delivery?.mayLackFiles
          ? html`<p class="invitation">${MAY_LACK_FILES} <button type="button" class="link" @click=${choose('folder')}>Or choose the folder</button>.</p>`
          : nothing
      }
      ${
        others > 0
          ? html`<p class="invitation">
            This file refers to ${counted(others, 'other file')}. To see whether ${others === 1 ? 'it' : 'they'} arrived, drop the whole folder or archive, or
            <button type="button" class="link" @click=${choose('folder')}>choose the folder</button>.
          </p>`
          : nothing
      }
    </div>`;
}
