// The rows of the Package view: the tree of files from its roots, with what the findings say about each.

import type { FileReport, Finding, Link, PackageFile, PackageReport } from '../generated/report.js';
import type { DeliveryIndex } from '../state/delivery-index.js';
import { append } from '../state/file-index.js';
import type { Topic } from '../state/workspace.js';
import { DAMAGES, IMPACTS, needsAttention, type Status, tally, worst } from '../words.js';
import { findingsAbout } from './findings.js';
import { treeRows } from './tree.js';

export interface PackageRow {
  depth: number;
  isRepeat: boolean;
  name: string;
  /** Undefined for a file that nothing refers to. */
  link: Link | undefined;
  /** Undefined for a file that is not a STEP file. */
  file: FileReport | undefined;
  /** Undefined for a file that did not arrive. */
  content: PackageFile | undefined;
  topic: Topic;
  findings: Finding[];
}

const LINK_FAULTS: Record<string, string> = {
  'file-elsewhere': 'in another folder',
  'file-letter-case': 'in another letter case',
  'file-wrong-part': 'holds another part',
  'file-wrong-version': 'holds another version',
};

/** Whether a file arrived. The colour is that of the worst finding about its arrival, so the two always agree. */
export function arrivalOf(link: Link | undefined, content: PackageFile | undefined, findings: Finding[]): Status {
  const faults = findings.filter((finding) => finding.layer === 'package' && needsAttention(finding));
  const damage = link?.damage ?? content?.damage;
  const impact = worst(faults);
  if (link && link.status !== 'found') {
    const text = { missing: 'missing', ambiguous: 'several files fit', outside: 'kept elsewhere' }[link.status];
    return { ...(impact ? IMPACTS[impact] : { outcome: 'none', mark: link.status === 'outside' ? '↗' : '–' }), text };
  }
  if (damage) return { ...IMPACTS[worst(findings) ?? 'harmless'], text: `damaged: ${DAMAGES[damage]}` };
  if (!impact) return { outcome: 'good', mark: '✓', text: 'arrived' };
  const remarks = new Set(faults.map(({ code }) => LINK_FAULTS[code] ?? 'has a fault'));
  return { ...IMPACTS[impact], text: [...remarks].join(', ') };
}

/** The result of a STEP file's own checks. */
export function contentOf(file: FileReport): Status {
  const impact = worst(file.findings.filter(needsAttention));
  const faults = tally(file.findings);
  if (file.verdict === 'unreadable') return { ...IMPACTS[impact ?? 'harmless'], text: 'cannot be read' };
  if (file.checks.schema !== 'done' && !faults) return { ...IMPACTS[impact ?? 'harmless'], text: 'not fully checked' };
  if (impact) return { ...IMPACTS[impact], text: faults || IMPACTS[impact].text.toLowerCase() };
  return { outcome: 'good', mark: '✓', text: faults ? 'only harmless faults' : 'valid' };
}

export function* packageRows(all: DeliveryIndex, found: PackageReport): Generator<PackageRow | undefined> {
  const contents = new Map(found.contents.map((content) => [content.path, content]));
  const links = new Map<string, Link[]>();
  for (const link of found.links) {
    append(links, link.file, link);
    yield;
  }
  const pathOf = (item: string | Link): string | null => (typeof item === 'string' ? item : item.target);
  const childrenOf = (item: string | Link): Link[] => [
    ...new Map((links.get(pathOf(item) ?? '') ?? []).map((link) => [`${link.status} ${link.wanted}`, link])).values(),
  ];
  const roots = new Set(found.roots);
  const steps = [...all.files.keys()];
  // Files that refer to one another in a cycle have no root.
  const tops = [...steps.filter((path) => roots.has(path)), ...steps, ...contents.keys()];
  for (const row of treeRows<string | Link>(tops, (item) => pathOf(item) ?? item, childrenOf)) {
    if (!row) continue;
    const path = pathOf(row.item);
    const link = typeof row.item === 'string' ? undefined : row.item;
    const topic = { path, link: link ? { file: link.file, wanted: link.wanted } : null };
    yield {
      depth: row.depth,
      isRepeat: row.isRepeat,
      name: path || link?.wanted || 'a file with no name',
      link,
      file: all.files.get(path ?? '')?.file,
      content: contents.get(path ?? ''),
      topic,
      findings: findingsAbout(all, topic),
    };
  }
}
