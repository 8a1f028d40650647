import type { Workspace } from '../state/workspace.js';

/** Offers a download named after the delivery. */
export function save(workspace: Workspace, ending: string, type: string, parts: BlobPart[]): void {
  const stem = (workspace.checker.delivery?.name ?? 'steplens')
    .replace(/(\.(tar|zip|7z|stp|step))?\.\w{1,5}$/i, '')
    .replace(/[^\p{L}\p{N}._ -]+/gu, '_');
  const href = URL.createObjectURL(new Blob(parts, { type }));
  Object.assign(document.createElement('a'), { href, download: `${stem}-${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
