import type { Node } from '../generated/report.js';
import type { FileIndex } from '../state/file-index.js';
import { matcher } from './documents.js';
import { type TreeRow, treeRows } from './tree.js';

export interface Component {
  node: Node;
  quantity: number;
}

export function* assemblyRows(index: FileIndex, query: string): Generator<TreeRow<Component> | undefined> {
  function* tops(): Generator<Component | undefined> {
    const isBare = (node: Node): boolean =>
      index.leaving(node, 'version').length + index.leaving(node, 'definition').length === 0;
    for (const node of index.file.graph.nodes) {
      yield node.kind.startsWith('part') && isBare(node) && index.arriving(node, 'usage').length === 0
        ? { node, quantity: 1 }
        : undefined;
    }
    // An assembly that contains itself has no root.
    for (const node of index.file.graph.nodes) yield node.kind === 'part-view' ? { node, quantity: 1 } : undefined;
  }
  const components = ({ node }: Component): Component[] => {
    const quantities = new Map<Node, number>();
    for (const child of index.children(node, 'usage')) quantities.set(child, (quantities.get(child) ?? 0) + 1);
    return [...quantities].map(([node, quantity]) => ({ node, quantity }));
  };
  const matches = matcher(query);
  for (const row of treeRows(tops(), ({ node }) => node, components)) {
    yield row && (!query || matches(index.lineage(row.item.node))) ? row : undefined;
  }
}
