// One job from start to end, on whichever of Node's threads calls it. A copy of this module holds one core.

import { Core, initSync } from '../../build/wasm/steplens.js';
import type { DiffProgress } from '../api.js';
import type { Progress } from '../generated/report.js';
import type { NodeJob, NodeResult } from './node-channel.js';

/** Fills the start of `buffer` from an offset of the file with that number, and returns the number of bytes. */
type Fill = (file: number, offset: number, buffer: Uint8Array) => number;

type OnProgress = (progress: Progress | DiffProgress) => void;

function perform(core: Core, { task, files, encoding }: NodeJob, fill: Fill, onProgress: OnProgress): NodeResult {
  const addInputs = (first: number, end: number): void => {
    files.slice(first, end).forEach(({ path, size, isInFolder }, number) => {
      core.addInput(path, (offset, buffer) => fill(first + number, offset, buffer), size, isInFolder, false);
    });
  };
  const pieces: Uint8Array[] = [];
  if (task.kind === 'diff') {
    addInputs(0, task.earlierFiles);
    core.readEarlier(encoding, (progress: Progress) => onProgress({ ...progress, side: 'earlier' }));
    addInputs(task.earlierFiles, files.length);
    return { json: core.compare(encoding, (progress: Progress) => onProgress({ ...progress, side: 'newer' })), pieces };
  }
  addInputs(0, files.length);
  if (task.kind === 'fix')
    return { json: core.fix(encoding, (piece: Uint8Array) => pieces.push(piece), onProgress), pieces };
  core.check(encoding, false, onProgress);
  return { json: core.export('json'), pieces };
}

export function run(job: NodeJob, fill: Fill, onProgress: OnProgress): NodeResult {
  initSync({ module: job.core });
  const core = new Core();
  for (const { path, bytes } of job.schemas) core.addSchema(path, bytes, false);
  if (job.profile) core.setProfile(job.profile.path, job.profile.bytes);
  const result = perform(core, job, fill, onProgress);
  core.free();
  return result;
}

export function memoryBytes(job: NodeJob): number {
  return initSync({ module: job.core }).memory.buffer.byteLength;
}
