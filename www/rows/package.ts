import type { FileReport, Link, PackageReport, Report } from '../generated/report.js';
import { append } from '../state/file-index.js';
import { treeRows } from './tree.js';

export interface PackageRow {
  depth: number;
  isRepeat: boolean;
  name: string;
  state: Link['status'] | 'root' | 'unreferenced';
  link: Link | undefined;
  file: FileReport | undefined;
  size: number | undefined;
}

export function* packageRows(report: Report, found: PackageReport): Generator<PackageRow | undefined> {
  const files = new Map(report.files.map((file) => [file.path, file]));
  const sizes = new Map(found.contents.map(({ path, size }) => [path, size]));
  const links = new Map<string, Link[]>();
  for (const link of found.links) {
    append(links, link.file, link);
    yield;
  }
  const pathOf = (item: string | Link): string | null => (typeof item === 'string' ? item : item.target);
  const childrenOf = (item: string | Link): Link[] => {
    const distinct = new Map(
      (links.get(pathOf(item) ?? '') ?? []).map((link) => [`${link.status} ${link.target ?? link.wanted}`, link]),
    );
    return [...distinct.values()];
  };
  // Files that refer to one another in a cycle have no root.
  for (const row of treeRows<string | Link>(
    [...found.roots, ...files.keys()],
    (item) => pathOf(item) ?? item,
    childrenOf,
  )) {
    if (!row) continue;
    const path = pathOf(row.item) ?? '';
    const link = typeof row.item === 'string' ? undefined : row.item;
    const name = path || link?.wanted || 'a file with no name';
    yield { ...row, name, state: link?.status ?? 'root', link, file: files.get(path), size: sizes.get(path) };
  }
  for (const name of found.unreferenced) {
    yield {
      depth: 0,
      isRepeat: false,
      name,
      state: 'unreferenced',
      link: undefined,
      file: undefined,
      size: sizes.get(name),
    };
  }
}
