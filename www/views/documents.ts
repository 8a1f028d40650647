import { Task } from '@lit/task';
import { html, nothing, type TemplateResult } from 'lit';
import type { Node } from '../generated/report.js';
import { type DocumentRow, documentRows, type Heading, levelsOf } from '../rows/documents.js';
import type { DeliveryIndex } from '../state/delivery-index.js';
import type { FileIndex } from '../state/file-index.js';
import { collectInSlices } from '../state/time-slices.js';
import type { Filters } from '../state/workspace.js';
import { grouped, instanceName, shown, titleOf } from '../words.js';
import { DocumentCells } from './document-cells.js';
import { locationsOf } from './locations.js';
import { type Content, chooser, failure, pickNode, problemsToggle, searchBox, table, WAITING, weak } from './pieces.js';
import { define, View } from './view.js';

const ROLES_LISTED = 200;

interface Rows {
  all: DeliveryIndex;
  grouping: Filters['grouping'];
  rows: DocumentRow[];
}

class DocumentsView extends View {
  #rows = new Task(this, {
    args: () => [this.workspace.all, this.workspace.filters] as const,
    task: async ([all, filters], { signal }): Promise<Rows | null> =>
      all && { all, grouping: filters.grouping, rows: await collectInSlices(documentRows(all, filters), signal) },
  });

  override render(): Content {
    const { all } = this.workspace;
    const rows = this.#rows.value;
    if (!all) return nothing;
    if (this.#rows.error) return failure(this.#rows.error);
    if (!all.hasDocuments) return html`<p class="message">This delivery names no documents or other files.</p>`;
    return html`${this.#toolbar(all)}${rows ? this.#content(rows) : WAITING}`;
  }

  #toolbar(all: DeliveryIndex): TemplateResult {
    const { workspace } = this;
    const { query, role, grouping } = workspace.filters;
    const roles = [...all.roles].slice(0, ROLES_LISTED).sort();
    const inspect = (): void => {
      const selected = instanceName(query);
      if (selected) workspace.go({ selected });
    };
    const groupBy = (by: Filters['grouping']): TemplateResult =>
      html`<button type="button" class="button" aria-pressed=${grouping === by} @click=${() => workspace.filter({ grouping: by })}>By ${by}</button>`;
    return html`<div class="toolbar">
      ${searchBox(workspace, 'Search parts, documents, files, #id', inspect)}
      <div class="joined" role="group" aria-label="Grouping">${groupBy('part')}${groupBy('document')}</div>
      ${chooser(
        'Role',
        'All roles',
        roles.map((name) => [name, shown(name || 'no role', 40)]),
        role,
        (chosen) => workspace.filter({ role: chosen }),
      )}
      ${weak(all.roles.size > roles.length && `The list has the first ${grouped(roles.length)} of ${grouped(all.roles.size)} roles.`)}
      ${problemsToggle(workspace)}
    </div>`;
  }

  #content({ all, grouping, rows }: Rows): Content {
    const query = this.workspace.filters.query.trim();
    if (rows.length === 0) {
      return html`<p class="message weak" role="status">Nothing matches.${instanceName(query) ? ` Press Enter to inspect ${query}.` : ''}</p>`;
    }
    const columns = [
      ...(grouping === 'part' ? ['Role', 'Document'] : ['Version', 'Representation']),
      'File',
      'Location',
    ];
    if (all.report.package) columns.push('Arrival');
    return table('Documents', `by-${grouping} columns-${columns.length}`, columns, rows, (row, number) =>
      'heading' in row
        ? this.#heading(row.heading, row.index, number, columns.length)
        : this.#entry(row, number, grouping),
    );
  }

  #isSelected(index: FileIndex, ids: (string | undefined)[]): boolean {
    const { file, selected } = this.workspace.place;
    return index.file.path === file && ids.includes(selected ?? '');
  }

  #title(node: Node, index: FileIndex): TemplateResult {
    const { main, rest } = titleOf(node, index);
    return pickNode(
      this.workspace,
      index,
      node,
      html`<strong>${main}</strong><span class="weak">${rest.map((part) => ` · ${part}`)}</span>`,
    );
  }

  #heading(heading: Heading, index: FileIndex, number: number, columns: number): TemplateResult {
    const { workspace } = this;
    const node = 'node' in heading ? heading.node : undefined;
    const title = 'node' in heading ? this.#title(heading.node, index) : html`<strong>${heading.title}</strong>`;
    const stated =
      (workspace.all?.files.size ?? 0) > 1
        ? html` <span class="weak small stated">in ${shown(index.file.path)}</span>`
        : nothing;
    const context =
      node && workspace.filters.grouping === 'document' ? new DocumentCells(workspace, index).context(node) : nothing;
    return html`<div role="row" class="row heading ${this.#isSelected(index, [node?.id]) ? 'selected' : ''}" aria-rowindex=${number + 2}>
      <div role="rowheader" aria-colspan=${columns}>${title}${stated}${context}${node ? locationsOf(node) : nothing}</div>
    </div>`;
  }

  #entry(
    { index, entry, above }: Extract<DocumentRow, { entry: unknown }>,
    number: number,
    grouping: Filters['grouping'],
  ): TemplateResult {
    const cells = new DocumentCells(this.workspace, index);
    const isSelected = this.#isSelected(index, [
      entry.edge?.instance,
      entry.target?.id,
      ...levelsOf(entry).map(({ id }) => id),
    ]);
    const isContinued =
      above &&
      (grouping === 'part'
        ? above.edge === entry.edge && above.target === entry.target
        : entry.version && above.version === entry.version);
    return html`<div role="row" class="row ${isSelected ? 'selected' : ''} ${isContinued ? 'continued' : ''}" aria-rowindex=${number + 2}>
      ${grouping === 'part' ? cells.byPart(entry, above) : cells.byDocument(entry, above)}
    </div>`;
  }
}

define('steplens-documents', DocumentsView);
