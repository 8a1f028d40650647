// A delivery is all that the user gave at one time.

import { type JobFile, withoutTopFolder } from '../core/job.js';
import { counted } from '../views/words.js';

export interface Delivery {
  /** The name of the file or folder, or else the number of files. */
  name: string;
  files: JobFile[];
  /** Schema files that were given by themselves. One inside a folder is an ordinary file of the delivery. */
  schemas: JobFile[];
  /** The browser listed a folder in a way that leaves some file names out. */
  mayLackFiles: boolean;
}

export const MAY_LACK_FILES =
  'The list of files may be incomplete. On a page that is opened from disk, this browser leaves out some files, such as those with a quotation mark, colon or asterisk in their name. To check all of them, drop one folder by itself.';

function isSchemaFile(file: JobFile): boolean {
  return !file.isInFolder && /\.exp$/i.test(file.path);
}

export function asDelivery(given: JobFile[]): Delivery {
  const { files, folder } = withoutTopFolder(given.filter((file) => !isSchemaFile(file)));
  const onlyPath = files.length === 1 ? files[0]?.path : undefined;
  return {
    name: folder ?? onlyPath ?? counted(files.length, 'file'),
    files,
    schemas: given.filter(isSchemaFile),
    mayLackFiles: false,
  };
}

export function fromText(text: string): JobFile[] {
  const path = /^\s*SCHEMA\s/i.test(text) ? 'pasted.exp' : 'pasted.stp';
  return [{ path, data: new Blob([text]), isInFolder: false }];
}
