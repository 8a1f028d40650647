// Checks a delivery: the quick layers first, then a supplied schema's rules in a second worker. The
// first worker stays free to answer the viewer, so cancelling the rules loses nothing that is shown.

import type { Remote } from 'comlink';
import { type Job, type JobFile, type JobSchema, messageOf } from '../core/job.js';
import { Session } from '../core/session.js';
import type { WorkerApi } from '../core/worker.js';
import type { Progress, Report } from '../generated/report.js';
import type { Delivery } from '../input/delivery.js';

export interface Listener {
  changed(): void;
  /** A report is ready to show. The rules may still be running. */
  shown(report: Report): Promise<void>;
  finished(report: Report): void;
  failed(message: string): void;
}

export interface UserSchema {
  path: string;
  data: Blob;
  title: string;
}

export class Checker {
  delivery: Delivery | null = null;
  report: Report | null = null;
  stage: 'idle' | 'loading' | 'checking' | 'rules' = 'idle';
  progress: Progress | null = null;
  error: string | null = null;
  encoding: string | undefined;
  /** The user's schema files. They are kept for later deliveries, and used there for the files that name them. */
  schemas: UserSchema[] = [];
  /** The host page's schema files. */
  hostSchemas: Promise<JobSchema[]> = Promise.resolve([]);

  /** The schema files that came with this delivery, or after it. They may be used for files that do not name them. */
  #givenWithDelivery = new Set<Blob>();
  #job: Job | null = null;
  #session: Promise<Session> | null = null;
  #running = new AbortController();
  #reopening = new AbortController();

  constructor(private readonly listener: Listener) {}

  /** Rejects with an AbortError if it is cancelled, or if another delivery is opened. */
  open(get: (signal: AbortSignal) => Promise<Delivery> | Delivery): Promise<Report | null> {
    return this.#run(async (signal) => {
      const delivery = await get(signal);
      signal.throwIfAborted();
      if (delivery.files.length === 0 && delivery.schemas.length === 0)
        throw new Error('There are no files in what was given.');
      if (delivery.files.length > 0) {
        this.#forgetDelivery();
        this.delivery = delivery;
      }
      return this.#check(delivery.schemas, signal);
    });
  }

  /** Checks the same delivery again, after a change of schemas or encoding. */
  again(change: { encoding?: string | undefined; without?: UserSchema } = {}): Promise<Report | null> {
    if ('encoding' in change) this.encoding = change.encoding;
    this.schemas = this.schemas.filter((schema) => schema !== change.without);
    return this.#run((signal) => this.#check([], signal));
  }

  cancel(): void {
    this.#running.abort();
    if (this.stage === 'rules' && this.report) this.listener.finished(this.report);
    if (!this.report) this.delivery = null;
    this.#setStage('idle');
  }

  clear(): void {
    this.#running.abort();
    this.#forgetDelivery();
    this.error = null;
    this.#setStage('idle');
  }

  /** Frees the workers. The report stays, and a later question starts a new one. */
  suspend(): void {
    this.#running.abort();
    this.#replaceSession(null, this.#job);
    this.#setStage('idle');
  }

  fail(error: unknown): void {
    this.error = messageOf(error);
    this.listener.failed(this.error);
    this.listener.changed();
  }

  /** Asks the worker that holds the model. One that has crashed or been freed is replaced first. */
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
    if (!this.#job) throw new Error('No file is open.');
    const session = new Session();
    await session.check(this.#job, this.#reopening.signal);
    return session;
  }

  #replaceSession(session: Session | null, job: Job | null): void {
    this.#reopening.abort();
    this.#reopening = new AbortController();
    this.#session?.then((old) => old.close()).catch(() => undefined);
    this.#session = session && Promise.resolve(session);
    this.#job = job;
  }

  #forgetDelivery(): void {
    this.#replaceSession(null, null);
    this.#givenWithDelivery.clear();
    this.delivery = null;
    this.report = null;
    this.encoding = undefined;
  }

  #setStage(stage: Checker['stage']): void {
    this.stage = stage;
    this.progress = null;
    this.listener.changed();
  }

  async #run(work: (signal: AbortSignal) => Promise<Report | null>): Promise<Report | null> {
    this.#running.abort();
    this.#running = new AbortController();
    const { signal } = this.#running;
    this.error = null;
    this.#setStage('loading');
    try {
      const report = await work(signal);
      signal.throwIfAborted();
      this.#setStage('idle');
      if (report) this.listener.finished(report);
      return report;
    } catch (error) {
      if (!signal.aborted) {
        if (!this.report) this.delivery = null;
        this.#setStage('idle');
        this.fail(error);
      }
      throw error;
    }
  }

  async #checkInNewWorker(
    stage: 'checking' | 'rules',
    job: Job,
    signal: AbortSignal,
  ): Promise<{ report: Report; schemaTitles: string[] }> {
    this.#setStage(stage);
    const session = new Session();
    const result = await session.check(job, signal, (progress) => {
      this.progress = progress;
      this.listener.changed();
    });
    if (signal.aborted || job.files.length === 0) {
      session.close();
    } else {
      this.#replaceSession(session, job);
      this.report = result.report;
      await this.listener.shown(result.report);
    }
    signal.throwIfAborted();
    return result;
  }

  async #check(added: JobFile[], signal: AbortSignal): Promise<Report | null> {
    const files = this.delivery?.files ?? [];
    const own = [...this.schemas.filter((kept) => !added.some(({ path }) => path === kept.path)), ...added];
    for (const { data } of added) this.#givenWithDelivery.add(data);
    const schemas = own.map(({ path, data }) => ({ path, data, isByNameOnly: !this.#givenWithDelivery.has(data) }));
    const job = { files, schemas, encoding: this.encoding, skipsRules: true };
    const { report, schemaTitles } = await this.#checkInNewWorker('checking', job, signal);
    this.schemas = own.map(({ path, data }, number) => ({ path, data, title: schemaTitles[number] ?? path }));
    if (files.length === 0) return null;

    const isSupplied = (title: string | null): boolean => schemaTitles.includes(title ?? '');
    const withoutSchemaFile = report.files.filter(
      (file) => file.verdict !== 'unreadable' && !isSupplied(file.schema.checkedAs),
    );
    const ofHost = await this.#hostSchemasFor(withoutSchemaFile.map((file) => file.schema.declared));
    signal.throwIfAborted();
    if (ofHost.length === 0 && !report.files.some((file) => isSupplied(file.schema.checkedAs))) return report;
    return (
      await this.#checkInNewWorker('rules', { ...job, schemas: [...schemas, ...ofHost], skipsRules: false }, signal)
    ).report;
  }

  /** Leaves out a folder's schema files that no file names, because compiling one takes time. */
  async #hostSchemasFor(declared: string[][]): Promise<JobSchema[]> {
    const all = await this.hostSchemas;
    if (all.length === 0 || declared.length === 0) return [];
    const named = await this.ask((remote) => remote.areNamed(all, [...new Set(declared.flat())]));
    return all.filter((schema, number) => named[number] || !schema.isByNameOnly);
  }
}
