// The rows of the Documents view, by part or by document.

import type { Edge, Node } from '../generated/report.js';
import type { DeliveryIndex } from '../state/delivery-index.js';
import type { FileIndex } from '../state/file-index.js';
import type { Filters } from '../state/workspace.js';
import { needsAttention } from '../words.js';

/** One file, with the levels above it. Any level may be absent. */
export interface Entry {
  /** By part: the reference, and the node that it ends at. */
  edge?: Edge | undefined;
  target?: Node | undefined;
  version?: Node | undefined;
  representation?: Node | undefined;
  file?: Node | undefined;
}

export type Heading = { node: Node } | { title: string };
export type DocumentRow = { index: FileIndex } & ({ heading: Heading } | { entry: Entry; above: Entry | undefined });

export interface Group {
  heading: Heading;
  entries: () => Iterable<Entry>;
}

/** Each version after the one that it follows. */
function inSequence(versions: Node[], index: FileIndex): Node[] {
  const left = new Set(versions);
  const followers = new Set(versions.map((version) => index.successor(version)));
  const ordered: Node[] = [];
  for (const first of [...versions.filter((version) => !followers.has(version)), ...versions]) {
    for (let version: Node | undefined = first; version && left.delete(version); version = index.successor(version))
      ordered.push(version);
  }
  return ordered;
}

function levelAndChildren(node: Node, index: FileIndex): { level: Entry; children: Node[] } {
  switch (node.kind) {
    case 'document':
      return { level: {}, children: inSequence(index.children(node, 'version'), index) };
    case 'document-version':
      return { level: { version: node }, children: index.children(node, 'definition') };
    default:
      return { level: { representation: node }, children: index.children(node, 'constituent') };
  }
}

/** At least one entry, even where there is no file. */
function* entriesBelow(node: Node, index: FileIndex): Generator<Entry> {
  if (node.kind === 'file' || node.kind === 'plain-document') return yield { file: node };
  const { level, children } = levelAndChildren(node, index);
  if (children.length === 0) yield level;
  for (const child of children) {
    // A representation may list a managed document, which is then not opened again.
    for (const entry of node.kind === 'representation' ? [{ file: child }] : entriesBelow(child, index))
      yield { ...level, ...entry };
  }
}

/** By part, a version with no file is not worth a row of its own. */
function* filesBelow(node: Node, index: FileIndex): Generator<Entry> {
  let hasFiles = false;
  for (const entry of entriesBelow(node, index)) {
    if (!entry.file && !entry.representation?.locations.length) continue;
    hasFiles = true;
    yield entry;
  }
  if (!hasFiles) yield {};
}

/** Whether a node is a document or file that is not listed under another one. */
function isTop(node: Node, index: FileIndex): boolean {
  if (node.kind.startsWith('part') || node.kind === 'item') return false;
  const isHeld = index.arriving(node, 'constituent').some((edge) => index.node(edge.from).kind === 'representation');
  return node.kind === 'file' || node.kind === 'plain-document' ? !isHeld : index.lineage(node).length === 1;
}

/** The references to a node, and the parts that list it among their documents. */
export function usesOf(node: Node, index: FileIndex): Edge[] {
  const attached = index.arriving(node, 'constituent').filter((edge) => index.node(edge.from).kind === 'part-view');
  return attached.length > 0 ? [...index.arriving(node, 'reference'), ...attached] : index.arriving(node, 'reference');
}

export function levelsOf({ version, representation, file }: Entry): Node[] {
  return [version, representation, file].filter((node) => node !== undefined);
}

