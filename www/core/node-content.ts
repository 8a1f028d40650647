// The bytes of one input in Node: in memory, in a Blob, or on disk.

import { open, stat } from 'node:fs/promises';
import type { FileOnDisk, PathAndData } from '../api.js';
import { type JobFile, jobFile } from './job.js';

export interface Content {
  size: number;
  read(start: number, end: number): Promise<Uint8Array>;
  /** Present if the bytes are in memory. */
  bytes?: Uint8Array;
}

const FOUR_GIB = 2 ** 32;
const END_MARK = 'steplens: the end of this Blob';

/** Unlike `subarray`, this throws if the caller has transferred the buffer in the meantime. */
export function bytesOf(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

function inMemory(data: Uint8Array | ArrayBuffer): Content {
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  return { size: bytes.length, bytes, read: async (start, end) => bytesOf(bytes, start, end) };
}

/**
 * `fs.openAsBlob` gives a file's size modulo 4 GiB. Such a Blob still holds all its bytes, so a
 * mark that is appended to it is not found where its `size` says that it ends.
 */
async function hasWrongSize(blob: Blob): Promise<boolean> {
  if (!(blob instanceof Blob) || blob.size + END_MARK.length >= FOUR_GIB) return false;
  const afterEnd = new Blob([blob, END_MARK]).slice(blob.size);
  // A Blob that cannot be read becomes a finding when the core reads it.
  return (await afterEnd.text().catch(() => END_MARK)) !== END_MARK;
}

async function inBlob(path: string, blob: Blob): Promise<Content> {
  if (await hasWrongSize(blob)) {
    throw new Error(
      `${path} has 4 GiB or more, and fs.openAsBlob gives a wrong size for such a file. Pass { path, file } with the file's location instead.`,
    );
  }
  return { size: blob.size, read: async (start, end) => new Uint8Array(await blob.slice(start, end).arrayBuffer()) };
}

/** The file is opened for each read, because a delivery may have more files than a process can keep open. */
async function onDisk(file: string | URL): Promise<Content> {
  const found = await stat(file);
  if (!found.isFile()) throw new Error(`${file} is not a file. To check a folder, pass each file in it.`);
  const read = async (start: number, end: number): Promise<Uint8Array> => {
    const handle = await open(file);
    try {
      const { buffer, bytesRead } = await handle.read(new Uint8Array(end - start), 0, end - start, start);
      return buffer.subarray(0, bytesRead);
    } finally {
      await handle.close();
    }
  };
  return { size: found.size, read };
}

type Item = File | PathAndData | FileOnDisk;

function isOnDisk(item: Item): item is FileOnDisk {
  if (!item || typeof item !== 'object' || 'data' in item || !('file' in item)) return false;
  return typeof item.path === 'string' && (typeof item.file === 'string' || item.file instanceof URL);
}

export async function withContent(item: Item): Promise<JobFile<Content>> {
  if (isOnDisk(item)) return { path: item.path, data: await onDisk(item.file), isInFolder: false };
  const { path, data, isInFolder } = jobFile(item);
  return { path, data: 'size' in data ? await inBlob(path, data) : inMemory(data), isInFolder };
}
