// What the core is asked to do, in a form that can be sent to a worker.

import type { CheckOptions, Input, PathAndData } from '../api.js';
import { PROFILE_BYTES, SCHEMA_BYTES } from '../generated/limits.js';

export interface JobFile<Data = Blob> {
  path: string;
  data: Data;
  /** It came in a folder, so its references are looked up even if it is the only file. */
  isInFolder: boolean;
  /** It was added after the first check, and takes the place of any file with its path, also in an archive. */
  isLate?: boolean;
}

export interface JobSchema {
  path: string;
  data: Blob;
  /** It is used only for files that name it, never in place of another schema. */
  isByNameOnly: boolean;
}

export interface JobProfile {
  path: string;
  data: Blob;
}

export interface Job {
  files: JobFile[];
  schemas: JobSchema[];
  profile: JobProfile | null;
  encoding: string | undefined;
  skipsRules: boolean;
}

function isBytes(data: unknown): data is PathAndData['data'] {
  return (
    ArrayBuffer.isView(data) ||
    ['[object ArrayBuffer]', '[object Blob]', '[object File]'].includes({}.toString.call(data))
  );
}

export function jobFile(item: File | PathAndData): JobFile<PathAndData['data']> {
  if (item && typeof item === 'object' && 'data' in item && typeof item.path === 'string' && isBytes(item.data)) {
    return { path: item.path, data: item.data, isInFolder: false };
  }
  if (isBytes(item) && 'name' in item) {
    return { path: item.webkitRelativePath || item.name, data: item, isInFolder: Boolean(item.webkitRelativePath) };
  }
  throw new TypeError('Give a File, a { path, data } with bytes, or an array of them.');
}

/** If the whole delivery is one folder, makes the paths relative to that folder and returns its name. */
export function withoutTopFolder<File extends JobFile<unknown>>(
  files: File[],
): { files: File[]; folder: string | null } {
  const folder = files[0]?.path.split('/')[0];
  const isInside = (file: File): boolean => file.isInFolder && file.path.startsWith(`${folder}/`);
  if (folder === undefined || !files.every(isInside)) return { files, folder: null };
  return { files: files.map((file) => ({ ...file, path: file.path.slice(folder.length + 1) })), folder };
}

export function asBlobs(input: Input): JobFile[] {
  const blob = (data: PathAndData['data']): Blob => {
    if ('size' in data) return data;
    // A Blob cannot be made over shared memory.
    const isShared = ArrayBuffer.isView(data) && {}.toString.call(data.buffer) !== '[object ArrayBuffer]';
    return new Blob([(isShared ? Uint8Array.from(data) : data) as BlobPart]);
  };
  return [input]
    .flat()
    .map(jobFile)
    .map((file) => ({ ...file, data: blob(file.data) }));
}

export async function schemaBytes(data: Blob): Promise<Uint8Array> {
  // Read one byte more than the limit, so that the core sees a file that is too large and reports it.
  return new Uint8Array(await data.slice(0, SCHEMA_BYTES + 1).arrayBuffer());
}

export async function profileBytes({ data }: JobProfile): Promise<Uint8Array> {
  // One byte more than the limit, as for a schema file.
  return new Uint8Array(await data.slice(0, PROFILE_BYTES + 1).arrayBuffer());
}

/** The name of a profile that did not come as a file. */
export const PROFILE_NAME = 'profile.toml';

export function asProfile(given: CheckOptions['profile']): JobProfile | null {
  if (given === undefined || given === null) return null;
  if (typeof given === 'string') return { path: PROFILE_NAME, data: new Blob([given]) };
  const [profile, ...others] = asBlobs(given);
  if (!profile || others.length > 0) throw new TypeError('Give one profile.');
  return profile;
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

/** Replaces a crash with a message that a user can act on. Other errors stay as they are. */
export function explainCrash(error: unknown): unknown {
  return isCrash(error) ? new Error(CRASHED, { cause: error }) : error;
}
