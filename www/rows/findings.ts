// The rows of the Findings view: one for each cause, with the harmless ones folded behind one row.

import type { Cause, Finding, Report } from '../generated/report.js';
import { type DeliveryIndex, type FindingInFile, findingAt } from '../state/delivery-index.js';
import type { Filters, Topic } from '../state/workspace.js';

export interface CauseRow {
  cause: Cause;
  /** Those of its findings that fit the filters. There is at least one. */
  findings: FindingInFile[];
}

export const keyOfCause = ({ code, subject, impact }: Cause): string => `cause ${code} ${subject} ${impact}`;

export function findingsOf(report: Report, cause: Cause): FindingInFile[] {
  return cause.findings.map((index) => findingAt(report, index));
}

export function findingsAbout(all: DeliveryIndex, { path, link }: Topic): Finding[] {
  return [...(link ? all.findingsAboutLink(link) : []), ...(path === null ? [] : all.findingsAboutFile(path))];
}

/** Worst impact first, as in the report. */
export function causeRows(all: DeliveryIndex, filters: Filters, topic: Topic | null): CauseRow[] {
  const words = filters.findingQuery.toLowerCase().split(/\s+/).filter(Boolean);
  const ofTopic = topic && new Set(findingsAbout(all, topic));
  const hasWords = ({ file, finding: { code, subject, severity, message, places } }: FindingInFile): boolean => {
    const text = words.length > 0 ? `${file} ${code} ${subject} ${severity} ${message}`.toLowerCase() : '';
    return words.every((word) => text.includes(word) || places.some((place) => place.instance === word));
  };
  const fits = (found: FindingInFile): boolean =>
    (ofTopic?.has(found.finding) ?? true) &&
    (filters.layer ?? found.finding.layer) === found.finding.layer &&
    hasWords(found);
  return all.report.causes
    .filter((cause) => (filters.impact ?? cause.impact) === cause.impact)
    .map((cause) => ({ cause, findings: findingsOf(all.report, cause).filter(fits) }))
    .filter(({ findings }) => findings.length > 0);
}