export function* groupsByPart(index: FileIndex): Generator<Group | undefined> {
  for (const node of index.file.graph.nodes) {
    const edges = [
      ...index.leaving(node, 'reference'),
      ...(node.kind === 'part-view' ? index.leaving(node, 'constituent') : []),
    ];
    function* entries(): Generator<Entry> {
      for (const edge of edges) {
        const target = index.node(edge.to);
        for (const entry of filesBelow(target, index)) yield { edge, target, ...entry };
      }
    }
    yield edges.length > 0 ? { heading: { node }, entries } : undefined;
  }
  function* unused(): Generator<Entry> {
    const isUsed = (node: Node): boolean => usesOf(node, index).length > 0;
    for (const target of index.file.graph.nodes) {
      const entries = isTop(target, index) && !isUsed(target) ? [...entriesBelow(target, index)] : [];
      if (entries.length === 0 || entries.some((entry) => levelsOf(entry).some(isUsed))) continue;
      for (const entry of filesBelow(target, index)) yield { target, ...entry };
    }
  }
  yield { heading: { title: 'Nothing refers to these' }, entries: unused };
}

function* groupsByDocument(index: FileIndex): Generator<Group | undefined> {
  const loose: Entry[] = [];
  for (const node of index.file.graph.nodes) {
    const isLoose = node.kind === 'file' || node.kind === 'plain-document';
    if (isLoose && isTop(node, index)) loose.push({ file: node });
    yield !isLoose && isTop(node, index) ? { heading: { node }, entries: () => entriesBelow(node, index) } : undefined;
  }
  yield { heading: { title: 'Files and documents that have no versions' }, entries: () => loose };
}

const searchTexts = new WeakMap<Node, string>();

function searchText(node: Node): string {
  let text = searchTexts.get(node);
  if (text === undefined) {
    const places = node.locations.flatMap(({ address, path }) => [address, path]);
    const values = node.properties.map(({ value }) => value);
    text = [node.label, node.name, node.documentType, node.inferredAddress, ...places, ...values]
      .join('\n')
      .toLowerCase();
    searchTexts.set(node, text);
  }
  return text;
}

/** Whether every word of the query is found in one of the nodes or edges. `#12` means that instance. */
export function matcher(query: string): (nodes: Node[], edge?: Edge) => boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (nodes, edge) => {
    const ofEdge = edge ? [edge.role, edge.portion?.element, edge.portion?.value].join('\n').toLowerCase() : '';
    return words.every(
      (word) =>
        word === edge?.instance ||
        ofEdge.includes(word) ||
        nodes.some((node) => node.id === word || searchText(node).includes(word)),
    );
  };
}

export function* documentRows(all: DeliveryIndex, filters: Filters): Generator<DocumentRow | undefined> {
  for (const index of all.files.values()) if (index.hasDocuments) yield* rowsOfFile(index, filters);
}

function* rowsOfFile(index: FileIndex, filters: Filters): Generator<DocumentRow | undefined> {
  const matches = matcher(filters.query);
  const isFiltered = filters.query.trim() !== '' || filters.role !== null || filters.isOnlyProblems;
  const fits = (entry: Entry, heads: Node[]): boolean => {
    const nodes = [...heads, ...(entry.target ? index.lineage(entry.target) : []), ...levelsOf(entry)];
    const edges =
      filters.grouping === 'part' ? (entry.edge ? [entry.edge] : []) : nodes.flatMap((node) => usesOf(node, index));
    const hasFindings = (): boolean =>
      nodes.some((node) => index.findingsOn(node).some(needsAttention)) ||
      edges.some((edge) => index.findings(edge.instance).some(needsAttention));
    return (
      (filters.role === null ||
        edges.some((edge) => edge.kind === 'reference' && (edge.role ?? '') === filters.role)) &&
      (!filters.isOnlyProblems || hasFindings()) &&
      matches(nodes, entry.edge)
    );
  };
  for (const group of filters.grouping === 'part' ? groupsByPart(index) : groupsByDocument(index)) {
    yield;
    if (!group) continue;
    const usage = 'node' in group.heading ? index.usages.get(group.heading.node.id) : undefined;
    const tops =
      'node' in group.heading
        ? [group.heading.node, ...(usage ? [index.node(usage.from), index.node(usage.to)] : [])]
        : [];
    const heads = tops.flatMap((node) => index.lineage(node));
    let above: Entry | undefined;
    for (const entry of group.entries()) {
      if (isFiltered && !fits(entry, heads)) {
        yield;
        continue;
      }
      if (!above) yield { index, heading: group.heading };
      yield { index, entry, above };
      above = entry;
    }
  }
}
