// Node's workers. They stay alive between checks, since starting one costs more than most checks do.

import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';

/** More checks than this at one time wait for their turn. With two, a long check does not hold up all others. */
const MOST_WORKERS = Math.max(2, availableParallelism());
const IDLE_MILLISECONDS = 30_000;

/** Each with the timer that ends it. */
const idle = new Map<Worker, NodeJS.Timeout>();
const waiting = new Set<() => void>();
let busy = 0;

function end(worker: Worker): void {
  clearTimeout(idle.get(worker));
  idle.delete(worker);
  void worker.terminate();
}

function start(script: URL): Worker {
  // The caller's own flags, such as --input-type, are not for the worker.
  const worker = new Worker(script, { execArgv: [] });
  worker.on('error', () => end(worker));
  return worker;
}

function waitForTurn(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      waiting.delete(go);
      reject(signal?.reason);
    };
    const go = (): void => {
      signal?.removeEventListener('abort', abort);
      resolve();
    };
    signal?.addEventListener('abort', abort, { once: true });
    waiting.add(go);
  });
}

function passTurnOn(): void {
  const [next] = waiting;
  if (!next) {
    busy--;
    return;
  }
  waiting.delete(next);
  next();
}

/** Lends a worker to `work`. It is kept for later only if `work` succeeds and `canBeKept` agrees. */
export async function withWorker<Result>(
  script: URL,
  signal: AbortSignal | undefined,
  work: (worker: Worker) => Promise<Result>,
  canBeKept: (result: Result) => boolean,
): Promise<Result> {
  signal?.throwIfAborted();
  if (busy < MOST_WORKERS) busy++;
  else await waitForTurn(signal);
  let worker: Worker | undefined;
  try {
    worker = [...idle.keys()].at(-1) ?? start(script);
    clearTimeout(idle.get(worker));
    idle.delete(worker);
    worker.ref();
    const result = await work(worker);
    if (canBeKept(result)) keep(worker);
    return result;
  } finally {
    if (worker && !idle.has(worker)) end(worker);
    passTurnOn();
  }
}

/** Neither an idle worker nor its timer keeps the process alive. */
function keep(worker: Worker): void {
  worker.unref();
  idle.set(worker, setTimeout(() => end(worker), IDLE_MILLISECONDS).unref());
}
