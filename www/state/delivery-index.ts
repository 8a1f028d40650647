// The whole report, indexed so that the views can look across files.

import type { DeliveredFile, Finding, FindingIndex, Link, Part, PartUse, Report } from '../generated/report.js';
import { append, FileIndex } from './file-index.js';
import { forEachInSlices, pauseIfDue } from './time-slices.js';

export interface FindingInFile {
  file: string;
  finding: Finding;
}

export interface FileUse {
  part: Part;
  /** 'model' for the part's own STEP file. */
  role: string | null;
}

/** One key for a path that is asked for in one file. It equals no path in a delivery, since none has an empty segment. */
const keyOf = (file: string, wanted: string): string => `${file}//${wanted}`;

export function findingAt(report: Report, { file, finding }: FindingIndex): FindingInFile {
  const inFile = file === null ? undefined : report.files[file];
  const inPackage = file === null ? report.package?.findings[finding] : undefined;
  const found = inPackage ?? inFile?.findings[finding];
  if (!found) throw new Error('The report names a finding that it does not have.');
  return { file: inPackage?.file ?? inFile?.path ?? '', finding: found };
}

export class DeliveryIndex {
  /** By path. The files of the largest tree come first, from its root down. */
  readonly files = new Map<string, FileIndex>();
  /** By the number of the parent. */
  readonly components = new Map<number, PartUse[]>();
  readonly roles = new Set<string>();
  hasDocuments = false;
  readonly #roots: Set<string>;
  /** By the referring file and the path that it leads to. Also by that path alone, where a faulty link counts first. */
  readonly #links = new Map<string, Link>();
  /** The package's findings about a file itself, as opposed to those about a link from it. */
  readonly #aboutFile = new Map<string, Finding[]>();
  readonly #aboutLink = new Map<string, Finding[]>();
  readonly #uses = new Map<string, FileUse[]>();

  private constructor(readonly report: Report) {
    this.#roots = new Set(report.package?.roots);
  }

  static async of(report: Report): Promise<DeliveryIndex> {
    const index = new DeliveryIndex(report);
    await forEachInSlices(report.structure.uses, (use) => append(index.components, use.parent, use));
    await forEachInSlices(report.structure.parts, (part) => index.#addUses(part));

    const links = Map.groupBy(report.package?.links ?? [], (link) => link.file);
    const ofPackage = Map.groupBy(report.package?.findings ?? [], (finding) => finding.file);
    const files = new Map(report.files.map((file) => [file.path, file]));
    const readable = report.files.filter((file) => file.verdict !== 'unreadable').map(({ path }) => path);
    for (const path of new Set([...index.#pathsInTreeOrder(), ...readable, ...files.keys()])) {
      const file = files.get(path);
      if (file) index.#addFile(await FileIndex.of(file, links.get(path), ofPackage.get(path)));
      await pauseIfDue();
    }
    await forEachInSlices(report.package?.findings ?? [], (finding) => {
      if (finding.places.length === 0) append(index.#aboutFile, finding.file, finding);
    });
    return index;
  }

  *#pathsInTreeOrder(): Generator<string> {
    const { parts, roots } = this.report.structure;
    const seen = new Set<number>();
    const open = roots.toReversed();
    for (let number = open.pop(); number !== undefined; number = open.pop()) {
      if (seen.has(number)) continue;
      seen.add(number);
      yield parts[number]?.file ?? '';
      for (const { child } of this.components.get(number)?.toReversed() ?? []) open.push(child);
    }
  }

  #addFile(file: FileIndex): void {
    this.files.set(file.file.path, file);
    this.hasDocuments ||= file.hasDocuments;
    for (const role of file.roles) this.roles.add(role);
    for (const link of file.links.values()) {
      const key = keyOf(link.file, link.wanted);
      this.#links.set(keyOf(link.file, link.target ?? link.wanted), link);
      if (link.target !== null && (link.severity || !this.#links.has(link.target))) this.#links.set(link.target, link);
      const findings = file.findings(link.node.replace('@', '#')).filter(({ layer }) => layer === 'package');
      if (findings.length > 0)
        this.#aboutLink.set(key, [...new Set([...(this.#aboutLink.get(key) ?? []), ...findings])]);
    }
  }

  #addUses(part: Part): void {
    const add = (referrer: string, { path, arrival }: DeliveredFile, role: string | null): void => {
      const isFound = arrival === 'arrived' || arrival === 'damaged';
      append(this.#uses, isFound ? path : keyOf(referrer, path), { part, role });
    };
    if (part.model) add(part.file, part.model, 'model');
    for (const { document, role } of part.documents) {
      const { file = '', files = [] } = this.report.structure.documents[document] ?? {};
      // A document that many parts share may have many files. Its first files are enough to say whose they are.
      for (const delivered of files.slice(0, 100)) add(file, delivered, role);
    }
  }

  isRoot(path: string): boolean {
    return this.#roots.has(path);
  }

  /** The link behind a file of the structure. `referrer` is the STEP file that states the part or document. */
  linkTo(referrer: string, { path }: DeliveredFile): Link | undefined {
    return this.#links.get(keyOf(referrer, path)) ?? this.#links.get(path);
  }

  /** The parts that need a file that arrived, or the file that a link asks for. */
  usesOf(file: string | Link): FileUse[] {
    return this.#uses.get(typeof file === 'string' ? file : (file.target ?? keyOf(file.file, file.wanted))) ?? [];
  }

  findingsAboutLink({ file, wanted }: Pick<Link, 'file' | 'wanted'>): Finding[] {
    return this.#aboutLink.get(keyOf(file, wanted)) ?? [];
  }

  /** Its own findings, and the package's about it. */
  findingsAboutFile(path: string): Finding[] {
    const own = this.files.get(path)?.file.findings ?? [];
    const isRepeat = (finding: Finding): boolean => own.some(({ message }) => message === finding.message);
    return [...own, ...(this.#aboutFile.get(path) ?? []).filter((finding) => !isRepeat(finding))];
  }
}
