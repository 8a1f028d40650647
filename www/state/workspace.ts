// What the views share: the checker, one selection, the filters, and the history for Back.

import type { JobFile } from '../core/job.js';
import type { Id, Report } from '../generated/report.js';
import { asDelivery, type Delivery } from '../input/delivery.js';
import { Checker, type Listener } from './checker.js';
import { FileIndex } from './file-index.js';

export type Tab = 'documents' | 'graph' | 'findings' | 'package' | 'source' | 'header';

export interface Place {
  file: string;
  tab: Tab;
  selected: Id | null;
  /** The position that the Source view scrolls to. */
  spot: { line: number; column: number } | null;
}

export interface Filters {
  grouping: 'part' | 'document';
  query: string;
  /** Null for all roles, and '' for references that have none. */
  role: string | null;
  isOnlyWithFindings: boolean;
}

const NO_FILTERS: Filters = { grouping: 'part', query: '', role: null, isOnlyWithFindings: false };

function firstPlace(report: Report): Place {
  const root = report.files.find((file) => file.verdict !== 'unreadable' && report.package?.roots.includes(file.path));
  const file = root ?? report.files.find((file) => file.verdict !== 'unreadable') ?? report.files[0];
  const isReadable = file && file.verdict !== 'unreadable';
  return {
    file: file?.path ?? '',
    tab: isReadable ? (report.package ? 'package' : 'documents') : 'findings',
    selected: null,
    spot: null,
  };
}

export class Workspace extends EventTarget {
  readonly checker: Checker;
  /** The checker's report, once it is ready to be shown. */
  #shown: { report: Report; delivery: Delivery | null } | null = null;
  index: FileIndex | null = null;
  place: Place = { file: '', tab: 'documents', selected: null, spot: null };
  filters = NO_FILTERS;
  #history: Place[] = [];
  /** Counts the moves, so that a slow one does not undo a later one. */
  #latestMove = 0;

  constructor(outside: Pick<Listener, 'finished' | 'failed'>) {
    super();
    this.checker = new Checker({ ...outside, changed: () => this.#changed(), shown: (report) => this.#show(report) });
  }

  get report(): Report | null {
    return this.checker.report && this.#shown?.delivery === this.checker.delivery ? this.#shown.report : null;
  }

  get canGoBack(): boolean {
    return this.#history.length > 0;
  }

  #changed(): void {
    if (!this.checker.report) {
      this.#shown = null;
      this.index = null;
    }
    this.dispatchEvent(new Event('change'));
  }

  async #show(report: Report): Promise<void> {
    const { delivery } = this.checker;
    const isNew = this.#shown?.delivery !== delivery;
    const path = (isNew ? firstPlace(report) : this.place).file;
    const index = await this.#indexFor(report, path);
    if (this.checker.report !== report) return;
    if (isNew) {
      this.place = firstPlace(report);
      this.filters = NO_FILTERS;
      this.#history = [];
    }
    this.#shown = { report, delivery };
    if (path === this.place.file) this.index = index;
    else await this.#moveTo(this.place);
    this.#changed();
  }

  async #indexFor(report: Report | null, path: string): Promise<FileIndex | null> {
    const file = report?.files.find((file) => file.path === path);
    if (!report || !file) return null;
    return this.index?.file === file ? this.index : FileIndex.of(report, file);
  }

  /** A failure is shown on the page and sent as an event. */
  open(delivery: Delivery | Promise<Delivery>): void {
    this.checker.open(() => delivery).catch(() => undefined);
  }

  openFiles(files: JobFile[]): void {
    this.open(asDelivery(files));
  }

  checkAgain(change: Parameters<Checker['again']>[0]): void {
    this.checker.again(change).catch(() => undefined);
  }

  go(change: Partial<Place>): void {
    const isOtherFile = change.file !== undefined && change.file !== this.place.file;
    const next = {
      ...this.place,
      ...(isOtherFile && { selected: null }),
      ...((isOtherFile || 'selected' in change) && { spot: null }),
      ...change,
    };
    if (JSON.stringify(next) !== JSON.stringify(this.place)) this.#history.push(this.place);
    void this.#moveTo(next);
  }

  back(): void {
    const place = this.#history.pop();
    if (place) void this.#moveTo(place);
  }

  async #moveTo(place: Place): Promise<void> {
    const move = ++this.#latestMove;
    const report = this.report;
    const index = await this.#indexFor(report, place.file);
    if (move !== this.#latestMove) return;
    if (report !== this.report) return this.#moveTo(place);
    if (place.file !== this.place.file) this.filters = { ...this.filters, role: null };
    this.place = place;
    this.index = index;
    this.#changed();
  }

  filter(change: Partial<Filters>): void {
    this.filters = { ...this.filters, ...change };
    this.#changed();
  }
}
