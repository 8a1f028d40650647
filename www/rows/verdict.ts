// The verdict and the state of each layer, in words, for the page and the printable report.

import type { Layer, Report } from '../generated/report.js';
import { counted, MARKS, tally } from '../views/words.js';
import { findingRows } from './findings.js';

export interface Status {
  tone: 'good' | 'warning' | 'error' | 'none';
  mark: string;
  text: string;
}

export function verdictOf(report: Report, isUnfinished = false): Status & { detail: string } {
  const findings = findingRows(report).map(({ finding }) => finding);
  const detail = tally(findings);
  const unreadable = report.files.filter((file) => file.verdict === 'unreadable').length;
  const isWhole = report.files.every((file) => file.checks.schema === 'done');
  const valid = isUnfinished ? 'No errors so far' : isWhole ? 'Valid' : 'No errors in what was checked';
  if (unreadable === report.files.length)
    return { tone: 'error', mark: MARKS.error, text: 'Could not be read', detail: '' };
  if (report.verdict === 'valid') return { tone: 'good', mark: '✓', text: valid, detail: tally(findings, ['note']) };
  if (report.verdict === 'warnings') return { tone: 'warning', mark: MARKS.warning, text: valid, detail };
  return {
    tone: 'error',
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
  if (findings.some((finding) => finding.severity === 'error')) return { tone: 'error', mark: MARKS.error, text };
  if (findings.some((finding) => finding.severity === 'warning')) return { tone: 'warning', mark: MARKS.warning, text };
  if (isWhole) return { tone: 'good', mark: '✓', text: 'passed' };
  return isChecked ? { tone: 'none', mark: '◐', text } : { tone: 'none', mark: '–', text: 'not checked' };
}
