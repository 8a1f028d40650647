// The cells of one row of the Documents view.

import { html, nothing } from 'lit';
import type { Edge, Node } from '../generated/report.js';
import { type Entry, usesOf } from '../rows/documents.js';
import type { FileIndex } from '../state/file-index.js';
import type { Workspace } from '../state/workspace.js';
import { type Content, cell, linkState, locationsOf, mark, pick, pickNode, weak } from './view.js';
import { grouped, nameOf, portionOf, roleOf, shown, titleOf } from './words.js';

const LISTED = 4;

export function relationshipsOf(node: Node, index: FileIndex, most: number): { words: string; other: Node }[] {
  const phrase = (edge: Edge, isRelated: boolean): string => {
    const name = shown(edge.name || 'relationship', 60);
    if (name === 'sequence') return isRelated ? 'follows' : 'followed by';
    if (!isRelated) return `${name}:`;
    return (
      { reference: 'referred to by', addition: 'addition to', decomposition: 'part of', substitution: 'replaces' }[
        name
      ] ?? `${name} of`
    );
  };
  return [
    ...index
      .arriving(node, 'relationship')
      .slice(0, most)
      .map((edge) => ({ words: phrase(edge, true), other: index.node(edge.from) })),
    ...index
      .leaving(node, 'relationship')
      .slice(0, most)
      .map((edge) => ({ words: phrase(edge, false), other: index.node(edge.to) })),
  ];
}

export class DocumentCells {
  constructor(
    private readonly workspace: Workspace,
    private readonly index: FileIndex,
  ) {}

  #pick(node: Node, content: Content): Content {
    return pickNode(this.workspace, this.index, node, content);
  }

  #role(edge: Edge): Content {
    const style = edge.role === 'mandatory' ? 'pill filled' : edge.role ? 'pill' : 'pill faint';
    return [pick(this.workspace, edge.instance, roleOf(edge), style), mark(this.index.findings(edge.instance))];
  }

  #document({ edge, target }: Entry): Content {
    const portion = edge && portionOf(edge);
    const only = portion ? html`<div>only <strong>${portion}</strong></div>` : nothing;
    if (!target || target.kind === 'file')
      return portion ? only : edge ? html`<span class="weak">direct file reference</span>` : nothing;
    const lineage = this.index.lineage(target);
    const { main, rest } = titleOf(target, this.index);
    const version = lineage.find((node) => node.kind === 'document-version');
    const later = version && this.index.successor(version);
    return [
      pick(this.workspace, target.id, [main, mark(lineage.flatMap((node) => this.index.findingsOn(node)))]),
      weak(...rest, target.documentType, later && `a later version, ${later.label}, exists`),
      only,
    ];
  }

  #file(file: Node, ...above: (Node | undefined)[]): Content {
    const medium = file.kind === 'file' && (file.medium ?? 'medium not stated');
    const levels = above.map(
      (node) => node && (node.kind === 'document-version' ? `version ${node.label}` : `representation ${node.label}`),
    );
    const name = file.name ? html` <span class="weak">${shown(file.name, 200)}</span>` : nothing;
    return [this.#pick(file, [shown(file.label, 200), name]), weak(medium, file.documentType, ...levels)];
  }

  #place({ representation, file }: Entry): Content[] {
    const own = file?.locations.length ? file : representation?.locations.length ? representation : file;
    const link = file && this.index.links.get(file.id);
    const hasLocation =
      own && (own.locations.length > 0 || (own.inferredAddress !== undefined && own.medium !== 'physical'));
    const location: Content = hasLocation
      ? [locationsOf(own), own === representation ? weak('the location of its representation') : nothing]
      : nothing;
    const target = this.workspace.report?.files.some(({ path }) => path === link?.target) ? link?.target : undefined;
    const open = target
      ? html` <button type="button" class="link small" aria-label=${`Open ${shown(target)}`} @click=${() => this.workspace.go({ file: target })}>open</button>`
      : nothing;
    return [
      cell(location, 'Location'),
      this.workspace.report?.package ? cell(link && [linkState(link.status), open], 'In package') : nothing,
    ];
  }

  byPart(entry: Entry, above: Entry | undefined): Content {
    const { edge, target, version, representation, file } = entry;
    const isFirst = above?.edge !== edge || above?.target !== target;
    const levels = [version, representation].filter((node) => node !== target);
    const noFile = html`<span class="weak">no file listed</span>${weak(representation && representation !== target && `representation ${representation.label}`)}`;
    return [
      cell(isFirst && edge ? this.#role(edge) : nothing),
      cell(isFirst ? this.#document(entry) : nothing),
      cell(
        file === target && file?.kind === 'plain-document' ? nothing : file ? this.#file(file, ...levels) : noFile,
        'File',
      ),
      this.#place(entry),
    ];
  }

  /** Its relationships, and who refers to it. */
  context(node: Node): Content {
    const uses = usesOf(node, this.index);
    const related = relationshipsOf(node, this.index, LISTED).filter(
      ({ words }) => !words.endsWith(':') && words !== 'followed by',
    );
    const user = (edge: Edge): Content => {
      const title = titleOf(this.index.node(edge.from), this.index).main;
      return html`<div class="weak small">${[roleOf(edge), portionOf(edge)].filter(Boolean).join(', ')} for ${pick(this.workspace, edge.from, title, 'link')}</div>`;
    };
    return [
      related.map(
        ({ words, other }) =>
          html`<div class="weak small">${words} ${pick(this.workspace, other.id, shown(other.label, 80), 'link')}</div>`,
      ),
      uses.slice(0, LISTED).map(user),
      weak(uses.length > LISTED && `and for ${grouped(uses.length - LISTED)} more`),
    ];
  }

  byDocument(entry: Entry, above: Entry | undefined): Content {
    const { version, representation, file } = entry;
    const isNew = (node: Node | undefined, before: Node | undefined): node is Node =>
      node !== undefined && node !== before;
    const ownLocations = (node: Node): Content => (file?.locations.length ? locationsOf(node) : nothing);
    return [
      cell(
        isNew(version, above?.version)
          ? [this.#pick(version, `version ${shown(version.label, 80)}`), this.context(version)]
          : nothing,
      ),
      cell(
        isNew(representation, above?.representation)
          ? [
              this.#pick(representation, nameOf(representation)),
              weak(representation.medium),
              this.context(representation),
              ownLocations(representation),
            ]
          : nothing,
        'Representation',
      ),
      cell(file && [this.#file(file), this.context(file)], 'File'),
      this.#place(entry),
    ];
  }
}
