// Files that arrive by drag and drop, or from the clipboard.

import { asBlobs, type JobFile } from '../core/job.js';
import { asDelivery, type Delivery, fromText } from './delivery.js';

/** How long to wait for a folder input after the same folder has been listed through its handle. */
const INPUT_GRACE_MS = 2000;

type Item = DataTransferItem & { getAsFileSystemHandle?: () => Promise<FileSystemHandle | null> };

interface Listing {
  files: JobFile[];
  mayLackFiles: boolean;
}

/**
 * On a page opened from file://, Chromium cannot list a dropped folder's entries. The folder's handle
 * works, but silently leaves out names with characters such as `"`, `:` or `*`. Only an
 * `<input webkitdirectory>` that receives the drop lists everything, and it takes just one folder.
 */
export function needsFolderInput(): boolean {
  return location.protocol === 'file:' && 'getAsFileSystemHandle' in DataTransferItem.prototype;
}

async function filesBelowEntry(entry: FileSystemEntry): Promise<JobFile[]> {
  if (entry.isFile) {
    const data = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), data, isInFolder: true }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: JobFile[][] = [];
  // Each call returns only some of a folder's entries.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return found.flat();
    found.push(...(await Promise.all(entries.map(filesBelowEntry))));
  }
}

async function filesBelowHandle(handle: FileSystemHandle, path: string): Promise<JobFile[]> {
  if (handle.kind === 'file') {
    return [{ path, data: await (handle as FileSystemFileHandle).getFile(), isInFolder: true }];
  }
  const found: JobFile[][] = [];
  for await (const [name, child] of (handle as FileSystemDirectoryHandle).entries()) {
    found.push(await filesBelowHandle(child, `${path}/${name}`));
  }
  return found.flat();
}

async function listFolder(item: Item, entry: FileSystemEntry): Promise<Listing> {
  const handle = needsFolderInput() ? await item.getAsFileSystemHandle?.() : undefined;
  if (handle) return { files: await filesBelowHandle(handle, handle.name), mayLackFiles: true };
  return { files: await filesBelowEntry(entry), mayLackFiles: false };
}

async function listItem(item: Item): Promise<Listing> {
  const entry = item.webkitGetAsEntry();
  if (!entry?.isDirectory) {
    const data = item.getAsFile();
    return { files: data ? [{ path: data.name, data, isInFolder: false }] : [], mayLackFiles: false };
  }
  const listing = await listFolder(item, entry).catch(() => {
    throw new Error(`The folder ${entry.name} could not be read. Try “Choose a folder”.`);
  });
  if (listing.files.length === 0) throw new Error(`The folder ${entry.name} is empty.`);
  return listing;
}

const fileItems = (transfer: DataTransfer): Item[] => [...transfer.items].filter((item) => item.kind === 'file');

export function isOneFolder(transfer: DataTransfer): boolean {
  const [first, ...others] = fileItems(transfer);
  return others.length === 0 && first?.webkitGetAsEntry()?.isDirectory === true;
}

/** Call it during the event. Afterwards the browser empties the transfer. */
export async function fromTransfer(transfer: DataTransfer): Promise<Delivery> {
  const items = fileItems(transfer);
  if (items.length === 0) return asDelivery(fromText(transfer.getData('text/plain')));
  const listings = await Promise.all(items.map(listItem));
  const mayLackFiles = listings.some((listing) => listing.mayLackFiles);
  return { ...asDelivery(listings.flatMap(({ files }) => files)), mayLackFiles };
}

/**
 * One folder that is being dropped on `input`. Call it during the event, and do not prevent the default.
 * The input stays silent for an empty folder, and in some builds of Chromium; then the handle's list is used.
 */
export async function fromFolderInput(input: HTMLInputElement, transfer: DataTransfer): Promise<Delivery> {
  const listening = new AbortController();
  input.value = '';
  const fromInput = new Promise<Delivery>((resolve) => {
    const listed = (): void => {
      if (input.files?.length) resolve(asDelivery(asBlobs([...input.files])));
    };
    input.addEventListener('change', listed, { signal: listening.signal });
  });
  const fromHandle = fromTransfer(transfer).finally(
    () => new Promise((resolve) => setTimeout(resolve, INPUT_GRACE_MS)),
  );
  try {
    return await Promise.race([fromInput, fromHandle]);
  } finally {
    listening.abort();
  }
}
