// The graphs of all files as one network of boxes and lines, for the Graph view.

import type { Edge, Id, Node, Part } from '../generated/report.js';
import type { DeliveryIndex } from '../state/delivery-index.js';
import { append, type FileIndex } from '../state/file-index.js';
import { forEachInSlices } from '../state/time-slices.js';
import { portionOf, roleOf, shown } from '../words.js';

export interface Member {
  index: FileIndex;
  node: Node;
}

/** One node, or several that are one thing to a reader. A click selects the first. */
export interface Box {
  members: [Member, ...Member[]];
  lines: Line[];
}

export interface Line {
  from: Box;
  to: Box;
  /** 'occurrence' joins an occurrence to its two parts, and 'content' a STEP file to a part in it. */
  kind: Edge['kind'] | 'occurrence' | 'content';
  label: string;
  isMandatory: boolean;
  count: number;
}

function labelOf(edge: Edge): string {
  if (edge.kind === 'reference') return shown([roleOf(edge), portionOf(edge)].filter(Boolean).join(' · '), 36);
  return edge.kind === 'usage' ? 'uses' : shown(edge.name ?? '', 36);
}

/** A part with its version and its view, if it has only one of each. The view is first. */
function soleLineage(node: Node, index: FileIndex): Node[] | undefined {
  const [part, version, view] = node.kind === 'part-view' ? index.lineage(node) : [];
  if (!part || !version || !view) return undefined;
  const isSole = index.leaving(part, 'version').length === 1 && index.leaving(version, 'definition').length === 1;
  return isSole ? [view, version, part] : undefined;
}

export class Network {
  /** In the order of the files, so the first ones belong to the largest tree. */
  readonly boxes = new Set<Box>();
  readonly #boxOf = new Map<Node, Box>();
  readonly #numbers = new Map<Box, number>();
  readonly #lines = new Map<string, Line>();

  private constructor(private readonly all: DeliveryIndex) {}

  static async of(all: DeliveryIndex, signal?: AbortSignal): Promise<Network> {
    const network = new Network(all);
    const partsByFile = new Map<string, Part[]>();
    for (const part of all.report.structure.parts) {
      if (part.model?.path === part.file) append(partsByFile, part.file, part);
    }
    function* members(): Generator<Member> {
      for (const index of all.files.values()) for (const node of index.file.graph.nodes) yield { index, node };
    }
    await forEachInSlices(members(), (member) => network.#addBox(member), signal);
    await forEachInSlices(members(), (member) => network.#mergeLineage(member), signal);
    const unjoined: [Node, Node][] = [];
    await forEachInSlices(members(), (member) => unjoined.push(...network.#joinFiles(member, partsByFile)), signal);
    await forEachInSlices(members(), (member) => network.#addLines(member), signal);
    for (const [file, part] of unjoined) network.#addLine(file, part, { kind: 'content', label: 'holds' });
    return network;
  }

  /** The box of an instance, or of the start of the edge that it states. */
  find(file: string, id: Id): Box | undefined {
    const index = this.all.files.get(file);
    const node =
      index?.nodes.get(id) ?? index?.nodes.get(index.file.graph.edges.find((edge) => edge.instance === id)?.from ?? '');
    return node && this.#boxOf.get(node);
  }

  #addBox(member: Member): void {
    const box: Box = { members: [member], lines: [] };
    this.#numbers.set(box, this.#numbers.size);
    this.#boxOf.set(member.node, box);
    this.boxes.add(box);
  }

  #merge(kept: Node, merged: Node): void {
    const box = this.#boxOf.get(kept);
    const other = this.#boxOf.get(merged);
    if (!box || !other || box === other) return;
    for (const member of other.members) {
      box.members.push(member);
      this.#boxOf.set(member.node, box);
    }
    this.boxes.delete(other);
  }

  #mergeLineage({ index, node }: Member): void {
    for (const level of soleLineage(node, index) ?? []) this.#merge(node, level);
  }

  /** Makes one box of a parent's stub and the part in the file that it refers to. Gives the pair that stays apart. */
  #joinFiles({ index, node }: Member, partsByFile: Map<string, Part[]>): [Node, Node][] {
    const target = index.links.get(node.id)?.target ?? '';
    const parts = partsByFile.get(target) ?? [];
    const viewOf = (part: Part | undefined): Node | undefined =>
      this.all.files.get(target)?.nodes.get(part?.node ?? '');
    let isJoined = false;
    for (const { from } of parts.length > 0 ? index.arriving(node, 'reference') : []) {
      const stub = index.node(from);
      const id = index.lineage(stub)[0]?.label;
      const view = stub.kind === 'part-view' ? viewOf(parts.find((part) => part.id === id)) : undefined;
      if (view) this.#merge(view, stub);
      isJoined ||= view !== undefined;
    }
    const first = viewOf(parts[0]);
    return first && !isJoined ? [[node, first]] : [];
  }

  #addLines({ index, node }: Member): void {
    for (const edge of index.edgesFrom(node)) {
      const style = { kind: edge.kind, label: labelOf(edge), isMandatory: edge.role === 'mandatory' };
      this.#addLine(node, index.node(edge.to), { ...style, count: edge.quantity ?? 1 });
    }
    const usage = index.usages.get(node.id);
    if (!usage) return;
    this.#addLine(index.node(usage.from), node, { kind: 'occurrence', label: 'has' });
    this.#addLine(node, index.node(usage.to), { kind: 'occurrence', label: 'of' });
  }

  /** Equal lines become one, with a count. */
  #addLine(start: Node, end: Node, style: Pick<Line, 'kind' | 'label'> & Partial<Line>): void {
    const from = this.#boxOf.get(start);
    const to = this.#boxOf.get(end);
    if (!from || !to || (from === to && start !== end && style.kind !== 'usage')) return;
    const key = `${this.#numbers.get(from)} ${this.#numbers.get(to)} ${style.kind} ${style.label}`;
    const known = this.#lines.get(key);
    if (known) {
      known.count += style.count ?? 1;
      return;
    }
    const line = { from, to, isMandatory: false, count: 1, ...style };
    this.#lines.set(key, line);
    for (const box of new Set([from, to])) box.lines.push(line);
  }
}
