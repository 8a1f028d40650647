// The arguments of check(), and how they become a job for the core.

import type { Progress } from './generated/report.js';

/** A file by its path within the drop, and its bytes. */
export interface PathAndData {
  path: string;
  data: Uint8Array | ArrayBuffer | Blob;
}

export type Input = File | PathAndData | readonly (File | PathAndData)[];

export interface CheckOptions {
  /** EXPRESS long forms. Each replaces the dictionary for the files that name it, and its rules are evaluated. */
  schemas?: Input;
  /** The WHATWG label of the files' encoding, in place of a guess. */
  encoding?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
