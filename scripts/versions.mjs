// The versions of the tools that the scripts install, and of the Node and Rust that they need.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.mjs';

/** @param {string} path */
const read = (path) => readFileSync(join(root, path), 'utf8');

/** @typedef {{ crate: string, program: string, version: string }} CargoTool */

/** @satisfies {Record<string, CargoTool>} */
export const TOOLS = {
  wasmPack: { crate: 'wasm-pack', program: 'wasm-pack', version: '0.15.1' },
  cargoFuzz: { crate: 'cargo-fuzz', program: 'cargo-fuzz', version: '0.13.2' },
  stepq: { crate: 'stepq', program: 'stepq', version: '0.6.0' },
  // The program works only with the same version of the library.
  wasmBindgen: {
    crate: 'wasm-bindgen-cli',
    program: 'wasm-bindgen',
    version: read('Cargo.lock').match(/name = "wasm-bindgen"\s+version = "(.+)"/)?.[1] ?? '',
  },
};

/** The highest `rust-version` in the lock files of TOOLS: cargo-platform 0.3.3, in wasm-pack and cargo-fuzz. */
const RUST_FOR_TOOLS = '1.91';

/** The oldest Rust that builds the library and the command line. */
export const RUST_FOR_CRATE = read('Cargo.toml').match(/^rust-version = "(.+)"/m)?.[1] ?? '';

/** The oldest Rust that builds everything. */
export const RUST = isAtLeast(RUST_FOR_CRATE, RUST_FOR_TOOLS) ? RUST_FOR_CRATE : RUST_FOR_TOOLS;

/** What Vite and Vitest both support. @type {string} */
const NODE_RANGE = JSON.parse(read('package.json')).engines.node;

/** @param {string} version @param {string} oldest */
export function isAtLeast(version, oldest) {
  return version.localeCompare(oldest, 'en', { numeric: true }) >= 0;
}

/**
 * This runs before any npm package is installed, so it reads the two forms of range that we use by itself.
 * @param {string} version @param {string} range such as `^20.19.0` or `>=24.0.0`
 */
function isInRange(version, range) {
  const oldest = range.replace(/^(\^|>=)/, '');
  const isSameMajor = Number.parseInt(version, 10) === Number.parseInt(oldest, 10);
  return isAtLeast(version, oldest) && (isSameMajor || range.startsWith('>='));
}

/** Why this Node cannot be used, or null if it can. @param {string} version */
export function nodeProblem(version) {
  if (NODE_RANGE.split(' || ').some((range) => isInRange(version, range))) return null;
  return `this is Node ${version}, but the build tools need ${NODE_RANGE}. Install the current LTS version from https://nodejs.org, then try again.`;
}

/** Why this Rust cannot be used, or null if it can. @param {string | null} versionLine what `rustc --version` prints */
export function rustProblem(versionLine) {
  const version = versionLine?.match(/^rustc (\d+\.\d+\.\d+)/)?.[1];
  if (!version) return `Rust is missing. Install ${RUST} or later from https://rustup.rs, then try again.`;
  if (isAtLeast(version, RUST)) return null;
  return `this is Rust ${version}, but the build needs ${RUST} or later. Run \`rustup update\`, then try again.`;
}
