// Installs what is missing, and says what it installs.

import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { announce, cache, fail, onPath, output, root, run, succeeds } from './shell.mjs';
import { nodeProblem, rustProblem, TOOLS } from './versions.mjs';

const TARGET = 'wasm32-unknown-unknown';
const DEBIAN_RUSTC = '/usr/bin/rustc';
const DEBIAN_RUST = ['rustc-web', 'cargo-web', 'rust-web-src', 'rust-web-llvm'];

/** Stops before anything is installed if Node or Rust is too old. */
export function checkVersions() {
  const problem = nodeProblem(process.versions.node) ?? rustProblem(output('rustc', ['--version']));
  if (problem) fail(problem);
}

export function installNodeModules() {
  const stamp = join(root, 'node_modules/.steplens-lock');
  const lock = createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  // When npm itself runs `prepare` after an install, the packages are there already.
  if (process.env.npm_lifecycle_event !== 'prepare' || !existsSync(join(root, 'node_modules/vite'))) {
    announce('installing the npm packages');
    run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-dry-run', '--no-audit', '--no-fund']);
  }
  writeFileSync(stamp, lock);
}

/** @param {string} name */
function hasDebianPackage(name) {
  return output('dpkg-query', ['--status', name])?.includes('Status: install ok installed') ?? false;
}

/** @param {string[]} packages @param {string} purpose @param {string} [afterwards] a further command for a user without the right to install */
function installDebianPackages(packages, purpose, afterwards = '') {
  const missing = packages.filter((name) => !hasDebianPackage(name));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0) {
    const command = `apt-get update && apt-get install -y ${missing.join(' ')}${afterwards}`;
    fail(
      `${purpose} is missing, and installing it requires root. Run this, then try again:\n\n  sudo sh -c '${command}'\n`,
    );
  }
  announce(`installing ${purpose} from Debian: ${missing.join(' ')}`);
  run('apt-get', ['update', '-qq']);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing], {
    env: { DEBIAN_FRONTEND: 'noninteractive' },
  });
}

function hasWasmTarget() {
  const libraries = output('rustc', ['--print', 'target-libdir', '--target', TARGET]);
  return libraries !== null && existsSync(libraries);
}

/** Debian ships no recent WebAssembly target, but it ships the standard library's source, so Cargo builds one. */
function debianCompiler() {
  const linker = ` && apt-get install -y lld-$(${DEBIAN_RUSTC} -vV | sed -n "s/LLVM version: //p" | cut -d. -f1)`;
  installDebianPackages(DEBIAN_RUST, 'a Rust compiler for WebAssembly', linker);
  const llvm = output(DEBIAN_RUSTC, ['-vV'])?.match(/LLVM version: (\d+)/)?.[1];
  installDebianPackages([`lld-${llvm}`], 'the WebAssembly linker');
  return {
    folders: ['/usr/bin'],
    env: { RUSTC_BOOTSTRAP: '1', CARGO_UNSTABLE_BUILD_STD: 'std,panic_abort', CARGO: '/usr/bin/cargo' },
  };
}

/** @returns {{ folders: string[], env: Record<string, string> }} */
function wasmCompiler() {
  if (hasWasmTarget()) return { folders: [], env: {} };
  if (!DEBIAN_RUST.every(hasDebianPackage) && onPath('rustup')) {
    announce(`installing the Rust target ${TARGET} with rustup`);
    if (succeeds('rustup', ['target', 'add', TARGET]) && hasWasmTarget()) return { folders: [], env: {} };
  }
  if (!onPath('apt-get'))
    fail(`the Rust target ${TARGET} is missing. Run this, then try again:\n\n  rustup target add ${TARGET}\n`);
  return debianCompiler();
}

/**
 * Builds a tool unless that version is in the cache, and returns the folder that holds the program.
 * @param {import('./versions.mjs').CargoTool} tool
 * @param {'debug' | 'release'} [profile] A debug build is ready much sooner, and is fast enough unless it is timed.
 */
export function installCargoTool({ crate, program, version }, profile = 'debug') {
  const folder = join(cache, `${program}-${version}`);
  const bin = join(folder, 'bin');
  if (output(join(bin, program), ['--version']) !== null) return bin;

  announce(`building ${program} ${version} into ${folder}. This takes a few minutes, and happens only once.`);
  const install = ['install', crate, '--version', version, '--bin', program, '--force', '--root', folder];
  if (profile === 'debug') install.push('--debug');
  if (!succeeds('cargo', [...install, '--locked'])) {
    // A registry mirror may lack a version that the tool's lock file names.
    announce(`${program} could not be built with its own lock file. Trying the newest dependencies that fit.`);
    run('cargo', install);
  }
  return bin;
}

/** The environment in which wasm-pack builds the core. @returns {Record<string, string>} */
export function wasmEnvironment() {
  const compiler = wasmCompiler();
  const tools = [installCargoTool(TOOLS.wasmBindgen), installCargoTool(TOOLS.wasmPack)];
  return { ...compiler.env, PATH: [...tools, ...compiler.folders, process.env.PATH].join(delimiter) };
}

export function installLinters() {
  if (output('cargo', ['clippy', '--version']) && output('cargo', ['fmt', '--version'])) return;
  announce('installing clippy and rustfmt with rustup');
  run('rustup', ['component', 'add', 'clippy', 'rustfmt']);
}

/** Whether a program is a snap, or a small script that starts one, as Ubuntu's `chromium-browser` is. @param {string} path */
function isSnap(path) {
  if (path.includes('/snap/bin/') || basename(realpathSync(path)) === 'snap') return true;
  return statSync(path).size < 100_000 && readFileSync(path, 'latin1').includes('/snap/bin/');
}

/**
 * The browser for the tests, or undefined for Playwright's own. Set CHROMIUM to choose one.
 * A snap is never chosen: it has a private /tmp, so the tests cannot see what it downloads.
 */
export function findChromium() {
  const installed = ['chromium', 'chromium-browser', 'google-chrome'].map(onPath);
  return process.env.CHROMIUM ?? installed.find((path) => path !== undefined && !isSnap(path));
}

export function installChromium() {
  if (findChromium()) return;
  if (onPath('apt-get') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'))) {
    installDebianPackages(['chromium', 'fonts-dejavu-core'], 'a browser for the tests');
  } else {
    announce("installing Playwright's Chromium");
    run(process.execPath, [join(root, 'node_modules/@playwright/test/cli.js'), 'install', 'chromium']);
  }
}
