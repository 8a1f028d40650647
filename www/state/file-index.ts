// One file's part of the report, indexed so that nodes, neighbours, findings and links are quick to look up.

import type { Edge, EdgeKind, FileReport, Finding, Id, Link, Node } from '../generated/report.js';
import { forEachInSlices } from './time-slices.js';

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export class FileIndex {
  readonly nodes = new Map<Id, Node>();
  readonly links = new Map<Id, Link>();
  /** It holds '' if a reference has no role. */
  readonly roles = new Set<string>();
  /** The assembly usages, by their own instance. */
  readonly usages = new Map<Id, Edge>();
  hasDocuments = false;
  readonly #leaving = new Map<EdgeKind, Map<Id, Edge[]>>();
  readonly #arriving = new Map<EdgeKind, Map<Id, Edge[]>>();
  readonly #findings = new Map<Id, Finding[]>();

  private constructor(
    readonly file: FileReport,
    /** Its own, and the package's in it. */
    readonly allFindings: Finding[],
  ) {}

  /** `links` and `ofPackage` are the package's links from this file, and its findings in it. */
  static async of(file: FileReport, links: Link[] = [], ofPackage: Finding[] = []): Promise<FileIndex> {
    const index = new FileIndex(file, [...file.findings, ...ofPackage]);
    await forEachInSlices(file.graph.nodes, (node) => {
      index.nodes.set(node.id, node);
      index.hasDocuments ||= !node.kind.startsWith('part') && node.kind !== 'item';
    });
    await forEachInSlices(file.graph.edges, (edge) => index.#addEdge(edge));
    await forEachInSlices(links, (link) => index.links.set(link.node, link));
    await forEachInSlices(index.allFindings, (finding) => {
      for (const id of new Set(finding.places.map((place) => place.instance)))
        if (id) append(index.#findings, id, finding);
    });
    return index;
  }

  #addEdge(edge: Edge): void {
    for (const [byKind, end] of [
      [this.#leaving, edge.from],
      [this.#arriving, edge.to],
    ] as const) {
      const byNode = byKind.get(edge.kind) ?? new Map<Id, Edge[]>();
      byKind.set(edge.kind, byNode);
      append(byNode, end, edge);
    }
    if (edge.kind === 'usage') this.usages.set(edge.instance, edge);
    if (edge.kind === 'reference') this.roles.add(edge.role ?? '');
  }

  /** Every edge ends at a node. */
  node(id: Id): Node {
    const node = this.nodes.get(id);
    if (!node) throw new Error(`${id} is not a node.`);
    return node;
  }

  leaving(node: Node, kind: EdgeKind): Edge[] {
    return this.#leaving.get(kind)?.get(node.id) ?? [];
  }

  arriving(node: Node, kind: EdgeKind): Edge[] {
    return this.#arriving.get(kind)?.get(node.id) ?? [];
  }

  *edgesFrom(node: Node): Generator<Edge> {
    for (const byNode of this.#leaving.values()) yield* byNode.get(node.id) ?? [];
  }

  children(node: Node, kind: EdgeKind): Node[] {
    return this.leaving(node, kind).map((edge) => this.node(edge.to));
  }

  /** The product, version and definition down to this node, where they exist. */
  lineage(node: Node): Node[] {
    const edge = this.arriving(node, 'definition')[0] ?? this.arriving(node, 'version')[0];
    return edge ? [...this.lineage(this.node(edge.from)), node] : [node];
  }

  successor(version: Node): Node | undefined {
    const edge = this.leaving(version, 'relationship').find((edge) => edge.name === 'sequence');
    return edge && this.node(edge.to);
  }

  findings(id: Id): Finding[] {
    return this.#findings.get(id) ?? [];
  }

  /** The findings at a node and at its locations. */
  findingsOn(node: Node): Finding[] {
    return [node.id, ...node.locations.map((location) => location.instance)].flatMap((id) => this.findings(id));
  }
}
