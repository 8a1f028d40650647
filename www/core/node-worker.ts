// Node's worker. It runs one job after another. An error ends it, and so reaches the caller.

import { parentPort } from 'node:worker_threads';
import { type Channel, FAILED, type NodeJob, type NodeMessage, WAITING, WINDOW_BYTES } from './node-channel.js';
import { memoryBytes, run } from './node-run.js';

function send(message: NodeMessage, transfer: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, transfer);
}

function fill(channel: Channel, file: number, offset: number, buffer: Uint8Array): number {
  Atomics.store(channel.filled, 0, WAITING);
  send({ kind: 'read', file, offset, length: Math.min(buffer.length, WINDOW_BYTES) });
  // A late notification for the previous read may wake this one early.
  while (Atomics.load(channel.filled, 0) === WAITING) Atomics.wait(channel.filled, 0, WAITING);
  const filled = Atomics.load(channel.filled, 0);
  if (filled === FAILED) throw new Error('its bytes are no longer there');
  buffer.set(channel.window.subarray(0, filled));
  return filled;
}

parentPort?.on('message', ({ job, channel }: { job: NodeJob; channel: Channel }) => {
  const result = run(job, fill.bind(null, channel), (progress) => send({ kind: 'progress', progress }));
  const buffers = [result.json, ...result.pieces].map(({ buffer }) => buffer as ArrayBuffer);
  send({ kind: 'result', result, memoryBytes: memoryBytes(job) }, buffers);
});
