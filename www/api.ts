// The arguments and results of check(), fix() and diff().

import type { Progress, Repair } from './generated/report.js';

/** A file by its path within the delivery, and its bytes. */
export interface PathAndData {
  path: string;
  data: Uint8Array | ArrayBuffer | Blob;
}

export type Input = File | PathAndData | readonly (File | PathAndData)[];

/** In Node only: a file by its path within the delivery, and its location on disk. It is read piece by piece. */
export interface FileOnDisk {
  path: string;
  file: string | URL;
}

/** What check() takes in Node. */
export type NodeInput = Input | FileOnDisk | readonly (File | PathAndData | FileOnDisk)[];

export interface CheckOptions {
  /** Schema files (EXPRESS long forms). Each replaces the built-in dictionary for the files that name it, and its rules are evaluated. */
  schemas?: Input;
  /** A receiver's own terms, as a TOML file or its text. They change impacts and the decision, but never the verdict. */
  profile?: File | PathAndData | string;
  /** The WHATWG label of the files' encoding. Without it, the encoding is detected. */
  encoding?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** What fix() changed and what is left, with the copy. It can be passed to check(). */
export interface Repaired extends Repair {
  /** A file name for the copy, such as `bracket-repaired.stp`. */
  path: string;
  /** One file, or a ZIP archive of the whole delivery. */
  data: Blob;
}

/** The earlier delivery is read first, and then the newer one. Each has its own count of files. */
export interface DiffProgress extends Progress {
  side: 'earlier' | 'newer';
}

/** They apply to both deliveries. */
export interface DiffOptions extends Pick<CheckOptions, 'schemas' | 'encoding' | 'signal'> {
  onProgress?: (progress: DiffProgress) => void;
}
