// `import { check } from 'steplens'` in a browser.

import type { CheckOptions, Input, NodeInput } from './api.js';
import { asBlobs, asProfile, withoutTopFolder } from './core/job.js';
import { Session } from './core/session.js';
import type { Report } from './generated/report.js';

export type * from './api.js';
export type * from './generated/report.js';

/**
 * Checks one delivery: a file, an archive, or the files of a folder. Faults in the data are findings in
 * the report. It rejects for a schema, a profile or an encoding that cannot be used, and when aborted.
 */
export async function check(input: NodeInput, options: CheckOptions = {}): Promise<Report> {
  // This signature is the type for Node too. In a browser, asBlobs refuses a file on disk with a TypeError.
  const { files } = withoutTopFolder(asBlobs(input as Input));
  const schemas = asBlobs(options.schemas ?? []).map(({ path, data }) => ({ path, data, isByNameOnly: false }));
  const job = { files, schemas, profile: asProfile(options.profile), encoding: options.encoding, skipsRules: false };
  const session = new Session();
  const { report } = await session.check(job, options.signal, options.onProgress);
  session.close();
  return report;
}
