// The rows of the Changes view, and the marks that a comparison puts in the Parts tree.

import type { Change, ChangeKind, Comparison } from '../generated/comparison.js';
import { append } from '../state/file-index.js';
import { MARKS, type Status } from '../words.js';

const KINDS: Record<ChangeKind, string> = {
  'part-added': 'part added',
  'part-removed': 'part removed',
  'part-version': 'new version',
  quantity: 'quantity',
  placement: 'placement',
  shape: 'shape',
  'reference-added': 'document added',
  'reference-removed': 'document removed',
  role: 'document role',
  portion: 'document portion',
  'document-version': 'document version',
  'file-content': 'file content',
  location: 'file location',
};

export interface ChangeRow {
  label: string;
  message: string;
  /** Indexes into the structure's parts. For a part that was removed, its assemblies. */
  parts: number[];
}

export interface ChangeSection {
  heading: Status;
  rows: ChangeRow[];
}

const partsOf = ({ parts, parents }: Change): number[] => (parts.length > 0 ? parts : parents);

/** The most urgent first. `nameOf` gives a part's id, by which its changes can be searched. */
export function changeSections(
  comparison: Comparison,
  query: string,
  nameOf: (part: number) => string,
): ChangeSection[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = ({ label, message, parts }: ChangeRow): boolean => {
    const text = words.length > 0 ? [label, message, ...parts.map(nameOf)].join('\n').toLowerCase() : '';
    return words.every((word) => text.includes(word));
  };
  const changes = (unversioned: boolean): ChangeRow[] =>
    comparison.changes
      .filter((change) => change.unversioned === unversioned)
      .map((change) => ({ label: KINDS[change.kind], message: change.message, parts: partsOf(change) }));
  const sections: ChangeSection[] = [
    {
      heading: { outcome: 'warning', mark: MARKS.warning, text: 'Changed without a new version' },
      rows: changes(true),
    },
    { heading: { outcome: 'none', mark: '', text: 'Changed' }, rows: changes(false) },
    {
      heading: { outcome: 'none', mark: '?', text: 'Not compared' },
      rows: comparison.notCompared.map(({ aspect, message, parts }) => ({
        label: aspect === 'step-file' ? 'STEP file' : aspect.replace('-', ' '),
        message,
        parts,
      })),
    },
    {
      heading: { outcome: 'none', mark: '?', text: 'Unsure matches' },
      rows: comparison.unsure.map(({ message, part }) => ({ label: 'part', message, parts: [part] })),
    },
  ];
  return sections
    .map(({ heading, rows }) => ({ heading, rows: rows.filter(matches) }))
    .filter(({ rows }) => rows.length > 0);
}

export function outcomeOf({ changes, notCompared, headline }: Comparison): Status {
  if (changes.some(({ unversioned }) => unversioned))
    return { outcome: 'warning', mark: MARKS.warning, text: headline };
  const isSame = changes.length + notCompared.length === 0;
  return isSame ? { outcome: 'good', mark: '✓', text: headline } : { outcome: 'none', mark: '', text: headline };
}

export interface PartMark {
  text: string;
  isUnversioned: boolean;
  /** If there are any, the mark is only for the part's rows under these assemblies. */
  parents: number[];
}

/** By the index of the part. */
export function partMarks({ changes, notCompared, unsure }: Comparison): Map<number, PartMark[]> {
  const marks = new Map<number, PartMark[]>();
  const add = (parts: number[], mark: PartMark): void => {
    for (const part of parts) append(marks, part, mark);
  };
  for (const change of changes) {
    const { kind, unversioned } = change;
    const text = kind === 'part-removed' ? 'component removed' : KINDS[kind];
    const isOfOneUse = kind === 'quantity' || kind === 'placement';
    add(partsOf(change), { text, isUnversioned: unversioned, parents: isOfOneUse ? change.parents : [] });
  }
  for (const { parts } of notCompared) add(parts, { text: 'not fully compared', isUnversioned: false, parents: [] });
  for (const { part } of unsure) add([part], { text: 'unsure match', isUnversioned: false, parents: [] });
  return marks;
}

/** The marks of one row, each text once. `parent` is undefined for a root. */
export function marksUnder(marks: PartMark[], parent: number | undefined): { unversioned: string[]; others: string[] } {
  const here = marks.filter(
    ({ parents }) => parents.length === 0 || (parent !== undefined && parents.includes(parent)),
  );
  const texts = (isUnversioned: boolean): string[] => [
    ...new Set(here.filter((mark) => mark.isUnversioned === isUnversioned).map(({ text }) => text)),
  ];
  return { unversioned: texts(true), others: texts(false) };
}
