import { Task, TaskStatus } from '@lit/task';
import { html, nothing, type TemplateResult } from 'lit';
import type { Id, Node, Property } from '../generated/report.js';
import type { Inspection, Piece, Users } from '../generated/viewer.js';
import { relationshipsOf } from '../rows/relationships.js';
import type { FileIndex } from '../state/file-index.js';
import { fullTitleOf, grouped, IMPACTS, kindOf, shown } from '../words.js';
import { arrival } from './arrival.js';
import { helpOf } from './cause.js';
import { hasLocation, locationsOf } from './locations.js';
import { andMore, type Content, failure, pick, status, WAITING, weak } from './pieces.js';
import { sourceText } from './source-text.js';
import { define, View } from './view.js';

const LISTED = 50;
const PROPERTIES_LISTED = 200;
/** The core has cut a value to 2,000 characters already, and says so after it. */
const LONGEST_VALUE = 2100;

function section(title: string, content: Content, isThere = true): Content {
  return isThere ? html`<h4>${title}</h4>${content}` : nothing;
}

class InspectorView extends View {
  #subject = (): readonly [FileIndex | null, Id | null] => [this.workspace.index, this.workspace.place.selected];

  #inspection = new Task(this, {
    args: this.#subject,
    task: ([index, id]) =>
      index && id ? this.workspace.checker.ask((remote) => remote.inspect(index.file.path, id)) : null,
  });

  // A task of its own, because the first look-up in a large file is slow.
  #users = new Task(this, {
    args: this.#subject,
    task: ([index, id]) =>
      index && id ? this.workspace.checker.ask((remote) => remote.users(index.file.path, id)) : null,
  });

  get #noun(): string {
    return this.workspace.index?.file.format === 'xml' ? 'Element' : 'Instance';
  }

  override render(): Content {
    const [index, id] = this.#subject();
    if (!index || !id) return nothing;
    const node = index.nodes.get(id);
    const inspection = this.#inspection.status === TaskStatus.COMPLETE ? this.#inspection.value : undefined;
    const line = node?.line ?? inspection?.source[0]?.line;
    const findings = [...new Set(node ? index.findingsOn(node) : index.findings(id))];
    return html`
      <div class="inspector-head">
        <div>
          ${weak(node ? kindOf(node) : this.#noun, id, node?.uid && `uid ${node.uid}`, this.workspace.report?.package && index.file.path, line !== undefined && `line ${grouped(line)}`)}
          <h3>${node ? fullTitleOf(node, index) : shown(inspection?.entity || id)}</h3>
        </div>
        <button type="button" class="button" aria-label="Close the inspector" @click=${() => this.workspace.go({ selected: null })}>✕</button>
      </div>
      ${section(
        'Findings',
        [
          findings.slice(0, LISTED).map(
            (finding) => html`<div class="barred ${IMPACTS[finding.impact].outcome}-bar">
            <strong>${status(IMPACTS[finding.impact])}: ${shown(finding.message)}</strong>
            ${finding.places[0]?.instance === id || finding.count === 1 ? nothing : weak(`This message describes the first of ${grouped(finding.count)} places.`)}
            ${helpOf(finding)}
          </div>`,
          ),
          andMore(findings.length, LISTED),
        ],
        findings.length > 0,
      )}
      ${node ? this.#node(node, index) : nothing}
      ${this.#inspection.render({
        pending: () => WAITING,
        error: failure,
        complete: (found) =>
          found ? this.#record(found) : html`<p>This file has no ${this.#noun.toLowerCase()} ${id}.</p>`,
      })}`;
  }

  #node(node: Node, index: FileIndex): Content {
    const link = index.links.get(node.id);
    const holders =
      node.kind === 'file'
        ? index
            .arriving(node, 'constituent')
            .slice(0, 3)
            .map((edge) => index.node(edge.from))
        : [];
    const above = [...index.lineage(node).slice(0, -1), ...holders].filter((other) => other.properties.length > 0);
    const related = relationshipsOf(node, index, LISTED);
    const relatedCount = index.arriving(node, 'relationship').length + index.leaving(node, 'relationship').length;
    const facts = [
      ['medium', node.medium],
      ['type', node.documentType],
    ].filter(([, value]) => value);
    const own = [
      facts.map(([name, value]) => html`<dt>${name}</dt><dd>${shown(value ?? '')}</dd>`),
      this.#properties(node.properties),
    ];
    return [
      section(
        'Location',
        [
          locationsOf(node),
          link ? html`<div class="stack">${arrival(this.workspace, link)}${weak(link.target)}</div>` : nothing,
        ],
        hasLocation(node) || link !== undefined,
      ),
      section('Properties', html`<dl class="fields">${own}</dl>`, facts.length + node.properties.length > 0),
      above.map((other) =>
        section(
          `Properties of its ${kindOf(other).toLowerCase()}`,
          html`<dl class="fields">${this.#properties(other.properties)}</dl>`,
        ),
      ),
      section(
        'Related',
        [
          related.map(
            ({ words, other }) =>
              html`<div>${words} ${pick(this.workspace, other.id, fullTitleOf(other, index), 'link')}</div>`,
          ),
          andMore(relatedCount, related.length),
        ],
        related.length > 0,
      ),
    ];
  }

  #properties(properties: Property[]): Content {
    const listed = properties
      .slice(0, PROPERTIES_LISTED)
      .map(
        ({ name, value, instance }) =>
          html`<dt>${shown(name)}</dt><dd>${pick(this.workspace, instance, shown(value))}</dd>`,
      );
    const rest = html`<dt>…</dt><dd>${andMore(properties.length, listed.length)}</dd>`;
    return [listed, properties.length > listed.length ? rest : nothing];
  }

  #piece({ text, link }: Piece): Content {
    return link ? html`${pick(this.workspace, link, link, 'link')} ${shown(text)}` : shown(text, LONGEST_VALUE);
  }

  #usedBy({ count, first }: Users): Content {
    if (count === 0) return html`<span class="weak">nothing</span>`;
    return [
      first.map(
        ({ id, summary, attribute }) =>
          html`<div>${this.#piece({ text: summary, link: id })} <span class="weak small">${attribute && `as ${attribute}`}</span></div>`,
      ),
      andMore(count, first.length),
    ];
  }

  #record({ entity, remark, attributes, source }: Inspection): TemplateResult {
    const { workspace } = this;
    const [start] = source;
    const values = attributes.map(
      ({ name, value }) =>
        html`<dt>${name}</dt><dd>${value.length > 0 ? value.map((piece) => this.#piece(piece)) : html`<span class="weak">not set</span>`}</dd>`,
    );
    return html`
      ${remark ? html`<p>${remark}</p>` : nothing}
      ${section(`Attributes of ${shown(entity)}`, html`<dl class="fields">${values}</dl>`, values.length > 0)}
      ${section('Used by', this.#users.render({ pending: () => WAITING, error: failure, complete: (users) => (users ? this.#usedBy(users) : nothing) }))}
      <h4>Source</h4>
      <div class="code block">${source.map(({ line, text }) => html`<div class="excerpt"><span class="number">${line}</span><span>${sourceText(workspace, text)}</span></div>`)}</div>
      ${start && workspace.place.tab !== 'source' ? html`<button type="button" class="link small" @click=${() => workspace.go({ tab: 'source', spot: { line: start.line, column: start.column } })}>Show in the source</button>` : nothing}`;
  }
}

define('steplens-inspector', InspectorView);
