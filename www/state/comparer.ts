// Compares the open delivery with an earlier one, in a worker of its own. The report and its views stay usable.

import type { DiffProgress } from '../api.js';
import { type Job, messageOf } from '../core/job.js';
import { Session } from '../core/session.js';
import type { Compared } from '../core/worker.js';
import type { Delivery } from '../input/delivery.js';

export type Comparing =
  | { stage: 'running'; earlier: Delivery; progress: DiffProgress | null }
  | { stage: 'failed'; earlier: Delivery; message: string }
  | ({ stage: 'done'; earlier: Delivery } & Compared);

/** A profile changes no comparison. */
function readsTheSame(one: Job, other: Job): boolean {
  return one.files === other.files && one.schemas === other.schemas && one.encoding === other.encoding;
}

export class Comparer {
  state: Comparing | null = null;
  #job: Job | null = null;
  #running = new AbortController();

  constructor(private readonly listener: { changed(): void; failed(message: string): void }) {}

  get result(): Compared | null {
    return this.state?.stage === 'done' ? this.state : null;
  }

  /** `job` is the check of the open delivery. */
  async compare(earlier: Delivery, job: Job): Promise<void> {
    this.#running.abort();
    this.#running = new AbortController();
    const { signal } = this.#running;
    const set = (state: Comparing): void => {
      if (signal.aborted) return;
      this.state = state;
      this.listener.changed();
    };
    const running = (progress: DiffProgress | null): void => set({ stage: 'running', earlier, progress });
    this.#job = job;
    running(null);
    try {
      set({ stage: 'done', earlier, ...(await new Session().diff(earlier.files, job, signal, running)) });
    } catch (error) {
      set({ stage: 'failed', earlier, message: messageOf(error) });
      if (!signal.aborted) this.listener.failed(messageOf(error));
    }
  }

  /** A comparison refers to the parts of one report, so it is made again when the delivery is read anew. */
  follow(job: Job): void {
    if (this.state && this.#job && !readsTheSame(this.#job, job)) void this.compare(this.state.earlier, job);
  }

  /** Frees the worker. A finished comparison stays. */
  cancel(): void {
    if (this.state?.stage === 'running') this.clear();
  }

  clear(): void {
    if (!this.state) return;
    this.#running.abort();
    this.state = null;
    this.#job = null;
    this.listener.changed();
  }
}
