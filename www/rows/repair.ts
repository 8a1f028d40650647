// What the page says about a repair.

import type { Cause, ChangedLine, Repair, Report } from '../generated/report.js';

/** How many places a repair would fix. */
export function fixableIn(report: Report): number {
  return report.files.flatMap((file) => file.findings).reduce((sum, { fixable }) => sum + fixable, 0);
}

export function fixedIn({ files }: Pick<Repair, 'files'>): number {
  return files.flatMap((file) => file.fixed).reduce((sum, { count }) => sum + count, 0);
}

/** The errors and warnings that are still there, and any note that needs attention. */
export function causesLeft({ report }: Pick<Repair, 'report'>): Cause[] {
  return report.causes.filter(({ severity, impact }) => severity !== 'note' || impact !== 'harmless');
}

export interface LineParts {
  start: string;
  before: string;
  after: string;
  end: string;
}

/** Splits a changed line into what both forms start and end with, and what differs between. */
export function lineParts(line: Pick<ChangedLine, 'before' | 'after'>): LineParts {
  // These two are fixed, and could not be seen.
  const characters = (text: string): string[] =>
    [...text].map((character) => ({ '\ufeff': '<U+FEFF>', '\u00a0': '<U+00A0>' })[character] ?? character);
  const before = characters(line.before);
  const after = characters(line.after);
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  return {
    start: before.slice(0, start).join(''),
    before: before.slice(start, before.length - end).join(''),
    after: after.slice(start, after.length - end).join(''),
    end: before.slice(before.length - end).join(''),
  };
}
