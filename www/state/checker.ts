// Checks a delivery: the quick layers first, then a supplied schema's rules in a second worker. The
// first worker stays free to answer the viewer, so cancelling the rules loses nothing that is shown.

import type { Remote } from 'comlink';
import { type Job, type JobFile, type JobProfile, type JobSchema, messageOf } from '../core/job.js';
import { Session } from '../core/session.js';
import { join } from '../core/slices.js';
import type { ProfileEntry, WorkerApi } from '../core/worker.js';
import type { Progress, Report } from '../generated/report.js';
import { type Delivery, withLateFiles } from '../input/delivery.js';
import { ModelWorker } from './model-worker.js';
import { NO_SETUP, type Setup, type UserSchema, withDelivery, withSchemas } from './setup.js';

export interface Listener {
  changed(): void;
  /** A report is ready to show. The rules may still be running. */
  shown(report: Report): Promise<void>;
  finished(report: Report): void;
  failed(message: string): void;
}

/** A program means what it says. A user may drop the wrong thing, and is asked before a good result is lost. */
export type Caller = 'program' | 'user';

export type Question =
  | { kind: 'unusable'; delivery: Delivery; why: string }
  | { kind: 'other-schema'; schema: UserSchema; dictionary: string };

type Outcome = Promise<Report | null>;

export class Checker {
  /** What the report was made with. */
  setup = NO_SETUP;
  /** What is being checked, until its first report has arrived. */
  attempt: Setup | null = null;
  report: Report | null = null;
  stage: 'idle' | 'loading' | 'checking' | 'rules' = 'idle';
  progress: Progress | null = null;
  error: string | null = null;
  question: Question | null = null;
  hostSchemas: Promise<JobSchema[]> = Promise.resolve([]);
  hostProfile: Promise<JobProfile | null> = Promise.resolve(null);
  /** Unlike `error` it stays, because every later decision is made without the host's terms. */
  hostProfileError: string | null = null;

  readonly #worker = new ModelWorker();
  #running = new AbortController();

  constructor(private readonly listener: Listener) {}

  get delivery(): Delivery | null {
    return this.setup.delivery;
  }

  get hasDelivery(): boolean {
    return this.#latest.delivery !== null;
  }

  /** What the report was made from. */
  get job(): Job | null {
    return this.#worker.job;
  }

  /** The user's or the host's. */
  get profileInUse(): JobProfile | null {
    return this.#worker.job?.profile ?? null;
  }

