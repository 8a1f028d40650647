// What the views share: the checker, one selection, the filters, and the history for Back.

import type { JobFile } from '../core/job.js';
import type { Id, Impact, Layer, Link, Report } from '../generated/report.js';
import { asDelivery, type Delivery } from '../input/delivery.js';
import { Checker, type Listener } from './checker.js';
import { Comparer } from './comparer.js';
import { DeliveryIndex } from './delivery-index.js';
import type { FileIndex } from './file-index.js';
import { History } from './history.js';

export type Tab = 'findings' | 'changes' | 'parts' | 'documents' | 'graph' | 'package' | 'source' | 'header';

/** A file whose findings are shown alone: one that arrived, the link that asks for it, or both. */
export interface Topic {
  path: string | null;
  link: Pick<Link, 'file' | 'wanted'> | null;
}

export interface Place {
  /** The STEP file of the selection, and of Source and Header. */
  file: string;
  tab: Tab;
  selected: Id | null;
  /** The position that the Source view scrolls to. */
  spot: { line: number; column: number } | null;
  topic: Topic | null;
}

export interface Filters {
  /** Parts, Documents, Graph and Package share it. */
  query: string;
  grouping: 'part' | 'document';
  /** Null for all roles, and '' for references that have none. */
  role: string | null;
  isOnlyProblems: boolean;
  findingQuery: string;
  changeQuery: string;
  impact: Impact | null;
  layer: Layer | null;
}

const NO_FILTERS: Filters = {
  query: '',
  grouping: 'part',
  role: null,
  isOnlyProblems: false,
  findingQuery: '',
  changeQuery: '',
  impact: null,
  layer: null,
};

export interface PageScroll {
  top: number;
  /** A long table only estimates the height of rows that are out of sight, so its position is that of a row. */
  anchor?: { rowIndex: number; top: number } | undefined;
}

export interface Scroll {
  page: PageScroll;
  /** The first row that the Source view shows. */
  sourceRow: number;
}

interface Visited {
  place: Place;
  filters: Filters;
  scroll: Scroll;
}

function firstPlace({ report, files, hasDocuments }: DeliveryIndex): Place {
  const hasTree = report.package !== null && report.structure.uses.length > 0;
  let tab: Tab = 'findings';
  if (report.decision === 'accept' && report.structure.parts.length > 0) tab = 'parts';
  if (report.decision === 'accept' && hasDocuments && !hasTree) tab = 'documents';
  return { file: files.keys().next().value ?? '', tab, selected: null, spot: null, topic: null };
}

export class Workspace extends EventTarget {
  readonly checker: Checker;
  readonly comparer: Comparer;
  place: Place = { file: '', tab: 'findings', selected: null, spot: null, topic: null };
  filters = NO_FILTERS;
  /** The rows that the user has folded or unfolded, by a key that each view chooses. */
  unfolded: ReadonlyMap<string, boolean> = new Map();
  /** How often the user has asked for more of a long list, by a key that each view chooses. */
  listSteps: ReadonlyMap<string, number> = new Map();
  /** The frame and the Source view keep these two current. */
  readScroll: () => PageScroll = () => ({ top: 0 });
  sourceRow = 0;
  /** Where the place was scrolled to when it was left. Null unless Back or Forward led here. */
  restoredScroll: Scroll | null = null;
  readonly history = new History<Visited>(
    () => ({
      place: this.place,
      filters: this.filters,
      scroll: { page: this.readScroll(), sourceRow: this.sourceRow },
    }),
    ({ place, filters, scroll }) => {
      this.filters = filters;
      this.#moveTo(place, scroll);
    },
  );
  /** The checker's report, once it is ready to be shown. */
  #shown: { index: DeliveryIndex; delivery: Delivery | null } | null = null;

  constructor(outside: Pick<Listener, 'finished' | 'failed'>) {
    super();
    this.checker = new Checker({ ...outside, changed: () => this.#changed(), shown: (report) => this.#show(report) });
    this.comparer = new Comparer({ changed: () => this.#changed(), failed: outside.failed });
  }

  /** Null while another delivery is being checked, so that the last answer is not taken for that one's. */
  get all(): DeliveryIndex | null {
    const { attempt, setup } = this.checker;
    return this.#shown?.delivery === (attempt ?? setup).delivery ? this.#shown.index : null;
  }

  get report(): Report | null {
    return this.all?.report ?? null;
  }

  /** Of the file at the current place. */
  get index(): FileIndex | null {
    return this.all?.files.get(this.place.file) ?? null;
  }

  #changed(): void {
    if (!this.checker.report) {
      this.#shown = null;
      this.comparer.clear();
    }
    this.dispatchEvent(new Event('change'));
  }

  async #show(report: Report): Promise<void> {
    const { delivery, job } = this.checker;
    const index = await DeliveryIndex.of(report);
    if (this.checker.report !== report) return;
    if (this.#shown?.delivery !== delivery) {
      this.place = firstPlace(index);
      this.filters = NO_FILTERS;
      this.unfolded = new Map();
      this.listSteps = new Map();
      this.restoredScroll = null;
      this.history.clear();
    }
    const before = this.#shown?.delivery;
    this.#shown = { index, delivery };
    if (job && (before?.original ?? before) === (delivery?.original ?? delivery)) {
      this.comparer.follow(job);
    } else if (job && delivery?.earlier) {
      this.place = { ...this.place, tab: 'changes' };
      void this.comparer.compare(delivery.earlier, job);
    } else {
      this.comparer.clear();
    }
    this.#changed();
  }

  /** Here and below, a failure is shown on the page and sent as an event. */
  open(delivery: Delivery | Promise<Delivery>): void {
    this.checker.open(() => delivery, 'user').catch(() => undefined);
  }

  openFiles(files: JobFile[]): void {
    this.open(asDelivery(files));
  }

  addFiles(files: JobFile[]): void {
    this.checker.addFiles(files).catch(() => undefined);
  }

  compareWith(earlier: Delivery): void {
    const { job } = this.checker;
    if (!job) return;
    void this.comparer.compare(earlier, job);
    this.go({ tab: 'changes', selected: null });
    this.filter({ changeQuery: '' });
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
      ...('tab' in change && { topic: null }),
      ...change,
    };
    if (JSON.stringify(next) !== JSON.stringify(this.place)) this.history.push();
    this.#moveTo(next, null);
  }

  /** Opens Findings with nothing hidden but what `change` hides. */
  showFindings(topic: Topic | null, change: Partial<Filters> = {}): void {
    this.go({ tab: 'findings', topic, selected: null });
    this.filter({ findingQuery: '', impact: null, layer: null, ...change });
  }

  #moveTo(place: Place, scroll: Scroll | null): void {
    this.place = place;
    this.restoredScroll = scroll;
    this.#changed();
  }

  filter(change: Partial<Filters>): void {
    this.filters = { ...this.filters, ...change };
    this.#changed();
  }

  setListSteps(key: string, steps: number): void {
    this.listSteps = new Map(this.listSteps).set(key, steps);
    this.#changed();
  }

  setUnfolded(key: string, isUnfolded: boolean): void {
    this.unfolded = new Map(this.unfolded).set(key, isUnfolded);
    this.#changed();
  }
}
