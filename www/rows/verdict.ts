// The verdict and the state of each layer, in words, for the page and the printable report.

import type { Layer, Report } from '../generated/report.js';
import type { Checker } from '../state/checker.js';
import { counted, MARKS, tally } from '../views/words.js';
import { findingRows } from './findings.js';

export interface Status {
  outcome: 'good' | 'warning' | 'error' | 'none';
  mark: string;
  text: string;
}

/** What the page knows about a check, but its report does not. */
export type Completeness = 'complete' | 'rules-running' | 'files-may-be-left-out';

export function completenessOf({ stage, delivery }: Pick<Checker, 'stage' | 'delivery'>): Completeness {
  if (stage === 'rules') return 'rules-running';
  return delivery?.mayLackFiles ? 'files-may-be-left-out' : 'complete';
}

function textWithoutErrors(report: Report, completeness: Completeness): string {
  if (completeness === 'rules-running') return 'No errors so far';
  const isAllChecked = completeness === 'complete' && report.files.every((file) => file.checks.schema === 'done');
  return isAllChecked ? 'Valid' : 'No errors in what was checked';
}

export function verdictOf(report: Report, completeness: Completeness = 'complete'): Status & { detail: string } {
  const findings = findingRows(report).map(({ finding }) => finding);
  const detail = tally(findings);
  const unreadable = report.files.filter((file) => file.verdict === 'unreadable').length;
  const valid = textWithoutErrors(report, completeness);
  if (unreadable === report.files.length)
    return { outcome: 'error', mark: MARKS.error, text: 'Could not be read', detail: '' };
  if (report.verdict === 'valid') return { outcome: 'good', mark: '✓', text: valid, detail: tally(findings, ['note']) };
  if (report.verdict === 'warnings') return { outcome: 'warning', mark: MARKS.warning, text: valid, detail };
  return {
    outcome: 'error',
    mark: MARKS.error,
    text: 'Not valid',
    detail: unreadable > 0 ? `${detail}; ${counted(unreadable, 'file')} unreadable` : detail,
  };
}

export function layerStatus(report: Report, layer: Layer): Status {
  const findings = findingRows(report).flatMap(({ finding }) => (finding.layer === layer ? finding : []));
  const coverages = new Set(report.files.map((file) => file.checks[layer]));
  const isChecked = coverages.has('done') || coverages.has('partial');
  const isWhole = coverages.size === 1 && coverages.has('done');
  const missing = layer === 'package' ? findings.filter((finding) => finding.code === 'file-missing') : [];
  const faults = [
    missing.length > 0 && `${counted(missing.length, 'file')} missing`,
    tally(findings.filter((finding) => layer !== 'package' || finding.code !== 'file-missing')),
  ];
  const text = [...faults, isChecked && !isWhole && 'checked in part'].filter(Boolean).join(', ');
  if (findings.some((finding) => finding.severity === 'error')) return { outcome: 'error', mark: MARKS.error, text };
  if (findings.some((finding) => finding.severity === 'warning'))
    return { outcome: 'warning', mark: MARKS.warning, text };
  if (isWhole) return { outcome: 'good', mark: '✓', text: 'passed' };
  return isChecked ? { outcome: 'none', mark: '◐', text } : { outcome: 'none', mark: '–', text: 'not checked' };
}
