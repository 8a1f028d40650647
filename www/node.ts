// `import { check } from 'steplens'` in Node.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { CheckOptions, NodeInput } from './api.js';
import { asBlobs, asProfile, explainCrash, profileBytes, schemaBytes, withoutTopFolder } from './core/job.js';
import type { NodeJob } from './core/node-channel.js';
import { bytesOf, withContent } from './core/node-content.js';
import { runInWorker } from './core/node-in-worker.js';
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

function runHere(job: NodeJob, contents: Uint8Array[]): Uint8Array {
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

export async function check(input: NodeInput, options: CheckOptions = {}): Promise<Report> {
  const { files } = withoutTopFolder(await Promise.all([input].flat().map(withContent)));
  const contents = files.map(({ data }) => data);
  const inMemory = contents.map(({ bytes }) => bytes);
  compiled ??= WebAssembly.compile(readFileSync(beside('core.wasm')));
  const profile = asProfile(options.profile);
  const job: NodeJob = {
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
  const json =
    !options.signal && !options.onProgress && isSmall(job) && inMemory.every(isPart21Text)
      ? runHere(job, inMemory)
      : await runInWorker(beside('node-worker.cjs'), job, contents, options);
  return JSON.parse(new TextDecoder().decode(json));
}
