// Running other programs. It imports nothing that has to be installed first.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Tools live outside the checkout, so that a fresh clone does not build them again. */
export const cache =
  process.env.STEPLENS_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'steplens');

const isWindows = process.platform === 'win32';

/** @param {string} message @returns {never} */
export function fail(message) {
  console.error(`\nsteplens: ${message}`);
  process.exit(1);
}

/** @param {string} message */
export function announce(message) {
  console.error(`steplens: ${message}`);
}

/** @typedef {{ env?: Record<string, string>, cwd?: string }} Where */

/** @param {string} command @param {string[]} args @param {Where} where @param {import('node:child_process').StdioOptions} stdio */
function spawn(command, args, { env, cwd = root }, stdio) {
  const shell = isWindows && command === 'npm';
  return spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio,
    shell,
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
}

/**
 * Its output goes to standard error: `npm pack` prints its own result on standard output.
 * @param {string} command @param {string[]} args @param {Where} [where]
 */
export function succeeds(command, args, where = {}) {
  return (
    spawn(command, args, where, ['inherit', process.env.npm_lifecycle_event === 'prepare' ? 2 : 1, 2]).status === 0
  );
}

/** @param {string} command @param {string[]} args @param {Where} [where] */
export function run(command, args, where = {}) {
  if (!succeeds(command, args, where)) fail(`this failed: ${[command, ...args].join(' ')}`);
}

/** What a command prints, or null if it fails. @param {string} command @param {string[]} args @param {Where} [where] */
export function output(command, args, where = {}) {
  const result = spawn(command, args, where, 'pipe');
  return result.status === 0 ? result.stdout.trim() : null;
}

/** Runs a command of an npm package in the checkout. @param {string} script @param {string[]} args */
export function runTool(script, args) {
  run(process.execPath, [join(root, 'node_modules', script), ...args]);
}

/** @param {string} name */
export function onPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, isWindows ? `${name}.exe` : name)).find(existsSync);
}
