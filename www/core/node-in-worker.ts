// Runs a check in a worker thread of Node, and sends it the bytes that it asks for.

import type { Worker } from 'node:worker_threads';
import type { CheckOptions } from '../api.js';
import { explainCrash } from './job.js';
import { type Channel, FAILED, type NodeJob, type NodeMessage, type NodeResult, WINDOW_BYTES } from './node-channel.js';
import type { Content } from './node-content.js';
import { withWorker } from './node-workers.js';

/** WebAssembly gives no memory back, so a worker that has grown beyond this is ended. */
const MOST_KEPT_BYTES = 256 << 20;

type Answer = Extract<NodeMessage, { kind: 'result' }>;

export async function runInWorker(
  script: URL,
  job: NodeJob,
  contents: Content[],
  options: CheckOptions,
): Promise<NodeResult> {
  const work = (worker: Worker): Promise<Answer> => ask(worker, job, contents, options);
  const { result } = await withWorker(
    script,
    options.signal,
    work,
    ({ memoryBytes }) => memoryBytes <= MOST_KEPT_BYTES,
  );
  return result;
}

async function ask(
  worker: Worker,
  job: NodeJob,
  contents: Content[],
  { signal, onProgress }: CheckOptions,
): Promise<Answer> {
  signal?.throwIfAborted();
  const channel: Channel = {
    window: new Uint8Array(new SharedArrayBuffer(WINDOW_BYTES)),
    filled: new Int32Array(new SharedArrayBuffer(4)),
  };
  const sendBytes = async (file: number, offset: number, length: number): Promise<void> => {
    const bytes = await contents[file]?.read(offset, offset + length).catch(() => undefined);
    if (bytes) channel.window.set(bytes);
    Atomics.store(channel.filled, 0, bytes ? bytes.length : FAILED);
    Atomics.notify(channel.filled, 0);
  };
  const listening = new AbortController();
  try {
    return await new Promise<Answer>((resolve, reject) => {
      const receive = async (message: NodeMessage): Promise<void> => {
        if (message.kind === 'read') await sendBytes(message.file, message.offset, message.length);
        else if (message.kind === 'progress') onProgress?.(message.progress);
        else resolve(message);
      };
      const onMessage = (message: NodeMessage): void => void receive(message).catch(reject);
      const onError = (error: Error): void => reject(explainCrash(error));
      signal?.addEventListener('abort', () => reject(signal.reason), { signal: listening.signal });
      listening.signal.addEventListener('abort', () => worker.off('message', onMessage).off('error', onError));
      worker.on('message', onMessage).on('error', onError).postMessage({ job, channel });
    });
  } finally {
    listening.abort();
  }
}
