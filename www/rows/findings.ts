import type { Finding, Report } from '../generated/report.js';

export interface FindingRow {
  file: string;
  finding: Finding;
}

const cache = new WeakMap<Report, FindingRow[]>();

/** The findings of all files and of the delivery, worst first. */
export function findingRows(report: Report): FindingRow[] {
  let rows = cache.get(report);
  if (!rows) {
    // A damaged archive member is reported both for the file and for the delivery. It is listed once.
    const unreadable = new Map(
      report.files.map((file) => [file.path, file.verdict === 'unreadable' && file.findings[0]?.message]),
    );
    const ofPackage = (report.package?.findings ?? []).filter(
      (finding) => unreadable.get(finding.file) !== finding.message,
    );
    const all = [
      ...ofPackage.map((finding) => ({ file: finding.file, finding })),
      ...report.files.flatMap((file) => file.findings.map((finding) => ({ file: file.path, finding }))),
    ];
    rows = ['error', 'warning', 'note'].flatMap((severity) =>
      all.filter(({ finding }) => finding.severity === severity),
    );
    cache.set(report, rows);
  }
  return rows;
}
