// Which nodes and edges the Graph view draws, and what it writes on them.

import type { Sketch } from '../core/layout.js';
import type { Edge, Id, Node } from '../generated/report.js';
import type { FileIndex } from '../state/file-index.js';
import { kindOf, nameOf, portionOf, roleOf, shown } from '../views/words.js';

const WHOLE_NODES = 200;
const NEARBY_NODES = 60;
const MOST_LINES = 400;
export const BOX_HEIGHT = 44;

export interface Picture {
  boxes: { node: Node; kind: string; title: string; width: number }[];
  lines: { edge: Edge; label: string }[];
  /** The node whose neighbourhood this is; undefined if the whole graph is drawn. */
  centre: Node | undefined;
  hasAllLines: boolean;
}

/** An estimate that needs no font. East Asian characters are twice as wide. */
function textWidth(text: string, size: number): number {
  return [...text].reduce(
    (width, character) => width + (character >= '\u2e80' ? 1.05 : /[A-Z@%mw]/.test(character) ? 0.72 : 0.56) * size,
    0,
  );
}

export function centreFor(index: FileIndex, selected: Id | null, before: Node | undefined): Node | undefined {
  const { nodes, edges } = index.file.graph;
  if (nodes.length <= WHOLE_NODES) return undefined;
  const stated = selected ? edges.find((edge) => edge.instance === selected) : undefined;
  const first =
    (index.references > 0 ? edges.find((edge) => edge.kind === 'reference') : index.usages.values().next().value) ??
    edges[0];
  return [selected, stated?.from, before?.id, first?.from, nodes[0]?.id]
    .map((id) => index.nodes.get(id ?? ''))
    .find(Boolean);
}

function neighbourhood(index: FileIndex, centre: Node): Set<Node> {
  const nodes = new Set([centre]);
  for (const node of nodes) {
    for (const edge of index.edgesAt(node)) {
      if (nodes.size >= NEARBY_NODES) return nodes;
      nodes.add(index.node(edge.from)).add(index.node(edge.to));
    }
  }
  return nodes;
}

function labelOf(edge: Edge): string {
  if (edge.kind === 'reference') return shown([roleOf(edge), portionOf(edge)].filter(Boolean).join(' · '), 36);
  return edge.kind === 'usage' ? 'uses' : shown(edge.name ?? '', 36);
}

export function picture(index: FileIndex, centre: Node | undefined): Picture {
  const nodes = centre ? neighbourhood(index, centre) : new Set(index.file.graph.nodes);
  const merged = new Map<string, { edge: Edge; count: number }>();
  for (const node of nodes) {
    for (const edge of index.edgesAt(node)) {
      if (edge.from !== node.id || !nodes.has(index.node(edge.to))) continue;
      const key = `${edge.from} ${edge.to} ${edge.kind} ${labelOf(edge)}`;
      // An edge from a node to itself is visited twice.
      merged.set(key, { edge, count: (merged.get(key)?.count ?? 0) + (edge.to === edge.from ? 0.5 : 1) });
    }
  }
  const boxes = [...nodes].map((node) => {
    const status = index.links.get(node.id)?.status;
    const remark = status === 'missing' || status === 'ambiguous' ? status : node.medium === 'physical' && 'physical';
    const kind = shown([kindOf(node), remark].filter(Boolean).join(' · '), 32).toUpperCase();
    const levels = index.lineage(node).map((level) => (level.label === level.id ? level.stage : level.label));
    const title = shown(
      node.kind.endsWith('-version') || node.kind === 'part-view'
        ? levels.filter(Boolean).join(' · ') || node.label
        : nameOf(node),
      32,
    );
    return { node, kind, title, width: Math.ceil(Math.max(textWidth(title, 13), textWidth(kind, 10), 50)) + 22 };
  });
  const lines = [...merged.values()]
    .slice(0, MOST_LINES)
    .map(({ edge, count }) => ({ edge, label: labelOf(edge) + (count > 1 ? ` × ${count}` : '') }));
  return { boxes, lines, centre, hasAllLines: merged.size <= MOST_LINES };
}

export function sketchOf({ boxes, lines }: Picture): Sketch {
  return {
    boxes: boxes.map(({ node, width }) => ({ id: node.id, width, height: BOX_HEIGHT })),
    lines: lines.map(({ edge, label }) => ({ from: edge.from, to: edge.to, labelWidth: textWidth(label, 11) })),
  };
}
