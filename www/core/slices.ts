// A large report crosses from the worker in slices, since the page freezes while it receives one message.

import type { FileReport, Report } from '../generated/report.js';

const SLICE = 2000;

/** Every long list of a report, in an order that both sides share. A list comes before the lists inside it. */
function* lists(report: Report): Generator<unknown[]> {
  yield report.files;
  for (const file of report.files.filter((file) => file.graph.nodes.length === 0)) {
    yield file.graph.nodes;
    yield file.graph.edges;
  }
  yield* [report.causes, report.structure.parts, report.structure.uses, report.structure.documents];
  if (report.package) yield* [report.package.links, report.package.findings, report.package.contents];
}

export interface Slice {
  list: number;
  items: unknown[];
}

function weight(file: FileReport): number {
  return 10 + file.graph.nodes.length + file.graph.edges.length + 10 * file.findings.length;
}

/** Takes the report apart. `join` puts it together again. */
export function split(report: Report): { frame: Report; slices: Slice[] } {
  const contents = new Map<unknown[], unknown[]>();
  for (const file of report.files.filter((file) => weight(file) > SLICE && file.graph.nodes.length > 0)) {
    const { nodes, edges } = file.graph;
    file.graph = { nodes: [], edges: [] };
    contents.set(file.graph.nodes, nodes).set(file.graph.edges, edges);
  }
  const slices: Slice[] = [];
  [...lists(report)].forEach((list, number) => {
    let load = SLICE;
    for (const item of contents.get(list) ?? list.splice(0)) {
      if (load >= SLICE) {
        slices.push({ list: number, items: [] });
        load = 0;
      }
      slices.at(-1)?.items.push(item);
      load += number === 0 ? weight(item as FileReport) : 1;
    }
  });
  return { frame: report, slices };
}

export async function join(frame: Report, next: () => Promise<Slice | undefined>): Promise<Report> {
  let targets: unknown[][] | undefined;
  for (let slice = await next(); slice; slice = await next()) {
    if (slice.list > 0) targets ??= [...lists(frame)];
    (targets?.[slice.list] ?? frame.files).push(...slice.items);
  }
  return frame;
}
