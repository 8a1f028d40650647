// The cells of one row of the Documents view.

import { html, nothing } from 'lit';
import type { Edge, Id, Node } from '../generated/report.js';
import { type Entry, usesOf } from '../rows/documents.js';
import { originsOf } from '../rows/relationships.js';
import type { FileIndex } from '../state/file-index.js';
import type { Workspace } from '../state/workspace.js';
import { grouped, nameOf, portionOf, roleOf, shown, titleOf, versionOf } from '../words.js';
import { arrival } from './arrival.js';
import { hasLocation, locationsOf } from './locations.js';
import { type Content, cell, mark, pick, pickNode, weak } from './pieces.js';

const LISTED = 4;

export class DocumentCells {
  constructor(
    private readonly workspace: Workspace,
    private readonly index: FileIndex,
  ) {}

  #pick(node: Node, content: Content): Content {
    return pickNode(this.workspace, this.index, node, content);
  }

  #pickId(id: Id, content: Content, style = 'pick'): Content {
    return pick(this.workspace, id, content, style, this.index.file.path);
  }

  #role(edge: Edge): Content {
    const style = edge.role === 'mandatory' ? 'pill filled' : edge.role ? 'pill' : 'pill faint';
    return [this.#pickId(edge.instance, roleOf(edge), style), mark(this.index.findings(edge.instance))];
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
      this.#pickId(target.id, [main, mark(lineage.flatMap((node) => this.index.findingsOn(node)))]),
      weak(...rest, target.documentType, later && `a later version, ${later.label}, exists`),
      only,
    ];
  }

  #file(file: Node, ...above: (Node | undefined)[]): Content {
    const medium = file.kind === 'file' && (file.medium ?? 'medium not stated');
    const levels = above.map(
      (node) => node && (node.kind === 'document-version' ? versionOf(node.label) : `representation ${node.label}`),
    );
    const name = file.name ? html` <span class="weak">${shown(file.name, 200)}</span>` : nothing;
    return [this.#pick(file, [shown(file.label, 200), name]), weak(medium, file.documentType, ...levels)];
  }

  #place({ representation, file }: Entry): Content[] {
    const own = file?.locations.length ? file : representation?.locations.length ? representation : file;
    const link = file && this.index.links.get(file.id);
    const location: Content =
      own && hasLocation(own)
        ? [locationsOf(own), own === representation ? weak('the location of its representation') : nothing]
        : nothing;
    return [
      cell(location, 'Location'),
      this.workspace.report?.package ? cell(link && arrival(this.workspace, link), 'Arrival') : nothing,
    ];
  }

  byPart(entry: Entry, above: Entry | undefined): Content {
    const { edge, target, version, representation, file } = entry;
    const isFirst = above?.edge !== edge || above?.target !== target;
    const levels = [version, representation].filter((node) => node !== target);
    const hasOwnFile = file && !(file === target && file.kind === 'plain-document');
    return [
      cell(isFirst && edge ? this.#role(edge) : nothing),
      cell(isFirst ? this.#document(entry) : nothing),
      cell(hasOwnFile ? this.#file(file, ...levels) : nothing, 'File'),
      this.#place(entry),
    ];
  }

  /** Its relationships, and who refers to it. */
  context(node: Node): Content {
    const uses = usesOf(node, this.index);
    const related = originsOf(node, this.index, LISTED);
    const user = (edge: Edge): Content => {
      const title = titleOf(this.index.node(edge.from), this.index).main;
      return html`<div class="weak small">${[roleOf(edge), portionOf(edge)].filter(Boolean).join(', ')} for ${this.#pickId(edge.from, title, 'link')}</div>`;
    };
    return [
      related.map(
        ({ words, other }) =>
          html`<div class="weak small">${words} ${this.#pickId(other.id, shown(other.label, 80), 'link')}</div>`,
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
          ? [this.#pick(version, versionOf(version.label)), this.context(version)]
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
