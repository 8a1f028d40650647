import { Task } from '@lit/task';
import { html, nothing, type TemplateResult } from 'lit';
import { assemblyRows, type Component } from '../rows/assembly.js';
import { type DocumentRow, documentRows, levelsOf } from '../rows/documents.js';
import type { TreeRow } from '../rows/tree.js';
import type { FileIndex } from '../state/file-index.js';
import { collectInSlices } from '../state/time-slices.js';
import type { Filters } from '../state/workspace.js';
import { DocumentCells } from './document-cells.js';
import { type Content, define, entered, indented, list, locationsOf, pickNode, table, View, WAITING } from './view.js';
import { grouped, shown, titleOf } from './words.js';

interface Rows {
  index: FileIndex;
  grouping: Filters['grouping'];
  documents: DocumentRow[];
  assembly: TreeRow<Component>[];
}

class DocumentsView extends View {
  #rows = new Task(this, {
    args: () => [this.workspace.index, this.workspace.filters] as const,
    task: async ([index, filters], { signal }): Promise<Rows | undefined> => {
      if (!index) return undefined;
      const documents = index.hasDocuments ? await collectInSlices(documentRows(index, filters), signal) : [];
      const assembly = index.hasDocuments ? [] : await collectInSlices(assemblyRows(index, filters.query), signal);
      return { index, grouping: filters.grouping, documents, assembly };
    },
  });

  override render(): Content {
    const { index } = this.workspace;
    const rows = this.#rows.value;
    if (!index) return nothing;
    return html`${this.#toolbar(index)}${rows?.index.file.path === index.file.path ? this.#content(rows) : WAITING}`;
  }

  #toolbar(index: FileIndex): TemplateResult {
    const { workspace } = this;
    const { query, role, grouping, isOnlyWithFindings } = workspace.filters;
    const roles = [...index.roles].slice(0, 200).sort();
    const inspect = (event: KeyboardEvent): void => {
      if (event.key === 'Enter' && /^#\d+$/.test(query.trim())) workspace.go({ selected: query.trim() });
    };
    const groupBy = (by: Filters['grouping']): TemplateResult =>
      html`<button type="button" class="button" aria-pressed=${grouping === by} @click=${() => workspace.filter({ grouping: by })}>By ${by}</button>`;
    return html`<div class="toolbar">
      <input type="search" aria-label="Search" placeholder=${index.hasDocuments ? 'Search parts, documents, files, #id' : 'Search parts, #id'} .value=${query}
        @input=${(event: Event) => workspace.filter({ query: entered(event) })} @keydown=${inspect} />
      ${
        index.hasDocuments
          ? html`
            <div class="joined" role="group" aria-label="Grouping">${groupBy('part')}${groupBy('document')}</div>
            <select aria-label="Role" @change=${(event: Event) => workspace.filter({ role: roles[Number(entered(event))] ?? null })}>
              <option value="all" .selected=${role === null}>All roles</option>
              ${roles.map((name, number) => html`<option value=${number} .selected=${role === name}>${shown(name || 'no role', 40)}</option>`)}
            </select>
            <button type="button" class="button" aria-pressed=${isOnlyWithFindings} @click=${() => workspace.filter({ isOnlyWithFindings: !isOnlyWithFindings })}>Only with findings</button>`
          : nothing
      }
    </div>`;
  }

  #content(rows: Rows): Content {
    const { index, grouping, documents, assembly } = rows;
    const query = this.workspace.filters.query.trim();
    const noMatch = html`<p class="message weak" role="status">Nothing matches.${/^#\d+$/.test(query) ? ` Press Enter to inspect ${query}.` : ''}</p>`;
    if (!index.hasDocuments) {
      const hasParts = index.nodes.size > 0;
      return html`<p class="message">This file names no documents or other files${hasParts ? '. These are its parts:' : ', and no parts.'}</p>
        ${assembly.length > 0 ? list('list', assembly, (row) => this.#component(row, index)) : hasParts || query ? noMatch : nothing}`;
    }
    if (documents.length === 0) return noMatch;
    const columns = [
      ...(grouping === 'part' ? ['Role', 'Document'] : ['Version', 'Representation']),
      'File',
      'Location',
    ];
    if (this.workspace.report?.package) columns.push('In package');
    return table('Documents', `by-${grouping} columns-${columns.length}`, columns, documents, (row, number) =>
      this.#row(row, number, rows, columns.length),
    );
  }

  #title(node: Component['node'], index: FileIndex): TemplateResult {
    const { main, rest } = titleOf(node, index);
    return pickNode(
      this.workspace,
      index,
      node,
      html`<strong>${main}</strong><span class="weak">${rest.map((part) => ` · ${part}`)}</span>`,
    );
  }

  #component({ item: { node, quantity }, depth, isRepeat }: TreeRow<Component>, index: FileIndex): TemplateResult {
    const remarks = [quantity > 1 && ` · used ${grouped(quantity)} times`, isRepeat && ' (its parts are listed above)']
      .filter(Boolean)
      .join('');
    return html`<div role="listitem" class="line ${node.id === this.workspace.place.selected ? 'selected' : ''}" aria-level=${depth + 1}>
      ${indented(depth, html`${this.#title(node, index)}<span class="weak">${remarks}</span>`)}
    </div>`;
  }

  #row(row: DocumentRow, number: number, { index, grouping }: Rows, columns: number): TemplateResult {
    const cells = new DocumentCells(this.workspace, index);
    const { selected } = this.workspace.place;
    if ('heading' in row) {
      const node = 'node' in row.heading ? row.heading.node : undefined;
      const content =
        'node' in row.heading ? this.#title(row.heading.node, index) : html`<strong>${row.heading.title}</strong>`;
      return html`<div role="row" class="row heading ${node && node.id === selected ? 'selected' : ''}" aria-rowindex=${number + 2}>
        <div role="rowheader" aria-colspan=${columns}>${content}${node && grouping === 'document' ? cells.context(node) : nothing}${node ? locationsOf(node) : nothing}</div>
      </div>`;
    }
    const { entry, above } = row;
    const isSelected = [entry.edge?.instance, entry.target?.id, ...levelsOf(entry).map(({ id }) => id)].includes(
      selected ?? '',
    );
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
