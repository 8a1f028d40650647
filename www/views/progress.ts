import { html, nothing, type TemplateResult } from 'lit';
import type { Progress } from '../generated/report.js';
import type { Checker } from '../state/checker.js';
import type { Comparing } from '../state/comparer.js';
import { byteSize, grouped, shown } from '../words.js';

function detailsOf(at: Progress): string {
  const details: string[] = [];
  if (at.filesTotal > 1)
    details.push(`file ${grouped(at.filesDone + 1)} of ${grouped(at.filesTotal)}`, shown(at.path, 120));
  if (at.phase === 'rules') details.push(`rule ${grouped(at.done + 1)} of ${grouped(at.total)}`);
  else if (at.total > 0) details.push(`${at.phase} ${byteSize(at.done)} of ${byteSize(at.total)}`);
  return details.join(' · ');
}

/** Of the time for one file. */
const READING_SHARE = 0.3;

function phaseFraction({ done, total }: Progress): number {
  return total > 0 ? done / total : 0;
}

function overAllFiles(at: Progress, ofThisFile: number): number {
  return (at.filesDone + ofThisFile) / Math.max(1, at.filesTotal);
}

function checkFraction(at: Progress): number {
  const within = phaseFraction(at);
  return overAllFiles(
    at,
    at.phase === 'reading' ? READING_SHARE * within : READING_SHARE + (1 - READING_SHARE) * within,
  );
}

function rulesFraction(at: Progress): number {
  return overAllFiles(at, at.phase === 'rules' ? phaseFraction(at) : 0);
}

function bar(title: string, at: Progress | null, fraction: number | null, cancel: () => void): TemplateResult {
  return html`
    <div class="progress" part="progress">
      <div><strong role="status">${title}</strong> <span class="weak small">${at ? detailsOf(at) : ''}</span></div>
      <progress aria-label="Progress" value=${fraction ?? nothing}></progress>
      <button type="button" class="button" @click=${cancel}>Cancel</button>
    </div>`;
}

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
  return bar(title, at, at && (isRules ? rulesFraction(at) : checkFraction(at)), () => checker.cancel());
}

export function comparingProgress(
  { earlier, progress: at }: Extract<Comparing, { stage: 'running' }>,
  cancel: () => void,
): TemplateResult {
  const fraction = at && (checkFraction(at) + (at.side === 'newer' ? 1 : 0)) / 2;
  return bar(`Comparing with ${shown(earlier.name, 120)}…`, at, fraction, cancel);
}

/** A repair goes through each file several times, so the bar shows no fraction. */
export function repairingProgress(at: Progress | null, cancel: () => void): TemplateResult {
  return bar('Repairing…', at, null, cancel);
}