  get #latest(): Setup {
    return this.attempt ?? this.setup;
  }

  /** Rejects with an AbortError if it is cancelled, or if another delivery is opened. */
  open(get: (signal: AbortSignal) => Promise<Delivery> | Delivery, caller: Caller = 'program'): Outcome {
    const isSettled = this.stage === 'idle';
    return this.#run(async (signal) => {
      const given = await get(signal);
      signal.throwIfAborted();
      const setup = { ...this.#latest, profile: given.profile ?? this.#latest.profile };
      if (given.files.length > 0) {
        if (caller === 'program') this.#forgetDelivery();
        return this.#check(
          withSchemas(withDelivery(setup, given), given.schemas, { isByNameOnly: false }),
          signal,
          caller,
        );
      }
      if (given.schemas.length > 0) return this.#addSchemas(setup, given.schemas, caller, signal);
      if (!given.profile) throw new Error('There are no files in what was given.');
      return isSettled && this.report ? this.#grade(given.profile, signal) : this.#check(setup, signal);
    });
  }

  addFiles(files: JobFile[]): Outcome {
    return this.#run(async (signal) => {
      const { delivery } = this.setup;
      if (!delivery) throw new Error('No delivery is open.');
      const paths = await this.ask((remote) => remote.pathsForLateFiles(files.map(({ path }) => path)));
      signal.throwIfAborted();
      const late = files.map((file, number) => ({ ...file, path: paths[number] ?? file.path }));
      return this.#check({ ...this.setup, delivery: withLateFiles(delivery, late) }, signal);
    });
  }

  /** Checks the same delivery again, with other schemas, another profile or another encoding. */
  again(change: Partial<Omit<Setup, 'delivery'>> = {}): Outcome {
    return this.#run((signal) => this.#check({ ...this.#latest, ...change }, signal));
  }

  regrade(entry: ProfileEntry): Outcome {
    const isSettled = this.stage === 'idle';
    return this.#run(async (signal) => {
      const profile = await this.ask((remote) => remote.withEntry(this.profileInUse, entry));
      signal.throwIfAborted();
      return isSettled ? this.#grade(profile, signal) : this.#check({ ...this.#latest, profile }, signal);
    });
  }

  dismissQuestion(): void {
    this.question = null;
    this.listener.changed();
  }

  cancel(): void {
    this.#running.abort();
    if (this.stage === 'rules' && this.report) this.listener.finished(this.report);
    this.#setStage('idle');
  }

  clear(): void {
    this.#running.abort();
    this.#forgetDelivery();
    this.error = null;
    this.question = null;
    this.#setStage('idle');
  }

  /** Frees the workers. The report stays, and a later question starts a new one. */
  suspend(): void {
    this.#running.abort();
    this.#worker.free();
    this.#setStage('idle');
  }

  fail(error: unknown): void {
    this.error = messageOf(error);
    this.listener.failed(this.error);
    this.listener.changed();
  }

  failToLoadProfile(message: string): void {
    this.hostProfileError = message;
    this.listener.failed(message);
    this.listener.changed();
  }

  ask<T>(question: (remote: Remote<WorkerApi>) => Promise<T>): Promise<T> {
    return this.#worker.ask(question);
  }

  #forgetDelivery(): void {
    this.#worker.replace(null, null);
    this.setup = withDelivery(this.setup, null);
    this.report = null;
  }

  #setStage(stage: Checker['stage']): void {
    this.stage = stage;
    this.progress = null;
    if (stage === 'idle') this.attempt = null;
    this.listener.changed();
  }

  async #run(work: (signal: AbortSignal) => Outcome): Outcome {
    this.#running.abort();
    this.#running = new AbortController();
    const { signal } = this.#running;
    this.error = null;
    this.question = null;
    this.#setStage('loading');
    try {
      const report = await work(signal);
      signal.throwIfAborted();
      this.#setStage('idle');
      if (report) this.listener.finished(report);
      return report;
    } catch (error) {
      if (!signal.aborted) {
        this.#setStage('idle');
        this.fail(error);
      }
      throw error;
    }
  }

  /** A schema file that no file names does not replace a dictionary that fits, until the user agrees. */
  async #addSchemas(setup: Setup, files: JobFile[], caller: Caller, signal: AbortSignal): Outcome {
    const titles = (report: Report | null): string[] =>
      report?.files.flatMap((file) => file.schema.checkedAs ?? []) ?? [];
    const dictionary = caller === 'user' ? titles(this.report)[0] : undefined;
    const report = await this.#check(withSchemas(setup, files, { isByNameOnly: dictionary !== undefined }), signal);
    const schema = this.setup.schemas.at(-1);
    if (dictionary && schema && files.length === 1 && !titles(report).includes(schema.title)) {
      this.question = { kind: 'other-schema', schema, dictionary };
    }
    return report;
  }

  /** Applies a profile to the finished report, with no new check. */
  async #grade(profile: JobProfile, signal: AbortSignal): Outcome {
    // A worker that was stopped half way may hold another grading than the page shows.
    const freeWorker = (): void => this.#worker.free();
    signal.addEventListener('abort', freeWorker);
    try {
      const frame = await this.ask((remote) => remote.grade(profile));
      const report = await join(frame, () => {
        signal.throwIfAborted();
        return this.ask((remote) => remote.nextSlice());
      });
      signal.throwIfAborted();
      if (this.#worker.job) this.#worker.job = { ...this.#worker.job, profile };
      await this.#show({ ...this.setup, profile }, report);
      return report;
    } finally {
      signal.removeEventListener('abort', freeWorker);
    }
  }

  #show(setup: Setup, report: Report): Promise<void> {
    this.setup = setup;
    this.attempt = null;
    this.report = report;
    return this.listener.shown(report);
  }

  async #checkInNewWorker(
    stage: 'checking' | 'rules',
    job: Job,
    signal: AbortSignal,
  ): Promise<{ session: Session; report: Report; schemaTitles: string[] }> {
    signal.throwIfAborted();
    this.#setStage(stage);
    const session = new Session();
    const result = await session.check(job, signal, (progress) => {
      this.progress = progress;
      this.listener.changed();
    });
    if (signal.aborted) session.close();
    signal.throwIfAborted();
    return { session, ...result };
  }

  async #check(attempt: Setup, signal: AbortSignal, caller: Caller = 'program'): Outcome {
    const { delivery, encoding } = attempt;
    this.attempt = attempt;
    // Two large models may not fit in memory. If the last result is kept, its worker starts again when it is needed.
    if (delivery !== this.delivery) this.#worker.free();
    const profile = attempt.profile ?? (await this.hostProfile);
    const job = { files: delivery?.files ?? [], schemas: attempt.schemas, profile, encoding, skipsRules: true };
    const { session, report, schemaTitles } = await this.#checkInNewWorker('checking', job, signal);
    const schemas = attempt.schemas.map((schema, number) => ({
      ...schema,
      title: schemaTitles[number] ?? schema.path,
    }));
    if (!delivery) {
      session.close();
      this.setup = { ...attempt, schemas };
      return null;
    }
    if (caller === 'user' && this.report && report.files.every((file) => file.verdict === 'unreadable')) {
      session.close();
      const why = report.files[0]?.findings[0] ?? report.package?.findings[0];
      this.question = { kind: 'unusable', delivery, why: why?.message ?? '' };
      return null;
    }
    this.#worker.replace(session, job);
    await this.#show({ ...attempt, schemas }, report);
    signal.throwIfAborted();
    return this.#checkRules(job, report, signal);
  }

  async #checkRules(quickJob: Job, quickReport: Report, signal: AbortSignal): Outcome {
    const isSupplied = (title: string | null): boolean => this.setup.schemas.some((schema) => schema.title === title);
    const withoutSchemaFile = quickReport.files.filter(
      (file) => file.verdict !== 'unreadable' && file.format !== 'xml' && !isSupplied(file.schema.checkedAs),
    );
    const ofHost = await this.#hostSchemasFor(withoutSchemaFile.map((file) => file.schema.declared));
    if (ofHost.length === 0 && !quickReport.files.some((file) => isSupplied(file.schema.checkedAs))) return quickReport;

    const job = { ...quickJob, schemas: [...quickJob.schemas, ...ofHost], skipsRules: false };
    const { session, report } = await this.#checkInNewWorker('rules', job, signal);
    this.#worker.replace(session, job);
    await this.#show(this.setup, report);
    return report;
  }

  /** Leaves out a folder's schema files that no file names, because compiling one takes time. */
  async #hostSchemasFor(declared: string[][]): Promise<JobSchema[]> {
    const all = await this.hostSchemas;
    if (all.length === 0 || declared.length === 0) return [];
    const named = await this.ask((remote) => remote.areNamed(all, [...new Set(declared.flat())]));
    return all.filter((schema, number) => named[number] || !schema.isByNameOnly);
  }
}
