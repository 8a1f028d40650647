// Builds the core into build/wasm.

import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { wasmEnvironment } from './setup.mjs';
import { announce, cache, fail, root, runTool, succeeds } from './shell.mjs';

export const wasmFile = join(root, 'build/wasm/steplens_bg.wasm');

const FEATURES = ['simd', 'bulk-memory', 'nontrapping-float-to-int', 'sign-ext', 'reference-types', 'multivalue'];

/** It has a target folder of its own: two compilers that share one rebuild each other's work. */
function wasmBuildEnvironment() {
  const flags = [
    '-Ctarget-feature=+simd128',
    // Room for the deepest rule that the limits allow.
    '-Clink-arg=-zstack-size=4194304',
    // Panic messages carry source paths, which would name whoever built it.
    `--remap-path-prefix=${homedir()}=~`,
  ];
  return {
    ...wasmEnvironment(),
    CARGO_ENCODED_RUSTFLAGS: flags.join('\x1f'),
    // An engine compiles each warm function again while the check runs. Small functions halve that cost.
    CARGO_PROFILE_RELEASE_OPT_LEVEL: 's',
    CARGO_TARGET_DIR: join(cache, 'target-wasm'),
  };
}

/** Returns whether it succeeded. The result works, but is not yet optimized. */
export function compileCore() {
  announce('building the WebAssembly core');
  // `--mode force` skips wasm-pack's check for an installed target, which Debian's compiler does not have.
  const options = ['--target', 'web', '--release', '--mode', 'force', '--no-pack', '--out-dir', 'build/wasm'];
  return succeeds(
    'wasm-pack',
    ['--quiet', 'build', ...options, '--', '--locked', '--no-default-features', '--features', 'wasm'],
    {
      env: wasmBuildEnvironment(),
    },
  );
}

export function buildWasm() {
  rmSync(join(root, 'build/wasm'), { recursive: true, force: true });
  if (!compileCore()) fail('the core could not be built.');

  // wasm-opt is slow, so its result is kept for as long as its input stays the same.
  const folder = join(cache, 'wasm-opt');
  const optimized = join(folder, `${createHash('sha256').update(readFileSync(wasmFile)).digest('hex')}.wasm`);
  if (existsSync(optimized)) return copyFileSync(optimized, wasmFile);
  runTool('binaryen/bin/wasm-opt', [
    '-O2',
    '--one-caller-inline-max-function-size',
    '30',
    // Copies of one generic function then stand together, and the core packs 4% smaller.
    '--reorder-functions-by-name',
    ...FEATURES.map((feature) => `--enable-${feature}`),
    wasmFile,
    '-o',
    wasmFile,
  ]);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  copyFileSync(wasmFile, optimized);
}
