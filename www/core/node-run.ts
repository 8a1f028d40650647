// One check from start to end, on whichever of Node's threads calls it. A copy of this module holds one core.

import { Core, initSync } from '../../build/wasm/steplens.js';
import type { Progress } from '../generated/report.js';
import type { NodeJob } from './node-channel.js';

/** Fills the start of `buffer` from an offset of the file with that number, and returns the number of bytes. */
type Fill = (file: number, offset: number, buffer: Uint8Array) => number;

/** Returns the report as JSON in UTF-8. */
export function run(job: NodeJob, fill: Fill, onProgress: (progress: Progress) => void): Uint8Array {
  initSync({ module: job.core });
  const core = new Core();
  for (const { path, bytes } of job.schemas) core.addSchema(path, bytes, false);
  if (job.profile) core.setProfile(job.profile.path, job.profile.bytes);
  job.files.forEach(({ path, size, isInFolder }, file) => {
    core.addInput(path, (offset, buffer) => fill(file, offset, buffer), size, isInFolder, false);
  });
  core.check(job.encoding, false, onProgress);
  const json = core.export('json');
  core.free();
  return json;
}

export function memoryBytes(job: NodeJob): number {
  return initSync({ module: job.core }).memory.buffer.byteLength;
}
