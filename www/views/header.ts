import { Task } from '@lit/task';
import { html, nothing, type TemplateResult } from 'lit';
import type { FileReport } from '../generated/report.js';
import type { EntityCount } from '../generated/viewer.js';
import { grouped, shown } from '../words.js';
import { choose } from './pickers.js';
import { andMore, type Content, cell, entered, failure, table, WAITING } from './pieces.js';
import { suppliedSchemas } from './supplied.js';
import { define, View } from './view.js';

const ENCODINGS: Record<string, string> = {
  'utf-8': 'Unicode',
  'windows-1252': 'Western',
  'iso-8859-15': 'Western',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Central European',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  ibm866: 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
  macintosh: 'Mac Roman',
};

const TEXTS_LISTED = 100;

function field(name: string, value: string | string[] | null | undefined): TemplateResult {
  const texts = [value ?? []].flat().filter((text) => text.trim());
  const listed = [
    texts.slice(0, TEXTS_LISTED).map((text) => html`<div>${shown(text)}</div>`),
    andMore(texts.length, TEXTS_LISTED),
  ];
  return html`<dt>${name}</dt><dd>${texts.length > 0 ? listed : html`<span class="weak">not given</span>`}</dd>`;
}

class HeaderView extends View {
  #counts = new Task(this, {
    args: () => [this.workspace.index] as const,
    task: async ([index]): Promise<EntityCount[]> =>
      index ? this.workspace.checker.ask((remote) => remote.entityCounts(index.file.path)) : [],
  });

  override render(): Content {
    const file = this.workspace.index?.file;
    if (!file) return nothing;
    const { header } = file;
    const isXml = file.format === 'xml';
    return html`
      <div class="padded">
        <h3>Header</h3>
        ${
          header
            ? html`<dl class="fields">
              ${field('Name', header.name)}${field('Description', header.description)}${field('Time stamp', header.timeStamp)}
              ${field('Author', header.author)}${field('Organization', header.organization)}${field('Authorization', header.authorization)}
              ${field('Originating system', header.originatingSystem)}${field('Preprocessor', header.preprocessorVersion)}
              ${isXml ? nothing : field('Implementation level', header.implementationLevel)}
            </dl>`
            : html`<p class="weak">This file has no header.</p>`
        }
        <h3>How it was read</h3>
        <dl class="fields">
          ${field(isXml ? 'Namespace' : 'Declared schema', file.schema.declared)}
          <dt>Checked as</dt>
          <dd>
            ${shown(file.schema.checkedAs ?? 'not checked')} ·
            ${isXml ? html`<span class="weak">its XSD is not applied</span>` : html`<button type="button" class="link" @click=${choose('schema')}>add a schema</button>${suppliedSchemas(this.workspace)}`}
          </dd>
          <dt><label for="encoding">Encoding</label></dt>
          <dd>${this.#encoding(file)}</dd>
        </dl>
      </div>
      ${this.#counts.render({
        pending: () => WAITING,
        error: failure,
        complete: (counts) =>
          table(
            isXml ? 'Elements of each type' : 'Instances of each entity',
            'counts',
            isXml ? ['Type', 'Elements'] : ['Entity', 'Instances'],
            counts,
            ({ entity, count }, number) =>
              html`<div role="row" class="row" aria-rowindex=${number + 2}>${cell(html`<span class="code">${shown(entity)}</span>`)}${cell(grouped(count))}</div>`,
          ),
      })}`;
  }

  #encoding(file: FileReport): TemplateResult {
    const chosen = this.workspace.checker.setup.encoding;
    return html`<select id="encoding" @change=${(event: Event) => this.workspace.checkAgain({ encoding: entered(event) || undefined })}>
      <option value="" .selected=${!chosen}>${chosen ? 'Detect' : `${file.encoding} (detected)`}</option>
      ${Object.entries(ENCODINGS).map(([label, script]) => html`<option value=${label} .selected=${chosen === label}>${label} (${script})</option>`)}
    </select>
    ${chosen && chosen !== file.encoding ? html`<div class="weak small">This file marks itself as ${file.encoding}, and was read so.</div>` : nothing}`;
  }
}

define('steplens-header', HeaderView);
