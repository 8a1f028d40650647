// Numbered source rows. Only those near the ones in sight are fetched and drawn.

import { Task, TaskStatus } from '@lit/task';
import { html, nothing, type TemplateResult } from 'lit';
import { messageOf } from '../core/job.js';
import type { SourceRow } from '../generated/viewer.js';
import { type Fault, faultsOf, spanIn } from '../rows/faults.js';
import type { FileIndex } from '../state/file-index.js';
import type { Place } from '../state/workspace.js';
import { grouped, instanceName } from '../words.js';
import { type Content, entered, failure, mark, WAITING } from './pieces.js';
import { RowScroller } from './row-scroller.js';
import { type Direction, findingBar } from './source-findings.js';
import { goToUid, hitsOf, sourceText } from './source-text.js';
import { define, View } from './view.js';

const SPARE_ROWS = 100;

class SourceView extends View {
  #rows = new RowScroller({
    element: () => this.#scroller,
    rowCount: () => this.#total,
    moved: (top) => {
      this.workspace.sourceRow = top;
      this.requestUpdate();
    },
  });
  /** The row that a jump or a search led to. */
  #current: number | undefined;
  #query = '';
  #status = '';
  #held: { path: string; index: FileIndex | null; first: number; rows: SourceRow[] } = {
    path: '',
    index: null,
    first: 0,
    rows: [],
  };
  #isFetching = false;
  #followed: Place | undefined;
  /** A jump's mark may be far to the right, and is brought into sight once its row is drawn. */
  #needsSidewaysScroll = false;
  #resizes = new ResizeObserver(() => this.#rows.measure());

  #count = new Task(this, {
    args: () => [this.workspace.index] as const,
    task: ([index]) => (index ? this.workspace.checker.ask((remote) => remote.rowCount(index.file.path)) : 0),
  });

  #faults = new Task(this, {
    args: () => [this.workspace.index] as const,
    task: ([index]): Fault[] => (index ? faultsOf(index) : []),
  });

  get #total(): number {
    return this.#count.value ?? 0;
  }

  get #isXml(): boolean {
    return this.workspace.index?.file.format === 'xml';
  }

  get #scroller(): HTMLElement | null {
    return this.querySelector('.scroller');
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizes.observe(this);
  }

  #show(row: number): void {
    this.#current = row;
    this.#needsSidewaysScroll = true;
    this.#rows.bringIntoSight(row);
  }

  #setStatus(text: string): void {
    this.#status = text;
    this.requestUpdate();
  }

  #attempt(work: () => Promise<string | undefined>): void {
    void work()
      .catch((error: unknown) => (error instanceof DOMException && error.name === 'AbortError' ? '' : messageOf(error)))
      .then((status) => this.#setStatus(status ?? ''));
  }

  protected override updated(): void {
    const { place, index } = this.workspace;
    if (this.#count.status !== TaskStatus.COMPLETE || this.#total === 0 || !index) return;
    if (this.#held.path !== place.file) {
      this.#held = { path: place.file, index: null, first: 0, rows: [] };
      this.#rows.top = 0;
      this.#current = undefined;
      this.#rows.measure();
    }
    this.#followPlace();
    this.#revealMark();
    this.#fetchRows(index);
  }

  #followPlace(): void {
    const { place, checker, restoredScroll } = this.workspace;
    if (restoredScroll && place !== this.#followed) {
      this.#followed = place;
      this.#current = undefined;
      this.#rows.scrollTo(restoredScroll.sourceRow);
    }
    if (
      place.file !== this.#followed?.file ||
      place.spot !== this.#followed.spot ||
      place.selected !== this.#followed.selected
    ) {
      this.#followed = place;
      this.#attempt(async () => {
        const { file, selected } = place;
        const spot =
          place.spot ?? (selected && (await checker.ask((remote) => remote.inspect(file, selected)))?.source[0]);
        if (spot) this.#show(await checker.ask((remote) => remote.rowAt(file, spot.line, spot.column)));
        return undefined;
      });
    }
  }

  #fetchRows(index: FileIndex): void {
    const { first, rows, path } = this.#held;
    const isHeld =
      this.#held.index === index &&
      first <= this.#rows.top &&
      first + rows.length >= Math.min(this.#total, this.#rows.top + this.#rows.visible);
    if (isHeld || this.#isFetching) return;
    this.#isFetching = true;
    const from = Math.max(0, this.#rows.top - SPARE_ROWS);
    this.workspace.checker
      .ask((remote) => remote.rows(path, from, this.#rows.visible + 2 * SPARE_ROWS))
      .finally(() => {
        // This must come before the redraw, which asks for more rows if the user has moved on in the meantime.
        this.#isFetching = false;
      })
      .then((rows) => {
        if (this.#held.path === path) this.#held = { path, index, first: from, rows };
        if (rows.length > 0) this.requestUpdate();
      })
      .catch((error: unknown) => {
        // The redraw asks again. Only a new message redraws, so that a lasting error makes no loop.
        if (this.#status !== messageOf(error)) this.#setStatus(messageOf(error));
      });
  }

  #revealMark(): void {
    const scroller = this.#scroller;
    const row = this.querySelector('.source-row.selected');
    if (!this.#needsSidewaysScroll || !scroller || !row) return;
    this.#needsSidewaysScroll = false;
    const left = row.querySelector('mark')?.getBoundingClientRect().left ?? 0;
    const offset = left - row.getBoundingClientRect().left;
    scroller.scrollLeft = offset > scroller.clientWidth * 0.8 ? offset - scroller.clientWidth / 2 : 0;
  }

  #goTo = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter') return;
    const wanted = entered(event).replace(/[\s,]/g, '');
    const selected = instanceName(wanted);
    if (selected) this.workspace.go({ selected });
    else if (/^\d{1,9}$/.test(wanted)) this.workspace.go({ spot: { line: Number(wanted), column: 1 } });
    else if (this.#isXml)
      this.#attempt(async () => ((await goToUid(this.workspace, wanted)) ? '' : 'No element has this uid.'));
    else this.#setStatus('Give a line number, or an instance like #12.');
  };

  #search(direction: Direction): void {
    const isBackward = direction === 'previous';
    const { checker, place } = this.workspace;
    const from = this.#current === undefined ? this.#rows.top : this.#current + (isBackward ? 0 : 1);
    if (!this.#query) return;
    this.#setStatus('Searching…');
    this.#attempt(async () => {
      const row = await checker.ask((remote) => remote.search(place.file, this.#query, from, isBackward));
      if (row === undefined) return 'Not found.';
      this.#show(row);
      return undefined;
    });
  }

  override render(): Content {
    if (this.#count.error) return failure(this.#count.error);
    if (this.#count.value === undefined) return WAITING;
    const { first, rows } = this.#held;
    // Until newer rows arrive, the nearest that are held stay in sight.
    const start = Math.max(0, Math.min(this.#rows.top - first, rows.length - this.#rows.visible));
    const typed = (event: Event): void => {
      this.#query = entered(event);
      this.requestUpdate();
    };
    return html`
      <div class="toolbar">
        <input type="search" aria-label="Search the source" placeholder="Search the source" .value=${this.#query} @input=${typed}
          @keydown=${(event: KeyboardEvent) => event.key === 'Enter' && this.#search(event.shiftKey ? 'previous' : 'next')} />
        <div class="joined">
          <button type="button" class="button" aria-label="Previous match" @click=${() => this.#search('previous')}>↑</button>
          <button type="button" class="button" aria-label="Next match" @click=${() => this.#search('next')}>↓</button>
        </div>
        <input type="text" class="short" aria-label=${`Go to line or ${this.#isXml ? 'uid' : 'instance'}`} placeholder=${`Go to line or ${this.#isXml ? 'uid' : '#id'}`} @keydown=${this.#goTo} />
        <span class="weak small" role="status">${this.#status}</span>
      </div>
      ${findingBar(this.workspace, this.#faults.value ?? [])}
      <div class="scroller code" tabindex="0" role="region" aria-label="Source text" @scroll=${this.#rows.scrolled} @keydown=${this.#rows.keyed}
        @wheel=${{ handleEvent: this.#rows.wheeled, passive: false }}>
        <div class="length" .style=${`height: ${this.#rows.height}px; --digits: ${grouped(rows.at(-1)?.line ?? 0).length}`}>
          <div class="window">${rows.slice(start, start + this.#rows.visible).map((row, number) => this.#row(row, first + start + number))}</div>
        </div>
      </div>`;
  }

  #row(row: SourceRow, number: number): TemplateResult {
    const { line, column, text } = row;
    const faults = (this.#faults.value ?? []).flatMap(({ place, finding }) => {
      const span = spanIn(row, place);
      return span ? { ...span, finding, style: `of-${finding.impact}` } : [];
    });
    const findings = faults.map(({ finding }) => finding);
    return html`<div class="source-row ${number === this.#current ? 'selected' : ''}" aria-current=${number === this.#current ? 'true' : nothing}>
      <span class="number" title=${findings.map(({ message }) => message).join('\n') || nothing}>${mark(findings)} ${column > 1 ? '↳' : grouped(line)}</span>
      <span class="text">${sourceText(this.workspace, text, [...hitsOf(text, this.#query), ...faults])}</span>
    </div>`;
  }
}

define('steplens-source', SourceView);
