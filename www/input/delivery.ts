// A delivery is all that the user gave at one time.

import { type JobFile, withoutTopFolder } from '../core/job.js';
import { counted } from '../words.js';

export interface Delivery {
  /** The name of the file or folder, or else the number of files. */
  name: string;
  files: JobFile[];
  /** Schema files that were given by themselves. One inside a folder is an ordinary file of the delivery. */
  schemas: JobFile[];
  /** A profile that was given with no data. Any other `.toml` is a file of the delivery: the sender does not set the terms. */
  profile: JobFile | null;
  /** The browser listed a folder in a way that leaves some file names out. */
  mayLackFiles: boolean;
  /** The delivery as it first arrived, if files were added later. */
  original?: Delivery;
  /** A sample may bring an earlier delivery to compare with. */
  earlier?: Delivery;
}

export const MAY_LACK_FILES =
  'The list of files may be incomplete. On a page that is opened from disk, this browser leaves out some files, such as those with a quotation mark, colon or asterisk in their name. To check all of them, drop one folder by itself.';

function isSchemaFile(file: JobFile): boolean {
  return !file.isInFolder && /\.exp$/i.test(file.path);
}

/** Every file is data, whatever its name. */
export function asData(given: JobFile[]): Delivery {
  const { files, folder } = withoutTopFolder(given);
  const onlyPath = files.length === 1 ? files[0]?.path : undefined;
  const name = folder ?? onlyPath ?? counted(files.length, 'file');
  return { name, files, schemas: [], profile: null, mayLackFiles: false };
}

export function asDelivery(given: JobFile[]): Delivery {
  const data = given.filter((file) => !isSchemaFile(file));
  const profile = (data.length === 1 && data.find((file) => !file.isInFolder && /\.toml$/i.test(file.path))) || null;
  return { ...asData(profile ? [] : data), schemas: given.filter(isSchemaFile), profile };
}

/** A late file takes the place of the one with its path. */
export function withLateFiles(delivery: Delivery, late: JobFile[]): Delivery {
  const lateData = new Map(late.map(({ path, data }) => [path, data]));
  const givenPaths = new Set(delivery.files.map(({ path }) => path));
  const given = delivery.files.map((file) => ({ ...file, data: lateData.get(file.path) ?? file.data }));
  const added = late.filter(({ path }) => !givenPaths.has(path)).map((file) => ({ ...file, isLate: true }));
  return { ...delivery, files: [...given, ...added], original: delivery.original ?? delivery };
}

export function fromText(text: string): JobFile[] {
  let path = 'pasted.stp';
  if (/^\s*SCHEMA\s/i.test(text)) path = 'pasted.exp';
  if (/^\s*</.test(text)) path = 'pasted.stpx';
  return [{ path, data: new Blob([text]), isInFolder: false }];
}
