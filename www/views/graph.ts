import { Task } from '@lit/task';
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import { html, nothing, type SVGTemplateResult, svg } from 'lit';
import type { Layout, Point } from '../core/layout.js';
import { save } from '../export/save.js';
import { standalone } from '../export/svg.js';
import type { Node } from '../generated/report.js';
import { BOX_HEIGHT, centreFor, type Picture, picture, sketchOf } from '../rows/picture.js';
import type { FileIndex } from '../state/file-index.js';
import { type Content, define, failure, View, WAITING } from './view.js';
import { fullTitleOf, grouped, MARKS, worst } from './words.js';

interface Drawing {
  index: FileIndex;
  picture: Picture;
  layout: Layout;
}

/** Smaller than this, labels cannot be read, so the view opens on a part of the picture. */
const LEGIBLE = 0.75;

/** A smooth line that starts and ends at the given ends, and bends toward the points between. */
function curve(points: Point[]): string {
  return points
    .map(({ x, y }, at) => {
      const next = points[at + 1];
      if (at === 0 || !next) return `${at === 0 ? 'M' : 'L'}${x},${y}`;
      return at === points.length - 2
        ? `Q${x},${y} ${next.x},${next.y}`
        : `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
    })
    .join('');
}

class GraphView extends View {
  #centre: Node | undefined;
  #placed: Drawing | undefined;
  #zoom = zoom<SVGSVGElement, unknown>()
    .scaleExtent([0.05, 3])
    .on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) =>
      this.querySelector('.world')?.setAttribute('transform', String(transform)),
    );

  #drawing = new Task(this, {
    args: () => {
      const { index, place } = this.workspace;
      this.#centre = index ? centreFor(index, place.selected, this.#centre) : undefined;
      return [index, this.#centre] as const;
    },
    task: async ([index, centre]): Promise<Drawing | undefined> => {
      if (!index || index.nodes.size === 0) return undefined;
      const drawn = picture(index, centre);
      return {
        index,
        picture: drawn,
        layout: await this.workspace.checker.ask((remote) => remote.layOut(sketchOf(drawn))),
      };
    },
  });

  get #svg(): SVGSVGElement | null {
    return this.querySelector('svg');
  }

  protected override updated(): void {
    const drawing = this.#drawing.value;
    if (!drawing || !this.#svg || drawing === this.#placed) return;
    this.#placed = drawing;
    select(this.#svg).call(this.#zoom).on('dblclick.zoom', null);
    const selected = drawing.picture.boxes.findIndex(
      ({ node }) => node.id === (drawing.picture.centre?.id ?? this.workspace.place.selected),
    );
    this.#fit(LEGIBLE, drawing.layout.boxes[selected]);
  }

  /** Shows as much as it can at no less than `leastScale`, around `focus` or else from the left. */
  #fit(leastScale: number, focus?: Point): void {
    const [canvas, layout] = [this.#svg, this.#drawing.value?.layout];
    if (!canvas || !layout) return;
    const { width, height } = canvas.getBoundingClientRect();
    const scale = Math.max(leastScale, Math.min(1, width / layout.width, height / layout.height));
    const offset = (room: number, size: number, middle: number): number =>
      size * scale <= room
        ? (room - size * scale) / 2
        : Math.max(room - size * scale, Math.min(0, room / 2 - middle * scale));
    const first = focus ?? layout.boxes.reduce((one, other) => (other.x < one.x ? other : one));
    const transform = zoomIdentity
      .translate(offset(width, layout.width, first.x), offset(height, layout.height, first.y))
      .scale(scale);
    this.#zoom.transform(select(canvas), transform);
  }

  #scale(factor: number): void {
    if (this.#svg) this.#zoom.scaleBy(select(this.#svg), factor);
  }

  #keyed = (event: KeyboardEvent): void => {
    const [x, y] = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key] ?? [];
    if (x === undefined || y === undefined || !this.#svg) return;
    event.preventDefault();
    this.#zoom.translateBy(select(this.#svg), x, y);
  };

  override render(): Content {
    const drawing = this.#drawing.value;
    if (this.#drawing.error) return failure(this.#drawing.error);
    if (this.workspace.index?.nodes.size === 0)
      return html`<p class="message">This file has no parts or documents to draw.</p>`;
    if (!drawing) return WAITING;
    const { index, picture: drawn, layout } = drawing;
    const remarks = [
      drawn.centre &&
        `${drawn.boxes.length} of ${grouped(index.nodes.size)} nodes, around ${fullTitleOf(drawn.centre, index)}. Select one to move on.`,
      !drawn.hasAllLines && 'Some lines are left out.',
    ];
    const saveSvg = (): void =>
      void (this.#svg && save(this.workspace, 'graph.svg', 'image/svg+xml', [standalone(this.#svg, layout)]));
    return html`
      <div class="toolbar">
        <div class="joined">
          <button type="button" class="button" aria-label="Zoom out" @click=${() => this.#scale(0.75)}>−</button>
          <button type="button" class="button" aria-label="Zoom in" @click=${() => this.#scale(1 / 0.75)}>+</button>
          <button type="button" class="button" @click=${() => this.#fit(0.05)}>Fit</button>
        </div>
        <span class="weak small grow" role="status">${remarks.filter(Boolean).join(' ') || 'Drag to pan, scroll to zoom.'}</span>
        <button type="button" class="button" @click=${saveSvg}>Save as SVG</button>
      </div>
      <svg class="graph" role="group" aria-label="Graph of parts, documents and files. Arrow keys pan." tabindex="0" @keydown=${this.#keyed}>
        <defs><marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path class="arrow" d="M0,1L8,4L0,7z"></path></marker></defs>
        <g class="world">
          ${drawn.lines.map((line, number) => this.#line(line, layout.lines[number]))}
          ${drawn.boxes.map((box, number) => this.#box(box, layout.boxes[number], index))}
        </g>
      </svg>`;
  }

  #line({ edge, label }: Picture['lines'][number], placed: Layout['lines'][number] | undefined): SVGTemplateResult {
    const isStructure = edge.kind === 'version' || edge.kind === 'definition' || edge.kind === 'constituent';
    return svg`<g class="edge ${edge.kind} ${edge.role === 'mandatory' ? 'mandatory' : ''}">
      <path d=${curve(placed?.points ?? [])} marker-end=${isStructure ? nothing : 'url(#arrow)'}></path>
      ${label && placed ? svg`<text x=${placed.label.x} y=${placed.label.y + 4}>${label}</text>` : nothing}
    </g>`;
  }

  #box(
    { node, kind, title, width }: Picture['boxes'][number],
    at: Point | undefined,
    index: FileIndex,
  ): SVGTemplateResult {
    const { x, y } = at ?? { x: 0, y: 0 };
    const severity = worst(index.findingsOn(node).filter((finding) => finding.severity !== 'note'));
    const isSelected = node.id === this.workspace.place.selected;
    const choose = (): void => this.workspace.go({ selected: node.id });
    const keyed = (event: KeyboardEvent): void => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      choose();
    };
    const focused = ({ target }: FocusEvent): void => {
      if (this.#svg && (target as Element).matches(':focus-visible')) this.#zoom.translateTo(select(this.#svg), x, y);
    };
    return svg`<g class="box ${node.kind} ${severity ? `has-${severity}` : ''} ${isSelected ? 'chosen' : ''}" transform="translate(${x - width / 2},${y - BOX_HEIGHT / 2})"
      role="button" tabindex="0" aria-pressed=${isSelected} @click=${choose} @keydown=${keyed} @focus=${focused}>
      <rect width=${width} height=${BOX_HEIGHT} rx=${node.kind === 'file' ? 0 : 6}></rect>
      <text class="kind" x="10" y="17">${kind}</text>
      <text x="10" y="34">${title}</text>
      ${severity ? svg`<text class="flag" x=${width - 13} y="14">${MARKS[severity]}</text>` : nothing}
    </g>`;
  }
}

define('steplens-graph', GraphView);
