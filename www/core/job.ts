// What the core is asked to do, in a form that can be sent to a worker.

import type { Input, PathAndData } from '../api.js';
import { SCHEMA_BYTES } from '../generated/limits.js';

export interface JobFile<Data = Blob> {
  path: string;
  data: Data;
  /** It came in a folder, so the drop is a package even if it holds nothing else. */
  isInFolder: boolean;
}

export interface JobSchema {
  path: string;
  data: Blob;
  /** It never stands in for a schema of another name. */
  isByNameOnly: boolean;
}

export interface Job {
  files: JobFile[];
  schemas: JobSchema[];
  encoding: string | undefined;
  skipsRules: boolean;
}

function isBytes(data: unknown): data is PathAndData['data'] {
  return (
    ArrayBuffer.isView(data) ||
    ['[object ArrayBuffer]', '[object Blob]', '[object File]'].includes({}.toString.call(data))
  );
}

function jobFile(item: File | PathAndData): JobFile<PathAndData['data']> {
  if (item && typeof item === 'object' && 'data' in item && typeof item.path === 'string' && isBytes(item.data)) {
    return { path: item.path, data: item.data, isInFolder: false };
  }
  if (isBytes(item) && 'name' in item) {
    return { path: item.webkitRelativePath || item.name, data: item, isInFolder: Boolean(item.webkitRelativePath) };
  }
  throw new TypeError('Give a File, a { path, data } with bytes, or an array of them.');
}

/** Paths are relative to a folder that is the whole drop. Gives that folder's name too. */
export function withoutTopFolder<File extends JobFile<unknown>>(files: File[]): [File[], string | null] {
  const top = `${files[0]?.path.split('/')[0]}/`;
  if (files.length === 0 || !files.every((file) => file.isInFolder && file.path.startsWith(top))) return [files, null];
  return [files.map((file) => ({ ...file, path: file.path.slice(top.length) })), top.slice(0, -1)];
}

export function listed(input: Input): JobFile<PathAndData['data']>[] {
  return [input].flat().map(jobFile);
}

export function asBlobs(input: Input): JobFile[] {
  const blob = (data: PathAndData['data']): Blob => {
    if ('size' in data) return data;
    // A Blob cannot be made over shared memory.
    const isShared = ArrayBuffer.isView(data) && {}.toString.call(data.buffer) !== '[object ArrayBuffer]';
    return new Blob([(isShared ? Uint8Array.from(data) : data) as BlobPart]);
  };
  return listed(input).map((file) => ({ ...file, data: blob(file.data) }));
}

export async function schemaBytes(data: Blob): Promise<Uint8Array> {
  // One byte past the limit, so that it is the core that names it.
  return new Uint8Array(await data.slice(0, SCHEMA_BYTES + 1).arrayBuffer());
}

export const CRASHED =
  'The check stopped, most likely because it ran out of memory. Close other tabs or programs and try again, or use the command line.';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whether an error means that the core itself has failed, and cannot be used again. */
export function isCrash(error: unknown): boolean {
  return error instanceof Error && ['RuntimeError', 'RangeError', 'InternalError'].includes(error.name);
}

/** An error from the core, with a crash put in words that a user can act on. */
export function explained(error: unknown): unknown {
  return isCrash(error) ? new Error(CRASHED, { cause: error }) : error;
}
