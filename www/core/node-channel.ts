// How Node's worker, which cannot await, reads a file: it asks the main thread and waits on shared memory.

import type { Progress } from '../generated/report.js';

export const WINDOW_BYTES = 1 << 20;
export const WAITING = -2;
export const FAILED = -1;

export interface NodeJob {
  core: WebAssembly.Module;
  files: { path: string; size: number; isInFolder: boolean }[];
  schemas: { path: string; bytes: Uint8Array }[];
  profile: { path: string; bytes: Uint8Array } | null;
  encoding: string | undefined;
}

export interface Channel {
  /** The bytes that were asked for. */
  window: Uint8Array;
  /** How many of them there are, or WAITING or FAILED. */
  filled: Int32Array;
}

export type NodeMessage =
  | { kind: 'read'; file: number; offset: number; length: number }
  | { kind: 'progress'; progress: Progress }
  | { kind: 'report'; json: Uint8Array; memoryBytes: number };
