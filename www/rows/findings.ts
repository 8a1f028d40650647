import type { Finding, Report } from '../generated/report.js';

export interface FindingRow {
  file: string;
  finding: Finding;
}

const known = new WeakMap<Report, FindingRow[]>();

/** Of all files and the package, worst first. */
export function findingRows(report: Report): FindingRow[] {
  let rows = known.get(report);
  if (!rows) {
    // A damaged archive member stands both in its own findings and in the package's.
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
    known.set(report, rows);
  }
  return rows;
}
