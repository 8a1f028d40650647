// The rows of the Parts view. The structure is a graph, and only what is unfolded becomes rows.

import type { Document, Part, PartUse, Structure } from '../generated/report.js';
import type { DeliveryIndex } from '../state/delivery-index.js';
import { append } from '../state/file-index.js';
import type { PartMark } from './changes.js';

/** A tree of up to this many rows starts unfolded. A larger one shows only the level below its roots. */
const SMALL_TREE = 60;

export interface PartRow {
  /** For `Workspace.unfolded`. */
  key: string;
  part: Part;
  /** Its index in the structure. */
  number: number;
  /** Undefined for a root. */
  use: PartUse | undefined;
  depth: number;
  /** Undefined if it has no components to show. */
  isUnfolded: boolean | undefined;
  isOrphan: boolean;
  isHit: boolean;
  /** A part under it needs attention. */
  hasProblemBelow: boolean;
  /** A part under it has a mark from a comparison. */
  hasMarkBelow: boolean;
}

export interface PartFilters {
  query: string;
  isOnlyProblems: boolean;
  unfolded: ReadonlyMap<string, boolean> | 'all';
  /** From a comparison. A change without a new version is a problem. */
  marks?: ReadonlyMap<number, PartMark[]> | undefined;
}

function documentsOf(part: Part, structure: Structure): Document[] {
  return part.documents.flatMap(({ document }) => structure.documents[document] ?? []);
}

function hasProblem(part: Part, all: DeliveryIndex): boolean {
  const arrivals = [part.model?.arrival, ...documentsOf(part, all.report.structure).map(({ arrival }) => arrival)];
  const modelFile = all.report.package && part.model ? all.files.get(part.model.path)?.file : undefined;
  return (
    (part.foundId ?? part.foundVersion) !== undefined ||
    (modelFile !== undefined && modelFile.decision !== 'accept') ||
    arrivals.some((arrival) => arrival === 'missing' || arrival === 'damaged' || arrival === 'ambiguous')
  );
}

function searchText(part: Part, structure: Structure): string {
  const documents = documentsOf(part, structure).map(({ id, name, files }) => [
    id,
    name,
    ...files.map(({ path }) => path),
  ]);
  return [part.id, part.name, part.foundId, part.model?.path, ...documents.flat()].join('\n').toLowerCase();
}

/** The parts that have one of `parts` somewhere under them. */
function ancestorsOf(parts: Set<number>, structure: Structure): Set<number> {
  const parents = new Map<number, number[]>();
  for (const { parent, child } of parts.size > 0 ? structure.uses : []) append(parents, child, parent);
  const ancestors = new Set([...parts].flatMap((part) => parents.get(part) ?? []));
  for (const part of ancestors) for (const parent of parents.get(part) ?? []) ancestors.add(parent);
  return ancestors;
}

interface Visit {
  number: number;
  use: PartUse | undefined;
  depth: number;
  key: string;
}

/** The way from the root. In a very deep tree its last steps are enough. */
function keyBelow(parentKey: string, child: number): string {
  return `${parentKey.slice(-200)}>${child}`;
}

export function* partRows(
  all: DeliveryIndex,
  { query, isOnlyProblems, unfolded, marks }: PartFilters,
): Generator<PartRow | undefined> {
  const { structure } = all.report;
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const isFiltered = words.length > 0 || isOnlyProblems;
  const problems = new Set<number>();
  const hits = new Set<number>();
  for (const [number, part] of structure.parts.entries()) {
    if (hasProblem(part, all) || marks?.get(number)?.some(({ isUnversioned }) => isUnversioned)) problems.add(number);
    const text = words.length > 0 ? searchText(part, structure) : '';
    const hasWords = words.every((word) => text.includes(word) || word === part.node);
    if (isFiltered && hasWords && (!isOnlyProblems || problems.has(number))) hits.add(number);
    yield;
  }
  const aboveProblems = ancestorsOf(problems, structure);
  const aboveMarks = ancestorsOf(new Set(marks?.keys()), structure);
  const aboveHits = ancestorsOf(hits, structure);
  const isOnTheWay = (number: number): boolean => !isFiltered || hits.has(number) || aboveHits.has(number);
  const isSmall = structure.uses.length + structure.roots.length <= SMALL_TREE;
  const orphans = new Set(structure.orphans);

  // Each row has its own key, so that unfolding one does not unfold the same part elsewhere. A search starts afresh.
  const open: Visit[] = structure.roots
    .map((number) => ({ number, use: undefined, depth: 0, key: `part ${number} ${isOnlyProblems} ${words}` }))
    .filter(({ number }) => isOnTheWay(number))
    .reverse();
  const seen = new Set<number>();
  for (let visit = open.pop(); visit; visit = open.pop()) {
    const { number, use, depth, key } = visit;
    const part = structure.parts[number];
    if (!part) continue;
    const components = use?.closesCycle ? [] : (all.components.get(number) ?? []);
    const isWanted = isFiltered ? aboveHits.has(number) : isSmall || depth === 0 || unfolded === 'all';
    // A part unfolds by itself only where it first appears, since a full tree can double with each level.
    const startsUnfolded = isWanted && !seen.has(number);
    const choice = unfolded === 'all' ? undefined : unfolded.get(key);
    const isUnfolded = components.length > 0 ? (choice ?? startsUnfolded) : undefined;
    if (startsUnfolded) seen.add(number);
    const isOrphan = !use && orphans.has(number);
    yield {
      key,
      part,
      number,
      use,
      depth,
      isUnfolded,
      isOrphan,
      isHit: hits.has(number),
      hasProblemBelow: aboveProblems.has(number),
      hasMarkBelow: aboveMarks.has(number),
    };

    const shown = aboveHits.has(number) ? components.filter(({ child }) => isOnTheWay(child)) : components;
    for (const below of isUnfolded ? shown.toReversed() : []) {
      open.push({ number: below.child, use: below, depth: depth + 1, key: keyBelow(key, below.child) });
    }
  }
}
