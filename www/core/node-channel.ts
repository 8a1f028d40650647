// How Node's worker, which cannot await, reads a file: it asks the main thread and waits on shared memory.

import type { Progress } from '../generated/report.js';

export const WINDOW_BYTES = 1 << 20;
export const WAITING = -2;
export const FAILED = -1;

/** For a comparison, the first `earlierFiles` of the job's files are the earlier delivery. */
export type NodeTask = { kind: 'check' } | { kind: 'fix' } | { kind: 'diff'; earlierFiles: number };

export interface NodeResult {
  /** The report, repair or comparison, in UTF-8. */
  json: Uint8Array;
  /** The pieces of a repair's copy. */
  pieces: Uint8Array[];
}

export interface NodeJob {
  task: NodeTask;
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
  | { kind: 'result'; result: NodeResult; memoryBytes: number };
