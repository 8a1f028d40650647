import { html, nothing, type TemplateResult } from 'lit';
import type { Checker } from '../state/checker.js';
import { byteSize, grouped, shown } from './words.js';

export function progress(checker: Checker): TemplateResult {
  const { progress: at, stage } = checker;
  const { delivery } = checker.attempt ?? checker.setup;
  const isRules = stage === 'rules';
  const title =
    stage === 'loading'
      ? 'Loading…'
      : isRules
        ? "Evaluating the schema's rules…"
        : `Checking ${shown(delivery?.name ?? 'the file', 120)}…`;
  const details: string[] = [];
  let fraction: number | undefined;
  if (at) {
    const within = at.total > 0 ? at.done / at.total : 0;
    const ofFile = isRules
      ? at.phase === 'rules'
        ? within
        : 0
      : at.phase === 'reading'
        ? 0.3 * within
        : 0.3 + 0.7 * within;
    fraction = (at.filesDone + ofFile) / Math.max(1, at.filesTotal);
    if (at.filesTotal > 1)
      details.push(`file ${grouped(at.filesDone + 1)} of ${grouped(at.filesTotal)}`, shown(at.path, 120));
    if (at.phase === 'rules') details.push(`rule ${grouped(at.done + 1)} of ${grouped(at.total)}`);
    else if (at.total > 0) details.push(`${at.phase} ${byteSize(at.done)} of ${byteSize(at.total)}`);
  }
  return html`
    <div class="progress" part="progress">
      <div><strong role="status">${title}</strong> <span class="weak small">${details.join(' · ')}</span></div>
      <progress aria-label="Progress" value=${fraction ?? nothing}></progress>
      <button type="button" class="button" @click=${() => checker.cancel()}>Cancel</button>
    </div>`;
}
