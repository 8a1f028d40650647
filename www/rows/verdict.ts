// The decision, the verdict and the state of each layer, in words, for the page and the printable report.

import type { Layer, Report } from '../generated/report.js';
import type { Checker } from '../state/checker.js';
import { findingAt } from '../state/delivery-index.js';
import { counted, MARKS, type Status, tally } from '../words.js';

/** What the page knows about a check, but its report does not. */
export type Completeness = 'complete' | 'rules-running' | 'files-may-be-left-out';

export function completenessOf({ stage, delivery }: Pick<Checker, 'stage' | 'delivery'>): Completeness {
  if (stage === 'rules') return 'rules-running';
  return delivery?.mayLackFiles ? 'files-may-be-left-out' : 'complete';
}

/** "Ready to use" is not said while the page knows that the check is not complete. */
export function decisionOf(report: Report, completeness: Completeness): Status & { reason: string } {
  const reason = report.headline;
  if (report.decision === 'reject') return { outcome: 'error', mark: MARKS.error, text: 'Send back', reason };
  const checkFirst = { outcome: 'warning', mark: MARKS.warning, text: 'Check first' } as const;
  if (report.decision === 'review') return { ...checkFirst, reason };
  if (completeness === 'files-may-be-left-out') return { ...checkFirst, reason: 'the list of files may be incomplete' };
  if (completeness === 'rules-running') {
    return { outcome: 'none', mark: '◐', text: 'Nothing wrong so far', reason: 'the rules are still being checked' };
  }
  return { outcome: 'good', mark: '✓', text: 'Ready to use', reason };
}

function textWithoutErrors(report: Report, completeness: Completeness): string {
  if (completeness === 'rules-running') return 'No errors so far';
  const isAllChecked = completeness === 'complete' && report.files.every((file) => file.checks.schema === 'done');
  return isAllChecked ? 'Valid' : 'No errors in what was checked';
}

/** One cause in many files counts once, as in the Findings view. */
export function verdictOf(report: Report, completeness: Completeness = 'complete'): Status {
  const faults = tally(report.causes);
  const withFaults = (text: string): string =>
    faults ? `${text}: ${faults}${report.decision === 'accept' ? ' (harmless)' : ''}` : text;
  if (report.files.every((file) => file.verdict === 'unreadable')) {
    return { outcome: 'error', mark: MARKS.error, text: 'Could not be read' };
  }
  const valid = textWithoutErrors(report, completeness);
  if (report.verdict === 'valid') return { outcome: 'good', mark: '✓', text: valid };
  if (report.verdict === 'warnings') return { outcome: 'warning', mark: MARKS.warning, text: withFaults(valid) };
  return { outcome: 'error', mark: MARKS.error, text: withFaults('Not valid') };
}

export interface LayerStatus extends Status {
  coverage: 'done' | 'partial' | 'skipped';
  /** Why it was not checked in full. */
  why: string;
}

const WHY_PARTIAL: Record<Layer, string> = {
  syntax: 'part of the text could not be read',
  schema: 'some records could not be read, or the schema is not known',
  rules: 'some rules were not evaluated, or no schema file fits',
  guide: 'some records could not be read',
  package: 'a reference may be among the records that could not be read',
};

const WHY_SKIPPED: Partial<Record<Layer, string>> = {
  schema: 'The schema is not one of those that are built in.',
  rules: "A schema's own rules are checked only with its schema file.",
  package: 'Only one file was given, so no other files were looked for.',
};

/** These two layers are incomplete in every XML file, for a reason that no schema file changes. */
const WHY_FOR_XML: Partial<Record<Layer, string>> = {
  schema: 'The XSD is not applied to XML files.',
  rules: 'No rules of a schema are evaluated for XML files.',
};

export function layerStatus(report: Report, layer: Layer): LayerStatus {
  const causes = report.causes.filter(
    ({ findings: [first] }) => first && findingAt(report, first).finding.layer === layer,
  );
  const incomplete = report.files.filter((file) => file.checks[layer] !== 'done').length;
  const isChecked = report.files.some((file) => file.checks[layer] !== 'skipped');
  const coverage = isChecked ? (incomplete === 0 ? 'done' : 'partial') : 'skipped';
  const ofXml = WHY_FOR_XML[layer];
  const xmlFiles = ofXml ? report.files.filter((file) => file.format === 'xml').length : 0;
  const ofOthers = {
    done: '',
    partial: `In ${counted(incomplete - xmlFiles, 'file')}, ${WHY_PARTIAL[layer]}.`,
    skipped: (isReadable(report) && WHY_SKIPPED[layer]) || 'Nothing could be read.',
  }[coverage];
  const why = [incomplete > xmlFiles || xmlFiles === 0 ? ofOthers : '', xmlFiles > 0 && ofXml]
    .filter(Boolean)
    .join(' ');
  const text = [tally(causes), coverage === 'partial' && 'checked in part'].filter(Boolean).join(', ');
  for (const severity of ['error', 'warning'] as const) {
    if (causes.some((cause) => cause.severity === severity)) {
      return { outcome: severity, mark: MARKS[severity], text, coverage, why };
    }
  }
  if (coverage === 'done') return { outcome: 'good', mark: '✓', text: 'passed', coverage, why };
  if (coverage === 'partial') return { outcome: 'none', mark: '◐', text, coverage, why };
  return { outcome: 'none', mark: '–', text: 'not checked', coverage, why };
}

export function isReadable(report: Report): boolean {
  return report.files.some((file) => file.verdict !== 'unreadable');
}
