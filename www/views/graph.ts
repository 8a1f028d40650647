import { Task } from '@lit/task';
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import { html, nothing, type SVGTemplateResult, svg } from 'lit';
import type { Layout, Point } from '../core/layout.js';
import { save } from '../export/save.js';
import { standalone } from '../export/svg.js';
import { matcher } from '../rows/documents.js';
import { type Box, Network } from '../rows/network.js';
import { BOX_HEIGHT, centreFor, type Picture, picture, sketchOf } from '../rows/picture.js';
import { fullTitleOf, grouped, IMPACTS } from '../words.js';
import { legend } from './legend.js';
import { type Content, failure, hasModifier, searchBox, WAITING } from './pieces.js';
import { define, View } from './view.js';

interface Drawing {
  network: Network;
  picture: Picture;
  layout: Layout;
}

const LEAST_SCALE = 0.03;

class GraphView extends View {
  #centre: Box | undefined;
  #lastSearch = { query: '', status: '' };
  #placed: Drawing | undefined;
  #zoom = zoom<SVGSVGElement, unknown>()
    .scaleExtent([LEAST_SCALE, 3])
    .on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) =>
      this.querySelector('.world')?.setAttribute('transform', String(transform)),
    );

  #network = new Task(this, {
    args: () => [this.workspace.all] as const,
    task: ([all], { signal }) => all && Network.of(all, signal),
  });

  #drawing = new Task(this, {
    args: () => {
      const network = this.#network.value;
      this.#centre = network ? centreFor(network, this.#selected, this.#centre) : undefined;
      return [network, this.#centre] as const;
    },
    task: async ([network, centre]): Promise<Drawing | undefined> => {
      if (!network || network.boxes.size === 0) return undefined;
      const drawn = picture(network, centre);
      return {
        network,
        picture: drawn,
        layout: await this.workspace.checker.ask((remote) => remote.layOut(sketchOf(drawn))),
      };
    },
  });

  get #selected(): Box | undefined {
    const { file, selected } = this.workspace.place;
    return selected === null ? undefined : this.#network.value?.find(file, selected);
  }

  get #svg(): SVGSVGElement | null {
    return this.querySelector('svg.graph');
  }

  protected override updated(): void {
    const drawing = this.#drawing.value;
    if (!drawing || !this.#svg || drawing === this.#placed) return;
    this.#placed = drawing;
    select(this.#svg).call(this.#zoom).on('dblclick.zoom', null);
    this.#fit();
  }

  #fit(): void {
    const canvas = this.#svg;
    const layout = this.#drawing.value?.layout;
    if (!canvas || !layout) return;
    const { width, height } = canvas.getBoundingClientRect();
    const scale = Math.max(LEAST_SCALE, Math.min(1, width / layout.width, height / layout.height));
    const transform = zoomIdentity
      .translate((width - layout.width * scale) / 2, (height - layout.height * scale) / 2)
      .scale(scale);
    this.#zoom.transform(select(canvas), transform);
  }

  /** Selects the next box that fits the search, in any file. */
  #findNext(): void {
    const matches = matcher(this.workspace.filters.query);
    const hits = [...(this.#network.value?.boxes ?? [])].filter(({ members }) =>
      matches(members.map(({ node }) => node)),
    );
    const selected = this.#selected;
    const number = selected ? (hits.indexOf(selected) + 1) % hits.length : 0;
    const hit = hits[number];
    const status = hit ? `Match ${grouped(number + 1)} of ${grouped(hits.length)}.` : 'Nothing matches.';
    this.#lastSearch = { query: this.workspace.filters.query, status };
    this.requestUpdate();
    if (!hit) return;
    this.#choose(hit);
    const drawing = this.#drawing.value;
    const at = drawing?.layout.boxes[drawing.picture.boxes.findIndex(({ box }) => box === hit)];
    if (!at || !this.#svg) return;
    this.#zoom.scaleTo(select(this.#svg), 1);
    this.#zoom.translateTo(select(this.#svg), at.x, at.y);
  }

  #choose({ members: [{ index, node }] }: Box): void {
    this.workspace.go({ file: index.file.path, selected: node.id });
  }

  #scale(factor: number): void {
    if (this.#svg) this.#zoom.scaleBy(select(this.#svg), factor);
  }

  #keyed = (event: KeyboardEvent): void => {
    const [x, y] = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key] ?? [];
    if (x === undefined || y === undefined || !this.#svg || hasModifier(event)) return;
    event.preventDefault();
    this.#zoom.translateBy(select(this.#svg), x, y);
  };

  override render(): Content {
    const drawing = this.#drawing.value;
    const error = this.#network.error ?? this.#drawing.error;
    if (error) return failure(error);
    if (this.#network.value?.boxes.size === 0)
      return html`<p class="message">There are no parts or documents to draw.</p>`;
    if (!drawing) return WAITING;
    const { network, picture: drawn, layout } = drawing;
    const centre = drawn.centre?.members[0];
    const selected = this.#selected;
    const remarks = [
      this.#lastSearch.query === this.workspace.filters.query && this.#lastSearch.status,
      centre &&
        `${drawn.boxes.length} of ${grouped(network.boxes.size)} boxes, around ${fullTitleOf(centre.node, centre.index)}. Select a box to see the boxes around it.`,
      !drawn.hasAllLines && 'Some lines are left out.',
    ];
    const saveSvg = (): void => {
      if (this.#svg) save(this.workspace, 'graph.svg', 'image/svg+xml', [standalone(this.#svg, layout)]);
    };
    return html`
      <div class="toolbar">
        ${searchBox(this.workspace, 'Find a part, document or file', () => this.#findNext())}
        <div class="joined">
          <button type="button" class="button" aria-label="Zoom out" @click=${() => this.#scale(0.75)}>−</button>
          <button type="button" class="button" aria-label="Zoom in" @click=${() => this.#scale(1 / 0.75)}>+</button>
          <button type="button" class="button" @click=${() => this.#fit()}>Fit</button>
        </div>
        <span class="weak small grow" role="status">${remarks.filter(Boolean).join(' ') || 'Drag to pan, scroll to zoom.'}</span>
        <button type="button" class="button" @click=${saveSvg}>Save as SVG</button>
      </div>
      <svg class="graph" role="group" aria-label="Graph of parts, documents and files. Arrow keys pan." tabindex="0" @keydown=${this.#keyed}>
        <defs><marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path class="arrow" d="M0,1L8,4L0,7z"></path></marker></defs>
        <g class="world">
          ${drawn.lines.map((line, number) => this.#line(line, layout.lines[number]))}
          ${drawn.boxes.map((box, number) => this.#box(box, layout.boxes[number], selected))}
        </g>
      </svg>
      ${legend()}`;
  }

  #line({ line, label }: Picture['lines'][number], placed: Layout['lines'][number] | undefined): SVGTemplateResult {
    const isStructure = line.kind === 'version' || line.kind === 'definition' || line.kind === 'constituent';
    return svg`<g class="edge ${line.kind} ${line.isMandatory ? 'mandatory' : ''}">
      <path d=${placed?.path ?? ''} marker-end=${isStructure ? nothing : 'url(#arrow)'}></path>
      ${label && placed ? svg`<text x=${placed.label.x} y=${placed.label.y + 4}>${label}</text>` : nothing}
    </g>`;
  }

  #box(
    { box, kind, title, impact, width }: Picture['boxes'][number],
    at: Point | undefined,
    selected: Box | undefined,
  ): SVGTemplateResult {
    const { x, y } = at ?? { x: 0, y: 0 };
    const [{ node }] = box.members;
    const flag = impact && IMPACTS[impact];
    const isSelected = box === selected;
    const choose = (): void => this.#choose(box);
    const keyed = (event: KeyboardEvent): void => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      choose();
    };
    const focused = ({ target }: FocusEvent): void => {
      if (this.#svg && (target as Element).matches(':focus-visible')) this.#zoom.translateTo(select(this.#svg), x, y);
    };
    return svg`<g class="box ${node.kind} ${flag ? `has-${flag.outcome}` : ''} ${isSelected ? 'chosen' : ''}" transform="translate(${x - width / 2},${y - BOX_HEIGHT / 2})"
      role="button" tabindex="0" aria-pressed=${isSelected} @click=${choose} @keydown=${keyed} @focus=${focused}>
      <rect width=${width} height=${BOX_HEIGHT} rx=${node.kind === 'file' ? 0 : 6}></rect>
      <text class="kind" x="10" y="17">${kind}</text>
      <text x="10" y="34">${title}</text>
      ${flag ? svg`<text class="flag" x=${width - 13} y="14">${flag.mark}</text>` : nothing}
    </g>`;
  }
}

define('steplens-graph', GraphView);
