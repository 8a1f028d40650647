// Runs a check in a worker thread of Node, and sends it the bytes that it asks for.

import type { CheckOptions } from '../api.js';
import { explainCrash } from './job.js';
import { type Channel, FAILED, type NodeJob, type NodeMessage, WINDOW_BYTES } from './node-channel.js';
import type { Content } from './node-content.js';

/** Returns the report as JSON in UTF-8. */
export async function runInWorker(
  script: URL,
  job: NodeJob,
  contents: Content[],
  { signal, onProgress }: CheckOptions,
): Promise<Uint8Array> {
  const { Worker } = await import('node:worker_threads');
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
  // The caller's own flags, such as --input-type, are not for the worker.
  const worker = new Worker(script, { workerData: { job, channel }, execArgv: [] });
  const listening = new AbortController();
  try {
    return await new Promise<Uint8Array>((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason), { signal: listening.signal });
      const receive = async (message: NodeMessage): Promise<void> => {
        if (message.kind === 'read') await sendBytes(message.file, message.offset, message.length);
        else if (message.kind === 'progress') onProgress?.(message.progress);
        else resolve(message.json);
      };
      worker.on('message', (message: NodeMessage) => receive(message).catch(reject));
      worker.on('error', (error: Error) => reject(explainCrash(error)));
    });
  } finally {
    listening.abort();
    worker.removeAllListeners('message');
    void worker.terminate();
  }
}
