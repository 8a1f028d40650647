// Numbered source rows. A file may have more rows than a browser allows pixels, so this view scrolls
// by rows and maps them onto its scroll bar itself.

import { Task, TaskStatus } from '@lit/task';
import { html, nothing, type TemplateResult } from 'lit';
import { messageOf } from '../core/job.js';
import type { SourceRow } from '../generated/viewer.js';
import { comparePositions, type Fault, faultsOf, spanIn } from '../rows/faults.js';
import type { FileIndex } from '../state/file-index.js';
import type { Place } from '../state/workspace.js';
import { grouped, IMPACTS, shown } from '../words.js';
import { type Content, entered, failure, mark, status, WAITING } from './pieces.js';
import { goToUid, hitsOf, sourceText } from './source-text.js';
import { define, View } from './view.js';

/** As in styles/source.css. */
const ROW_HEIGHT = 20;
const TALLEST = 8_000_000;
const SPARE_ROWS = 100;

class SourceView extends View {
  #top = 0;
  #visible = 30;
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
  /** Where this view has put the scroll bar, so that it does not take that for the user's scrolling. */
  #placedAt: number | undefined;
  #wheelRest = 0;
  /** A jump's mark may be far to the right, and is brought into sight once its row is drawn. */
  #needsSidewaysScroll = false;
  #resizes = new ResizeObserver(() => this.#measure());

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

  get #lastTop(): number {
    return Math.max(0, this.#total - this.#visible);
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

  #measure(): void {
    this.#visible = Math.max(1, Math.floor((this.#scroller?.clientHeight ?? 0) / ROW_HEIGHT));
    this.#scrollTo(this.#top);
  }

  #scrollTo(row: number): void {
    const scroller = this.#scroller;
    this.#top = Math.max(0, Math.min(row, this.#lastTop));
    this.workspace.sourceRow = this.#top;
    if (scroller) {
      scroller.scrollTop = (this.#top / (this.#lastTop || 1)) * (scroller.scrollHeight - scroller.clientHeight);
      this.#placedAt = scroller.scrollTop;
    }
    this.requestUpdate();
  }

