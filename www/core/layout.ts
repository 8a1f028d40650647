// Places the boxes and lines of the Graph view. It runs in the worker, since it can take half a second.
//
// Dagre puts boxes in columns, and keeps a free lane in each column that a line crosses. Its own lines cut corners,
// and so pass through boxes. Ours run level within a column, and change height only in the gaps between columns.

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
  boxes: Size[];
  /** `from` and `to` are indexes into `boxes`. */
  lines: { from: number; to: number; labelWidth: number }[];
}

/** In the order of the sketch. A box is given by its centre, and a line as the data of an SVG path. */
export interface Layout extends Size {
  boxes: Point[];
  lines: { path: string; label: Point }[];
}

type PlacedBox = Point & Size;

/** Half the width of each column, by the x of its middle. */
class Columns {
  readonly #halves = new Map<number, number>();

  widen(x: number, width: number): void {
    this.#halves.set(Math.round(x), Math.max(this.half(x), width / 2));
  }

  half(x: number): number {
    return this.#halves.get(Math.round(x)) ?? 0;
  }
}

function route(from: PlacedBox, lanes: Point[], to: PlacedBox, columns: Columns): string {
  const direction = Math.sign(to.x - from.x);
  let path = `M${from.x + (direction * from.width) / 2},${from.y}`;
  let before: Point = from;
  for (const next of [...lanes, to]) {
    const gapStart = before.x + direction * columns.half(before.x);
    const gapEnd = next.x - direction * columns.half(next.x);
    const middle = (gapStart + gapEnd) / 2;
    path += `H${gapStart}C${middle},${before.y} ${middle},${next.y} ${gapEnd},${next.y}`;
    before = next;
  }
  return `${path}H${to.x - (direction * to.width) / 2}`;
}

/** Room under a box for its lines to itself. */
const LOOP_HEIGHT = 26;

export function layOut({ boxes, lines }: Sketch): Layout {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 10, ranksep: 60, marginx: 16, marginy: 16 });
  const loops = Map.groupBy(
    lines.filter(({ from, to }) => from === to),
    ({ from }) => from,
  );
  boxes.forEach(({ width, height }, number) => {
    graph.setNode(`${number}`, { width, height: height + 2 * LOOP_HEIGHT * (loops.get(number)?.length ?? 0) });
  });
  lines.forEach(({ from, to, labelWidth }, number) => {
    const label = { width: labelWidth, height: labelWidth && 14, labelpos: 'c' };
    if (from !== to) graph.setEdge(`${from}`, `${to}`, label, `${number}`);
  });
  layout(graph);

  const at = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x, y });
  const placedBox = (number: number): PlacedBox => ({
    width: 0,
    height: 0,
    ...boxes[number],
    ...at(graph.node(`${number}`)),
  });
  const placedLines = lines.map(({ from, to }, number): Partial<Point> & { points?: Point[] } =>
    from === to ? {} : graph.edge(`${from}`, `${to}`, `${number}`),
  );
  const columns = new Columns();
  for (const [number, { width }] of boxes.entries()) columns.widen(placedBox(number).x, width);
  for (const [number, { x }] of placedLines.entries())
    if (x !== undefined) columns.widen(x, lines[number]?.labelWidth ?? 0);

  return {
    width: graph.graph().width ?? 0,
    height: graph.graph().height ?? 0,
    boxes: boxes.map((_, number) => at(placedBox(number))),
    lines: lines.map((line, number) => {
      const from = placedBox(line.from);
      if (line.from === line.to) {
        const depth = LOOP_HEIGHT * (1 + (loops.get(line.from)?.indexOf(line) ?? 0)) - 8;
        const bottom = from.y + from.height / 2;
        return { path: `M${from.x + 28},${bottom}v${depth}h-56v${-depth}`, label: { x: from.x, y: bottom + depth } };
      }
      const placed = placedLines[number] ?? {};
      return { path: route(from, placed.points?.slice(1, -1) ?? [], placedBox(line.to), columns), label: at(placed) };
    }),
  };
}
