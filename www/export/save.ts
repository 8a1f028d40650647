import type { Workspace } from '../state/workspace.js';

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Offers a download named after the delivery. */
export function save(workspace: Workspace, ending: string, type: string, parts: BlobPart[]): void {
  const stem = (workspace.checker.delivery?.name ?? 'steplens')
    .replace(/(\.(tar|zip|7z|stp|step))?\.\w{1,5}$/i, '')
    .replace(/[^\p{L}\p{N}._ -]+/gu, '_');
  download(`${stem}-${ending}`, new Blob(parts, { type }));
}
