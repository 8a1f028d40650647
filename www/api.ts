// The arguments of check().

import type { Progress } from './generated/report.js';

/** A file by its path within the delivery, and its bytes. */
export interface PathAndData {
  path: string;
  data: Uint8Array | ArrayBuffer | Blob;
}

export type Input = File | PathAndData | readonly (File | PathAndData)[];

export interface CheckOptions {
  /** Schema files (EXPRESS long forms). Each replaces the built-in dictionary for the files that name it, and its rules are evaluated. */
  schemas?: Input;
  /** The WHATWG label of the files' encoding. Without it, the encoding is detected. */
  encoding?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
