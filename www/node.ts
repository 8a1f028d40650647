// `import { check, diff, fix } from 'steplens'` in Node.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { CheckOptions, DiffOptions, NodeInput, Repaired } from './api.js';
import {
  asBlobs,
  asProfile,
  explainCrash,
  type JobFile,
  profileBytes,
  schemaBytes,
  withoutTopFolder,
} from './core/job.js';
import type { NodeJob, NodeResult, NodeTask } from './core/node-channel.js';
import { bytesOf, type Content, withContent } from './core/node-content.js';
import { runInWorker } from './core/node-in-worker.js';
import { deliveryName, repaired } from './core/repaired.js';
import type { Comparison } from './generated/comparison.js';
import type { Report } from './generated/report.js';

/** Up to this size, a check takes a few milliseconds, so it may hold the caller's thread. */
const SMALL_BYTES = 64_000;

/** How a Part 21 file begins. TextDecoder drops a byte order mark. A TAR has NUL bytes after its first member's name. */
const PART_21_START = /^\s*ISO-10303-21\s*;[^\0]*$/i;

const beside = (name: string): URL => new URL(name, import.meta.url);

let compiled: Promise<WebAssembly.Module> | undefined;

/** Anything else may be an archive, which can unpack to any size. Not every archive shows that in its first bytes. */
function isPart21Text(bytes: Uint8Array | undefined): bytes is Uint8Array {
  return bytes !== undefined && PART_21_START.test(new TextDecoder().decode(bytes.subarray(0, 512)));
}

function isSmall(job: NodeJob): boolean {
  return job.schemas.length === 0 && job.files.reduce((sum, { size }) => sum + size, 0) <= SMALL_BYTES;
}

function runHere(job: NodeJob, contents: Uint8Array[]): NodeResult {
  const require = createRequire(import.meta.url);
  const path = require.resolve('./node-run.cjs');
  const { run }: typeof import('./core/node-run.js') = require(path);
  const fill = (file: number, offset: number, buffer: Uint8Array): number => {
    buffer.set(bytesOf(contents[file] ?? new Uint8Array(), offset, offset + buffer.length));
    return buffer.length;
  };
  try {
    return run(job, fill, () => {});
  } catch (error) {
    // The core may be damaged, so the next check loads a new one.
    delete require.cache[path];
    throw explainCrash(error);
  }
}

async function given(input: NodeInput): Promise<{ files: JobFile<Content>[]; folder: string | null }> {
  return withoutTopFolder(await Promise.all([input].flat().map(withContent)));
}

async function perform(task: NodeTask, files: JobFile<Content>[], options: CheckOptions): Promise<NodeResult> {
  const contents = files.map(({ data }) => data);
  const inMemory = contents.map(({ bytes }) => bytes);
  compiled ??= WebAssembly.compile(readFileSync(beside('core.wasm')));
  const profile = asProfile(options.profile);
  const job: NodeJob = {
    task,
    files: files.map(({ path, data, isInFolder }) => ({
      path,
      isInFolder,
      size: data.size,
    })),
    core: await compiled,
    schemas: await Promise.all(
      asBlobs(options.schemas ?? []).map(async ({ path, data }) => ({ path, bytes: await schemaBytes(data) })),
    ),
    profile: profile && { path: profile.path, bytes: await profileBytes(profile) },
    encoding: options.encoding,
  };
  return !options.signal && !options.onProgress && isSmall(job) && inMemory.every(isPart21Text)
    ? runHere(job, inMemory)
    : runInWorker(beside('node-worker.cjs'), job, contents, options);
}

const parsed = <Value>({ json }: NodeResult): Value => JSON.parse(new TextDecoder().decode(json));

export async function check(input: NodeInput, options: CheckOptions = {}): Promise<Report> {
  return parsed(await perform({ kind: 'check' }, (await given(input)).files, options));
}

export async function fix(input: NodeInput, options: CheckOptions = {}): Promise<Repaired> {
  const delivery = await given(input);
  const result = await perform({ kind: 'fix' }, delivery.files, options);
  return repaired(parsed(result), new Blob(result.pieces as BlobPart[]), deliveryName(delivery));
}

export async function diff(earlier: NodeInput, newer: NodeInput, options: DiffOptions = {}): Promise<Comparison> {
  const [before, after] = await Promise.all([given(earlier), given(newer)]);
  const task: NodeTask = { kind: 'diff', earlierFiles: before.files.length };
  // The worker adds `side` to the progress of this task.
  return parsed(await perform(task, [...before.files, ...after.files], options as CheckOptions));
}
