// `import { check, diff, fix } from 'steplens'` in a browser. These signatures are the types for Node too.

import type { CheckOptions, DiffOptions, Input, NodeInput, Repaired } from './api.js';
import { asBlobs, asProfile, type Job, type JobFile, withoutTopFolder } from './core/job.js';
import { deliveryName, repaired } from './core/repaired.js';
import { Session } from './core/session.js';
import type { Comparison } from './generated/comparison.js';
import type { Report } from './generated/report.js';

export type * from './api.js';
export type * from './generated/comparison.js';
export type * from './generated/report.js';

/** A file on disk is refused with a TypeError. */
function given(input: NodeInput): { files: JobFile[]; folder: string | null } {
  return withoutTopFolder(asBlobs(input as Input));
}

function jobOf(files: JobFile[], options: Omit<CheckOptions, 'onProgress'>): Job {
  const schemas = asBlobs(options.schemas ?? []).map(({ path, data }) => ({ path, data, isByNameOnly: false }));
  return { files, schemas, profile: asProfile(options.profile), encoding: options.encoding, skipsRules: false };
}

/**
 * Checks one delivery: a file, an archive, or the files of a folder. Faults in the data are findings in
 * the report. It rejects for a schema, a profile or an encoding that cannot be used, and when aborted.
 */
export async function check(input: NodeInput, options: CheckOptions = {}): Promise<Report> {
  const job = jobOf(given(input).files, options);
  const session = new Session();
  const { report } = await session.check(job, options.signal, options.onProgress);
  session.close();
  return report;
}

/**
 * Makes a copy of a delivery in which each fault that has one sure reading is fixed. One file gives one file, and
 * anything else a ZIP archive. It rejects as check() does, and if no true copy can be made, as of a damaged archive.
 */
export async function fix(input: NodeInput, options: CheckOptions = {}): Promise<Repaired> {
  const delivery = given(input);
  const job = jobOf(delivery.files, options);
  const { repair, data } = await new Session().fix(job, options.signal, options.onProgress);
  return repaired(repair, data, deliveryName(delivery));
}

/** Compares two deliveries by meaning. It rejects as check() does, and if one has no STEP file that can be read. */
export async function diff(earlier: NodeInput, newer: NodeInput, options: DiffOptions = {}): Promise<Comparison> {
  const earlierFiles = given(earlier).files;
  const job = jobOf(given(newer).files, options);
  const { comparison } = await new Session().diff(earlierFiles, job, options.signal, options.onProgress);
  return comparison;
}
