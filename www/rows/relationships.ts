// The relationships of a node, in words.

import type { Edge, Node } from '../generated/report.js';
import type { FileIndex } from '../state/file-index.js';
import { shown } from '../words.js';

/** How a relationship reads from its related end. It is a Map, because a file may name one 'constructor'. */
const SEEN_FROM_RELATED = new Map([
  ['sequence', 'follows'],
  ['reference', 'referred to by'],
  ['addition', 'addition to'],
  ['decomposition', 'part of'],
  ['substitution', 'replaces'],
]);

interface Related {
  words: string;
  other: Node;
}

const nameOfRelationship = (edge: Edge): string => shown(edge.name || 'relationship', 60);

/** What a node depends on. */
export function originsOf(node: Node, index: FileIndex, most: number): Related[] {
  return index
    .arriving(node, 'relationship')
    .slice(0, most)
    .map((edge) => {
      const name = nameOfRelationship(edge);
      return { words: SEEN_FROM_RELATED.get(name) ?? `${name} of`, other: index.node(edge.from) };
    });
}

export function relationshipsOf(node: Node, index: FileIndex, most: number): Related[] {
  const dependents = index
    .leaving(node, 'relationship')
    .slice(0, most)
    .map((edge) => {
      const name = nameOfRelationship(edge);
      return { words: name === 'sequence' ? 'followed by' : `${name}:`, other: index.node(edge.to) };
    });
  return [...originsOf(node, index, most), ...dependents];
}