  #show(row: number): void {
    this.#current = row;
    this.#needsSidewaysScroll = true;
    const isInSight = row >= this.#top && row < this.#top + this.#visible;
    this.#scrollTo(isInSight ? this.#top : row - Math.floor(this.#visible / 3));
  }

  #scrolled = (): void => {
    const scroller = this.#scroller;
    if (!scroller || scroller.scrollTop === this.#placedAt) return;
    this.#placedAt = undefined;
    this.#top = Math.round((scroller.scrollTop / (scroller.scrollHeight - scroller.clientHeight || 1)) * this.#lastTop);
    this.workspace.sourceRow = this.#top;
    this.requestUpdate();
  };

  /** Where one pixel of the bar is several rows, the wheel would skip them. */
  #wheeled = (event: WheelEvent): void => {
    if (
      this.#total * ROW_HEIGHT <= TALLEST ||
      event.ctrlKey ||
      event.shiftKey ||
      Math.abs(event.deltaX) > Math.abs(event.deltaY)
    )
      return;
    event.preventDefault();
    const rows = this.#wheelRest + event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? ROW_HEIGHT : 1);
    this.#wheelRest = rows % 1;
    this.#scrollTo(this.#top + Math.trunc(rows));
  };

  #keyed = (event: KeyboardEvent): void => {
    const page = this.#visible - 1;
    const rows = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: this.#total, Home: -this.#total }[
      event.key
    ];
    if (rows === undefined) return;
    event.preventDefault();
    this.#scrollTo(this.#top + rows);
  };

  #attempt(work: () => Promise<string | undefined>): void {
    void work()
      .catch((error: unknown) => (error instanceof DOMException && error.name === 'AbortError' ? '' : messageOf(error)))
      .then((status) => {
        this.#status = status ?? '';
        this.requestUpdate();
      });
  }

  protected override updated(): void {
    const { place, index, checker, restoredScroll } = this.workspace;
    if (this.#count.status !== TaskStatus.COMPLETE || this.#total === 0 || !index) return;
    if (this.#held.path !== place.file) {
      this.#held = { path: place.file, index: null, first: 0, rows: [] };
      this.#top = 0;
      this.#current = undefined;
      this.#measure();
    }
    if (restoredScroll && place !== this.#followed) {
      this.#followed = place;
      this.#current = undefined;
      this.#scrollTo(restoredScroll.sourceRow);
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
    this.#revealMark();
    const { first, rows, path } = this.#held;
    const isHeld =
      this.#held.index === index &&
      first <= this.#top &&
      first + rows.length >= Math.min(this.#total, this.#top + this.#visible);
    if (isHeld || this.#isFetching) return;
    this.#isFetching = true;
    const from = Math.max(0, this.#top - SPARE_ROWS);
    checker
      .ask((remote) => remote.rows(path, from, this.#visible + 2 * SPARE_ROWS))
      .then((rows) => {
        if (this.#held.path === path) this.#held = { path, index, first: from, rows };
        if (rows.length > 0) this.requestUpdate();
      })
      .catch((error: unknown) => {
        this.#status = messageOf(error);
      })
      .finally(() => {
        this.#isFetching = false;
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
    if (/^#\d+$/.test(wanted)) this.workspace.go({ selected: wanted });
    else if (/^\d{1,9}$/.test(wanted)) this.workspace.go({ spot: { line: Number(wanted), column: 1 } });
    else if (this.#isXml)
      this.#attempt(async () => ((await goToUid(this.workspace, wanted)) ? '' : 'No element has this uid.'));
    else this.#attempt(async () => 'Give a line number, or an instance like #12.');
  };

  #search(isBackward: boolean): void {
    const { checker, place } = this.workspace;
    const from = this.#current === undefined ? this.#top : this.#current + (isBackward ? 0 : 1);
    if (!this.#query) return;
    this.#status = 'Searching…';
    this.requestUpdate();
    this.#attempt(async () => {
      const row = await checker.ask((remote) => remote.search(place.file, this.#query, from, isBackward));
      if (row === undefined) return 'Not found.';
      this.#show(row);
      return undefined;
    });
  }

  /** Moves to the next or previous place with a finding, and around the end. */
  #step(direction: 1 | -1): void {
    const faults = this.#faults.value ?? [];
    const { spot } = this.workspace.place;
    const ordered = direction > 0 ? faults : faults.toReversed();
    const next = ordered.find(({ place }) => spot && direction * comparePositions(place, spot) > 0) ?? ordered[0];
    if (next) this.workspace.go({ spot: { line: next.place.line, column: next.place.column } });
  }

  #findingBar(): Content {
    const faults = this.#faults.value ?? [];
    if (faults.length === 0) return nothing;
    const { spot } = this.workspace.place;
    const number = faults.findIndex(({ place }) => spot && comparePositions(place, spot) === 0);
    const here = faults.filter(({ place }) => spot && comparePositions(place, spot) === 0);
    return html`<div class="toolbar">
      <div class="joined">
        <button type="button" class="button" @click=${() => this.#step(-1)}>Previous finding</button>
        <button type="button" class="button" @click=${() => this.#step(1)}>Next finding</button>
      </div>
      <div class="small at-hand" role="status">
        <span class="weak">${number < 0 ? `Marked places: ${grouped(faults.length)}` : `${grouped(number + 1)} of ${grouped(faults.length)}`}</span>
        ${here.map(({ finding }) => html` ${status(IMPACTS[finding.impact])}: ${shown(finding.message)}`)}
      </div>
    </div>`;
  }

  override render(): Content {
    if (this.#count.error) return failure(this.#count.error);
    if (this.#count.value === undefined) return WAITING;
    const { first, rows } = this.#held;
    // Until newer rows arrive, the nearest that are held stay in sight.
    const start = Math.max(0, Math.min(this.#top - first, rows.length - this.#visible));
    const typed = (event: Event): void => {
      this.#query = entered(event);
      this.requestUpdate();
    };
    return html`
      <div class="toolbar">
        <input type="search" aria-label="Search the source" placeholder="Search the source" .value=${this.#query} @input=${typed}
          @keydown=${(event: KeyboardEvent) => event.key === 'Enter' && this.#search(event.shiftKey)} />
        <div class="joined">
          <button type="button" class="button" aria-label="Previous match" @click=${() => this.#search(true)}>↑</button>
          <button type="button" class="button" aria-label="Next match" @click=${() => this.#search(false)}>↓</button>
        </div>
        <input type="text" class="short" aria-label=${`Go to line or ${this.#isXml ? 'uid' : 'instance'}`} placeholder=${`Go to line or ${this.#isXml ? 'uid' : '#id'}`} @keydown=${this.#goTo} />
        <span class="weak small" role="status">${this.#status}</span>
      </div>
      ${this.#findingBar()}
      <div class="scroller code" tabindex="0" role="region" aria-label="Source text" @scroll=${this.#scrolled} @keydown=${this.#keyed}
        @wheel=${{ handleEvent: this.#wheeled, passive: false }}>
        <div class="length" .style=${`height: ${Math.min(this.#total * ROW_HEIGHT, TALLEST)}px; --digits: ${grouped(rows.at(-1)?.line ?? 0).length}`}>
          <div class="window">${rows.slice(start, start + this.#visible).map((row, number) => this.#row(row, first + start + number))}</div>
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
