import { parentPort, workerData } from 'node:worker_threads';
import { Core, initSync } from '../../build/wasm/steplens.js';
import type { Progress } from '../generated/report.js';
import { copy, FAILED, type NodeJob, type NodeMessage, WAITING, WINDOW_BYTES } from './node-channel.js';

const job: NodeJob = workerData;

function send(message: NodeMessage, transfer: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, transfer);
}

function fill(file: number, offset: number, buffer: Uint8Array): number {
  Atomics.store(job.filled, 0, WAITING);
  send({ kind: 'read', file, offset, length: Math.min(buffer.length, WINDOW_BYTES) });
  // A late notify for the read before may wake this one early.
  while (Atomics.load(job.filled, 0) === WAITING) Atomics.wait(job.filled, 0, WAITING);
  const filled = Atomics.load(job.filled, 0);
  if (filled === FAILED) throw new Error('its bytes are no longer there');
  return copy(job.window.subarray(0, filled), buffer);
}

initSync({ module: job.core });
const core = new Core();
for (const { path, bytes } of job.schemas) core.addSchema(path, bytes, false);
job.files.forEach(({ path, size, isInFolder }, file) => {
  core.addInput(path, (offset, buffer) => fill(file, offset, buffer), size, isInFolder);
});
core.check(job.encoding, false, (progress: Progress) => send({ kind: 'progress', progress }));
const json = core.export('json');
send({ kind: 'report', json }, [json.buffer as ArrayBuffer]);
