// `import { check } from 'steplens'` in Node. The core runs in a worker thread, so that it neither
// blocks the caller nor keeps its memory.

import { readFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import type { CheckOptions, Input, PathAndData } from './api.js';
import { asBlobs, CRASHED, isCrash, listed, schemaBytes, withoutTopFolder } from './core/job.js';
import { copy, FAILED, type NodeJob, type NodeMessage, WINDOW_BYTES } from './core/node-channel.js';
import type { Report } from './generated/report.js';

const beside = (name: string): URL => new URL(name, import.meta.url);

let compiled: Promise<WebAssembly.Module> | undefined;

async function piece(data: PathAndData['data'], offset: number, length: number): Promise<Uint8Array> {
  if ('size' in data) return new Uint8Array(await data.slice(offset, offset + length).arrayBuffer());
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset + offset, length)
    : new Uint8Array(data, offset, length);
}

export async function check(input: Input, options: CheckOptions = {}): Promise<Report> {
  const { signal, onProgress, encoding } = options;
  const [files] = withoutTopFolder(listed(input));
  compiled ??= readFile(beside('core.wasm')).then((bytes) => WebAssembly.compile(bytes));
  const job: NodeJob = {
    core: await compiled,
    files: files.map(({ path, data, isInFolder }) => ({
      path,
      isInFolder,
      size: 'size' in data ? data.size : data.byteLength,
    })),
    schemas: await Promise.all(
      asBlobs(options.schemas ?? []).map(async ({ path, data }) => ({ path, bytes: await schemaBytes(data) })),
    ),
    encoding,
    window: new Uint8Array(new SharedArrayBuffer(WINDOW_BYTES)),
    filled: new Int32Array(new SharedArrayBuffer(4)),
  };
  signal?.throwIfAborted();

  const serve = async (file: number, offset: number, length: number): Promise<void> => {
    const data = files[file]?.data;
    const bytes = data && (await piece(data, offset, length).catch(() => undefined));
    if (bytes) copy(bytes, job.window);
    Atomics.store(job.filled, 0, bytes ? bytes.length : FAILED);
    Atomics.notify(job.filled, 0);
  };
  // The caller's own flags, such as --input-type, are not for the worker.
  const worker = new Worker(beside('node-worker.cjs'), { workerData: job, execArgv: [] });
  const listening = new AbortController();
  try {
    return await new Promise<Report>((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason), { signal: listening.signal });
      const receive = async (message: NodeMessage): Promise<void> => {
        if (message.kind === 'read') await serve(message.file, message.offset, message.length);
        else if (message.kind === 'progress') onProgress?.(message.progress);
        else resolve(JSON.parse(new TextDecoder().decode(message.json)));
      };
      worker.on('message', (message: NodeMessage) => receive(message).catch(reject));
      worker.on('error', (error: Error) => reject(isCrash(error) ? new Error(CRASHED, { cause: error }) : error));
    });
  } finally {
    listening.abort();
    worker.removeAllListeners('message');
    void worker.terminate();
  }
}
