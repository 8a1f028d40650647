// Checks a drop: the quick layers first, then a supplied schema's rules in a second worker. The
// first stays free to answer the viewer, and cancelling the rules costs nothing that is shown.

import type { Remote } from 'comlink';
import { type Job, type JobFile, type JobSchema, messageOf } from '../core/job.js';
import { Session } from '../core/session.js';
import type { WorkerApi } from '../core/worker.js';
import type { Progress, Report } from '../generated/report.js';
import type { Drop } from '../input/drop.js';

export interface Listener {
  changed(): void;
  /** A report is there to show. The rules may still be running. */
  shown(report: Report): Promise<void>;
  finished(report: Report): void;
  failed(message: string): void;
}

export interface KeptSchema {
  path: string;
  data: Blob;
  title: string;
}

export class Checker {
  drop: Drop | null = null;
  report: Report | null = null;
  stage: 'idle' | 'loading' | 'checking' | 'rules' = 'idle';
  progress: Progress | null = null;
  error: string | null = null;
  encoding: string | undefined;
  /** What the user supplied. It is kept for later drops, where it serves the files that name it. */
  schemas: KeptSchema[] = [];
  /** What the host page supplies. */
  hostSchemas: Promise<JobSchema[]> = Promise.resolve([]);

  /** The supplied schemas that came with this drop, or after it. */
  #fresh = new Set<Blob>();
  #job: Job | null = null;
  #session: Promise<Session> | null = null;
  #running = new AbortController();
  #reopening = new AbortController();

  constructor(private readonly listener: Listener) {}

  /** Rejects with an AbortError if it is cancelled, or overtaken by another drop. */
  open(get: (signal: AbortSignal) => Promise<Drop> | Drop): Promise<Report | null> {
    return this.#run(async (signal) => {
      const drop = await get(signal);
      signal.throwIfAborted();
      if (drop.files.length === 0 && drop.schemas.length === 0)
        throw new Error('There are no files in what was given.');
      if (drop.files.length > 0) {
        this.#forget();
        this.drop = drop;
      }
      return this.#check(drop.schemas, signal);
    });
  }

  /** Checks the same drop again, after a change of schemas or encoding. */
  again(change: { encoding?: string | undefined; without?: KeptSchema } = {}): Promise<Report | null> {
    if ('encoding' in change) this.encoding = change.encoding;
    this.schemas = this.schemas.filter((schema) => schema !== change.without);
    return this.#run((signal) => this.#check([], signal));
  }

  cancel(): void {
    this.#running.abort();
    if (this.stage === 'rules' && this.report) this.listener.finished(this.report);
    if (!this.report) this.drop = null;
    this.#enter('idle');
  }

  clear(): void {
    this.#running.abort();
    this.#forget();
    this.error = null;
    this.#enter('idle');
  }

  /** Frees the workers. The report stays, and a later question starts a new one. */
  suspend(): void {
    this.#running.abort();
    this.#keep(null, this.#job);
    this.#enter('idle');
  }

  fail(error: unknown): void {
    this.error = messageOf(error);
    this.listener.failed(this.error);
    this.listener.changed();
  }

  /** Asks the worker that holds the model. One that has crashed or been freed is replaced first. */
  async ask<T>(question: (remote: Remote<WorkerApi>) => Promise<T>): Promise<T> {
    const held = this.#session;
    let session = await held?.catch(() => undefined);
    if (!session || session.isClosed) {
      if (this.#session === held) this.#session = this.#reopen();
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

  #keep(session: Session | null, job: Job | null): void {
    this.#reopening.abort();
    this.#reopening = new AbortController();
    this.#session?.then((old) => old.close()).catch(() => undefined);
    this.#session = session && Promise.resolve(session);
    this.#job = job;
  }

  #forget(): void {
    this.#keep(null, null);
    this.#fresh.clear();
    this.drop = this.report = null;
    this.encoding = undefined;
  }

  #enter(stage: Checker['stage']): void {
    this.stage = stage;
    this.progress = null;
    this.listener.changed();
  }

  async #run(work: (signal: AbortSignal) => Promise<Report | null>): Promise<Report | null> {
    this.#running.abort();
    this.#running = new AbortController();
    const { signal } = this.#running;
    this.error = null;
    this.#enter('loading');
    try {
      const report = await work(signal);
      signal.throwIfAborted();
      this.#enter('idle');
      if (report) this.listener.finished(report);
      return report;
    } catch (error) {
      if (!signal.aborted) {
        if (!this.report) this.drop = null;
        this.#enter('idle');
        this.fail(error);
      }
      throw error;
    }
  }

  async #pass(
    stage: 'checking' | 'rules',
    job: Job,
    signal: AbortSignal,
  ): Promise<{ report: Report; schemaTitles: string[] }> {
    this.#enter(stage);
    const session = new Session();
    const result = await session.check(job, signal, (progress) => {
      this.progress = progress;
      this.listener.changed();
    });
    if (signal.aborted || job.files.length === 0) {
      session.close();
    } else {
      this.#keep(session, job);
      this.report = result.report;
      await this.listener.shown(result.report);
    }
    signal.throwIfAborted();
    return result;
  }

  async #check(added: JobFile[], signal: AbortSignal): Promise<Report | null> {
    const files = this.drop?.files ?? [];
    const own = [...this.schemas.filter((kept) => !added.some(({ path }) => path === kept.path)), ...added];
    for (const { data } of added) this.#fresh.add(data);
    const schemas = own.map(({ path, data }) => ({ path, data, isByNameOnly: !this.#fresh.has(data) }));
    const job = { files, schemas, encoding: this.encoding, skipsRules: true };
    const { report, schemaTitles } = await this.#pass('checking', job, signal);
    this.schemas = own.map(({ path, data }, number) => ({ path, data, title: schemaTitles[number] ?? path }));
    if (files.length === 0) return null;

    const isSupplied = (title: string | null): boolean => schemaTitles.includes(title ?? '');
    const unserved = report.files.filter((file) => file.verdict !== 'unreadable' && !isSupplied(file.schema.checkedAs));
    const hosts = await this.#hostSchemasFor(unserved.map((file) => file.schema.declared));
    signal.throwIfAborted();
    if (hosts.length === 0 && !report.files.some((file) => isSupplied(file.schema.checkedAs))) return report;
    return (await this.#pass('rules', { ...job, schemas: [...schemas, ...hosts], skipsRules: false }, signal)).report;
  }

  /** Only those that a file names are compiled. */
  async #hostSchemasFor(declared: string[][]): Promise<JobSchema[]> {
    const all = await this.hostSchemas;
    if (all.length === 0 || declared.length === 0) return [];
    const named = await this.ask((remote) => remote.areNamed(all, [...new Set(declared.flat())]));
    return all.filter((schema, number) => named[number] || !schema.isByNameOnly);
  }
}
