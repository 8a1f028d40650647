// Scrolls by rows, and maps them onto a scroll bar. A file may have more rows than a browser allows pixels.

/** As in styles/source.css. */
const ROW_HEIGHT = 20;
const TALLEST = 8_000_000;

export interface Scrolled {
  /** The element with the scroll bar, once it is drawn. */
  element(): HTMLElement | null;
  rowCount(): number;
  moved(top: number): void;
}

export class RowScroller {
  /** The first row in sight. */
  top = 0;
  visible = 30;
  /** Where the scroll bar was last put from here, so that this is not taken for the user's scrolling. */
  #placedAt: number | undefined;
  #wheelRest = 0;

  constructor(private readonly view: Scrolled) {}

  /** Of the content, in pixels. */
  get height(): number {
    return Math.min(this.view.rowCount() * ROW_HEIGHT, TALLEST);
  }

  get #lastTop(): number {
    return Math.max(0, this.view.rowCount() - this.visible);
  }

  measure(): void {
    this.visible = Math.max(1, Math.floor((this.view.element()?.clientHeight ?? 0) / ROW_HEIGHT));
    this.scrollTo(this.top);
  }

  scrollTo(row: number): void {
    const element = this.view.element();
    this.top = Math.max(0, Math.min(row, this.#lastTop));
    if (element) {
      element.scrollTop = (this.top / (this.#lastTop || 1)) * (element.scrollHeight - element.clientHeight);
      this.#placedAt = element.scrollTop;
    }
    this.view.moved(this.top);
  }

  bringIntoSight(row: number): void {
    const isInSight = row >= this.top && row < this.top + this.visible;
    this.scrollTo(isInSight ? this.top : row - Math.floor(this.visible / 3));
  }

  scrolled = (): void => {
    const element = this.view.element();
    if (!element || element.scrollTop === this.#placedAt) return;
    this.#placedAt = undefined;
    this.top = Math.round((element.scrollTop / (element.scrollHeight - element.clientHeight || 1)) * this.#lastTop);
    this.view.moved(this.top);
  };

  /** Where one pixel of the bar is several rows, the wheel would skip them. */
  wheeled = (event: WheelEvent): void => {
    const isSidewaysOrZoom = event.ctrlKey || event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (this.height < TALLEST || isSidewaysOrZoom) return;
    event.preventDefault();
    const rows = this.#wheelRest + event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? ROW_HEIGHT : 1);
    this.#wheelRest = rows % 1;
    this.scrollTo(this.top + Math.trunc(rows));
  };

  keyed = (event: KeyboardEvent): void => {
    const page = this.visible - 1;
    const all = this.view.rowCount();
    const rows = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: all, Home: -all }[event.key];
    if (rows === undefined) return;
    event.preventDefault();
    this.scrollTo(this.top + rows);
  };
}
