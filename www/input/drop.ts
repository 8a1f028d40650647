// Files that arrive by drag and drop, or from the clipboard.

import type { JobFile } from '../core/job.js';
import { fromText } from './delivery.js';

async function filesBelow(entry: FileSystemEntry): Promise<JobFile[]> {
  if (entry.isFile) {
    const data = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), data, isInFolder: true }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: JobFile[][] = [];
  // Each call gives only some of a folder's entries.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return found.flat();
    found.push(...(await Promise.all(entries.map(filesBelow))));
  }
}

async function filesBelowHandle(handle: FileSystemHandle, path: string): Promise<JobFile[]> {
  if (handle.kind === 'file')
    return [{ path, data: await (handle as FileSystemFileHandle).getFile(), isInFolder: true }];
  const found: JobFile[][] = [];
  for await (const [name, child] of (handle as FileSystemDirectoryHandle).entries()) {
    found.push(await filesBelowHandle(child, `${path}/${name}`));
  }
  return found.flat();
}

type Item = DataTransferItem & { getAsFileSystemHandle?: () => Promise<FileSystemHandle | null> };

function filesOf(item: Item): Promise<JobFile[]> | JobFile[] {
  const entry = item.webkitGetAsEntry();
  if (!entry?.isDirectory) {
    const data = item.getAsFile();
    return data ? [{ path: data.name, data, isInFolder: false }] : [];
  }
  // On a page opened from file://, Chromium can list a folder only through its handle.
  const handle = location.protocol === 'file:' ? item.getAsFileSystemHandle?.() : undefined;
  const files =
    handle?.then((folder) => (folder ? filesBelowHandle(folder, folder.name) : filesBelow(entry))) ?? filesBelow(entry);
  return files.then(
    (files) => (files.length > 0 ? files : Promise.reject(new Error(`The folder ${entry.name} is empty.`))),
    () => Promise.reject(new Error(`The folder ${entry.name} could not be read. Try “Choose a folder”.`)),
  );
}

/** It must be called during the event, after which the browser empties the transfer. */
export async function fromTransfer(transfer: DataTransfer): Promise<JobFile[]> {
  const items = [...transfer.items].filter((item) => item.kind === 'file');
  if (items.length === 0) return fromText(transfer.getData('text/plain'));
  return (await Promise.all(items.map(filesOf))).flat();
}
