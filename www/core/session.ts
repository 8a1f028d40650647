// One worker, for one delivery. WebAssembly never gives memory back, so each delivery gets a new one.

import workerScript from 'virtual:worker';
import { proxy, type Remote, wrap } from 'comlink';
import type { DiffProgress } from '../api.js';
import type { Progress, Repair, Report } from '../generated/report.js';
import { CRASHED, isCrash, type Job, type JobFile, messageOf } from './job.js';
import { join } from './slices.js';
import { POLICY_REFUSED, trustedScriptUrl } from './trusted-types.js';
import type { Compared, WorkerApi } from './worker.js';

const NO_WORKER =
  "steplens could not start its worker. This page's Content-Security-Policy probably blocks it: it needs worker-src blob:.";

function startFailure(error: unknown): Error {
  const message = messageOf(error);
  if (isCrash(error)) return new Error(CRASHED);
  if (/content.security.policy|CSP|unsafe-eval|disallowed/i.test(message)) {
    return new Error(
      "This page's Content-Security-Policy blocks WebAssembly. steplens needs 'wasm-unsafe-eval' in script-src.",
    );
  }
  return new Error(`This browser cannot run steplens, which needs WebAssembly with SIMD: ${message}`);
}

let workerUrl: string | undefined;

function newWorker(): Worker {
  workerUrl ??= URL.createObjectURL(new Blob([workerScript], { type: 'text/javascript' }));
  try {
    return new Worker(trustedScriptUrl(workerUrl));
  } catch (error) {
    // A browser throws a TypeError when it requires a trusted value and gets a string.
    throw new Error(error instanceof TypeError ? POLICY_REFUSED : NO_WORKER);
  }
}

export class Session {
  #worker: Worker | undefined;
  #remote: Promise<Remote<WorkerApi>>;
  #ended = new AbortController();

  constructor() {
    this.#remote = this.#start();
    this.#remote.catch((error: unknown) => this.close(error));
  }

  async #start(): Promise<Remote<WorkerApi>> {
    this.#worker = newWorker();
    let hasStarted = false;
    this.#worker.addEventListener('error', () => this.close(new Error(hasStarted ? CRASHED : NO_WORKER)));
    const remote = wrap<WorkerApi>(this.#worker);
    await remote.start().catch((error: unknown) => Promise.reject(startFailure(error)));
    hasStarted = true;
    return remote;
  }

  get isClosed(): boolean {
    return this.#ended.signal.aborted;
  }

  /** Frees the worker. Calls that are waiting fail with `reason`. */
  close(reason?: unknown): void {
    this.#ended.abort(reason);
    this.#worker?.terminate();
  }

  ask<T>(question: (remote: Remote<WorkerApi>) => Promise<T>): Promise<T> {
    const { signal } = this.#ended;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      if (signal.aborted) return abort();
      signal.addEventListener('abort', abort);
      this.#remote
        .then(question)
        .then(resolve, (error: unknown) => (isCrash(error) ? this.close(new Error(CRASHED)) : reject(error)))
        .finally(() => signal.removeEventListener('abort', abort));
    });
  }

  /** `signal` ends the session if it fires before the report has arrived. */
  check(
    job: Job,
    signal?: AbortSignal,
    onProgress?: (progress: Progress) => void,
  ): Promise<{ report: Report; schemaTitles: string[] }> {
    return this.#watch(signal, onProgress, async (sendProgress) => {
      const { frame, schemaTitles } = await this.ask((remote) => remote.check(job, sendProgress));
      return { report: await this.#whole(frame), schemaTitles };
    });
  }

  /** The session ends with it. */
  fix(
    job: Job,
    signal?: AbortSignal,
    onProgress?: (progress: Progress) => void,
  ): Promise<{ repair: Repair; data: Blob }> {
    return this.#watch(signal, onProgress, async (sendProgress) => {
      const { repair, data } = await this.ask((remote) => remote.fix(job, sendProgress));
      const report = await this.#whole(repair.report);
      this.close();
      return { repair: { ...repair, report }, data };
    });
  }

  /** `job` has the newer delivery. The session ends with it. */
  diff(
    earlier: JobFile[],
    job: Job,
    signal?: AbortSignal,
    onProgress?: (progress: DiffProgress) => void,
  ): Promise<Compared> {
    return this.#watch(signal, onProgress, async (sendProgress) => {
      const compared = await this.ask((remote) => remote.diff(earlier, job, sendProgress));
      this.close();
      return compared;
    });
  }

  #whole(frame: Report): Promise<Report> {
    return join(frame, () => this.ask((remote) => remote.nextSlice()));
  }

  /** Passes on the progress of `work`, and ends the session if it fails or is aborted. */
  async #watch<Step, Result>(
    signal: AbortSignal | undefined,
    onProgress: ((progress: Step) => void) | undefined,
    work: (sendProgress: (progress: Step) => void) => Promise<Result>,
  ): Promise<Result> {
    const abort = (): void => this.close(signal?.reason);
    let isRunning = true;
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    try {
      // Progress comes over its own channel, so a message can arrive after the result.
      return await work(
        proxy((progress: Step): void => {
          if (isRunning) onProgress?.(progress);
        }),
      );
    } catch (error) {
      this.close(error);
      throw error;
    } finally {
      isRunning = false;
      signal?.removeEventListener('abort', abort);
    }
  }
}
