// The delivery at a glance: what it is, and how many files, parts and documents it has.

import type { Report } from '../generated/report.js';
import { counted, grouped, MARKS, partTitle, type Status, shown, versionOf } from '../words.js';

export interface Figure {
  title: string;
  main: string;
  remark: Status | undefined;
}

const UNITS = new Map([
  ['mm', 'millimetres'],
  ['cm', 'centimetres'],
  ['m', 'metres'],
  ['inch', 'inches'],
  ['foot', 'feet'],
]);

const plain = (text: string): Status => ({ outcome: 'none', mark: '', text });
const error = (text: string): Status => ({ outcome: 'error', mark: MARKS.error, text });
const warning = (text: string): Status => ({ outcome: 'warning', mark: MARKS.warning, text });

function some(texts: string[]): string {
  const distinct = [...new Set(texts)];
  return shown(distinct.slice(0, 3).join(', ') + (distinct.length > 3 ? ' and others' : ''), 160);
}

/** The main product, its schemas and its units. */
export function factsOf({ structure, files }: Report): string[] {
  const root = structure.parts[structure.roots[0] ?? -1];
  const product = root && [partTitle(root), root.version && versionOf(root.version)].filter(Boolean).join(', ');
  const schemas = files.flatMap(({ schema }) => schema.checkedAs ?? schema.declared[0]?.replace(/\s*\{.*/, '') ?? []);
  const units = files.flatMap(({ lengthUnits }) => lengthUnits.map((unit) => UNITS.get(unit) ?? unit));
  return [product ?? '', some(schemas), some(units)].filter(Boolean);
}

/** Files that are kept elsewhere were not expected, and do not count. */
export function fileCounts({ package: found }: Report): { whole: number; missing: number; damaged: number } {
  const missing = found?.links.filter(({ status }) => status === 'missing').map(({ wanted }) => wanted);
  const damaged = found?.contents.filter(({ damage }) => damage !== null).length ?? 0;
  return { whole: (found?.contents.length ?? 0) - damaged, missing: new Set(missing).size, damaged };
}

export function filesFigure(report: Report): Figure {
  const [file] = report.files;
  if (report.package || !file) {
    const { whole, missing, damaged } = fileCounts(report);
    const main = `${grouped(whole)} of ${grouped(whole + missing + damaged)} arrived whole`;
    return { title: 'Files', main, remark: undefined };
  }
  const main = file.externalFiles > 0 ? `1, which refers to ${counted(file.externalFiles, 'other')}` : '1 file';
  const instances = counted(file.instances, file.format === 'xml' ? 'element' : 'instance');
  let remark = plain(`${instances}, all read`);
  if (file.checks.syntax !== 'done') remark = warning(`${instances}, not all read`);
  if (file.lost > 0) remark = warning(`${instances}, ${counted(file.lost, 'record')} lost`);
  if (file.verdict === 'unreadable') remark = error('It cannot be read');
  return { title: 'Files', main, remark };
}

export function partsFigure({ structure: { parts, uses, orphans } }: Report): Figure {
  const assemblies = new Set(uses.map(({ parent }) => parent));
  const pieces = parts.reduce((sum, { quantity }, number) => sum + (assemblies.has(number) ? 0 : quantity), 0);
  const count = (test: (part: (typeof parts)[number]) => boolean): number => parts.filter(test).length;
  const withoutModel = count(({ model }) => model?.arrival === 'missing' || model?.arrival === 'damaged');
  const otherPart = count(({ foundId }) => foundId !== undefined);
  const otherVersion = count(({ foundVersion }) => foundVersion !== undefined);
  const remarks = [
    withoutModel > 0 && error(`${grouped(withoutModel)} without a usable model`),
    otherVersion > 0 && warning(`${grouped(otherVersion)} in another version`),
    otherPart > 0 && plain(`${grouped(otherPart)} under another id`),
    orphans.length > 0 && warning(`${grouped(orphans.length)} without a known parent`),
    assemblies.size > 0 && plain(`${counted(assemblies.size, 'is an assembly', 'are assemblies')}`),
  ];
  const main = counted(parts.length, 'part') + (assemblies.size > 0 ? `, ${counted(pieces, 'piece')}` : '');
  return { title: 'Parts', main: parts.length > 0 ? main : 'None', remark: remarks.find(Boolean) || undefined };
}

export function documentsFigure({ structure }: Report): Figure {
  const assigned = structure.parts.flatMap((part) => part.documents);
  // The structure's own list has the model files too.
  const documents = [...new Set(assigned.flatMap(({ document }) => structure.documents[document] ?? []))];
  const mandatory = new Set(assigned.filter(({ role }) => role === 'mandatory').map(({ document }) => document)).size;
  const count = (...arrivals: string[]): number =>
    documents.filter(({ arrival }) => arrivals.includes(arrival ?? '')).length;
  const remarks = [
    count('missing', 'damaged') > 0 && error(`${grouped(count('missing', 'damaged'))} missing or damaged`),
    count('ambiguous') > 0 && warning(`${grouped(count('ambiguous'))} with several files that fit`),
    count('not-checked') > 0 && plain(`${grouped(count('not-checked'))} not looked for`),
    count('outside') > 0 && plain(`${grouped(count('outside'))} kept elsewhere`),
    documents.length === 0 && structure.documents.length > 0 && plain('apart from the model files'),
  ];
  const main = `${grouped(documents.length)}, ${mandatory > 0 ? `of which ${grouped(mandatory)}` : 'none'} mandatory`;
  return {
    title: 'Documents',
    main: documents.length > 0 ? main : 'None',
    remark: remarks.find(Boolean) || undefined,
  };
}
