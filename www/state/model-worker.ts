// The worker that holds the checked delivery. If it has crashed or was freed, a question starts a new one.

import type { Remote } from 'comlink';
import type { Job } from '../core/job.js';
import { Session } from '../core/session.js';
import type { WorkerApi } from '../core/worker.js';

export class ModelWorker {
  /** What the worker has checked, and a new one must check again. */
  job: Job | null = null;
  #session: Promise<Session> | null = null;
  #reopening = new AbortController();

  async ask<T>(question: (remote: Remote<WorkerApi>) => Promise<T>): Promise<T> {
    const before = this.#session;
    let session = await before?.catch(() => undefined);
    if (!session || session.isClosed) {
      if (this.#session === before) this.#session = this.#reopen();
      session = (await this.#session) ?? undefined;
    }
    if (!session) throw new Error('No file is open.');
    return session.ask(question);
  }

  async #reopen(): Promise<Session> {
    if (!this.job) throw new Error('No file is open.');
    const session = new Session();
    await session.check(this.job, this.#reopening.signal);
    return session;
  }

  replace(session: Session | null, job: Job | null): void {
    this.#reopening.abort();
    this.#reopening = new AbortController();
    this.#session?.then((old) => old.close()).catch(() => undefined);
    this.#session = session && Promise.resolve(session);
    this.job = job;
  }

  free(): void {
    this.replace(null, this.job);
  }
}
