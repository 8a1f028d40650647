// Places the boxes of the Graph view. It runs in the worker, since it can take half a second.

import { graphlib, layout } from '@dagrejs/dagre';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Sketch {
  boxes: (Size & { id: string })[];
  lines: { from: string; to: string; labelWidth: number }[];
}

/** In the order of the sketch. A box is given by its centre. */
export interface Layout extends Size {
  boxes: Point[];
  lines: { points: Point[]; label: Point }[];
}

export function layOut({ boxes, lines }: Sketch): Layout {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 10, ranksep: 36, marginx: 16, marginy: 16 });
  for (const { id, width, height } of boxes) graph.setNode(id, { width, height });
  lines.forEach(({ from, to, labelWidth }, number) => {
    graph.setEdge(from, to, { width: labelWidth, height: labelWidth && 14, labelpos: 'c' }, String(number));
  });
  layout(graph);
  const at = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x, y });
  return {
    width: graph.graph().width ?? 0,
    height: graph.graph().height ?? 0,
    boxes: boxes.map(({ id }) => at(graph.node(id))),
    lines: lines.map(({ from, to }, number) => {
      const line: Partial<Point> & { points?: Point[] } = graph.edge(from, to, String(number));
      return { points: line.points ?? [], label: at(line) };
    }),
  };
}
