// The copy that a repair has written, and a name that fits its content.

import type { Repaired } from '../api.js';
import type { Repair, RepairForm } from '../generated/report.js';

const ZIP_START = 'PK';
const GZIP_START = '\x1f\x8b';

const ARCHIVE_ENDING = /(\.tar)?\.(zip|7z|tar|tgz|tzst|gz|zst)$/i;
const ENDINGS = /(\.(stpx?|step|p21))?\.\w{1,5}$/i;

/** A file that was packed in a way that the core cannot write comes back unpacked or as a ZIP. `start` shows which. */
export function repairedName(given: string, form: RepairForm, start: string): string {
  const name = given.slice(given.search(/[^/\\]*$/)).replace(/(\.(zip|7z|tar|gz|stp|step))\.\d{3}$/i, '$1');
  const unpacked = name.replace(ARCHIVE_ENDING, '');
  if (form === 'zip' || (start === ZIP_START && unpacked !== name)) return `${unpacked}-repaired.zip`;
  const kept = start === GZIP_START ? name : unpacked;
  const at = kept.search(ENDINGS);
  return at > 0 ? `${kept.slice(0, at)}-repaired${kept.slice(at)}` : `${kept}-repaired`;
}

/** `given` is the name of the delivery. */
export async function repaired(repair: Repair, data: Blob, given: string): Promise<Repaired> {
  const start = String.fromCharCode(...new Uint8Array(await data.slice(0, 2).arrayBuffer()));
  return { ...repair, path: repairedName(given, repair.form, start), data };
}

/** The name of the folder or of the only file. */
export function deliveryName({ files, folder }: { files: { path: string }[]; folder: string | null }): string {
  return folder ?? (files.length === 1 ? files[0]?.path : undefined) ?? 'delivery';
}
