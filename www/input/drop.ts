// Files as they arrive by drag and drop, from a picker or from the clipboard.

import { type JobFile, withoutTopFolder } from '../core/job.js';
import { counted } from '../views/words.js';

export interface Drop {
  /** The file or folder, or else how many files there are. */
  name: string;
  files: JobFile[];
  /** EXPRESS files given by themselves. One inside a folder belongs to the delivery. */
  schemas: JobFile[];
}

export function asDrop(given: JobFile[]): Drop {
  const isSchema = (file: JobFile): boolean => !file.isInFolder && /\.exp$/i.test(file.path);
  const [files, folder] = withoutTopFolder(given.filter((file) => !isSchema(file)));
  const name = folder ?? (files.length === 1 ? files[0]?.path : undefined) ?? counted(files.length, 'file');
  return { name, files, schemas: given.filter(isSchema) };
}

export function fromText(text: string): JobFile[] {
  const path = /^\s*SCHEMA\s/i.test(text) ? 'pasted.exp' : 'pasted.stp';
  return [{ path, data: new Blob([text]), isInFolder: false }];
}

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
