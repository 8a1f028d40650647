import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findChromium } from '../../scripts/setup.mjs';
import { output, root } from '../../scripts/shell.mjs';
import { isAtLeast, nodeProblem, RUST, RUST_FOR_CRATE, rustProblem } from '../../scripts/versions.mjs';

test.each(['20.19.0', '20.20.2', '22.12.0', '24.0.0', '100.1.0'])('Node %s is accepted', (version) => {
  expect(nodeProblem(version)).toBeNull();
});

test.each(['18.20.4', '20.9.0', '21.7.3', '22.11.0', '23.11.0'])('Node %s is refused by name', (version) => {
  expect(nodeProblem(version)).toContain(`this is Node ${version}`);
});

test('a missing or old Rust is refused with the version to install', () => {
  expect(rustProblem(null)).toContain(`Install ${RUST} or later`);
  expect(rustProblem('rustc 1.90.0 (1159e78c4 2025-09-14)')).toContain(`needs ${RUST} or later`);
  expect(rustProblem(`rustc ${RUST}.0`)).toBeNull();
  expect(rustProblem('rustc 1.200.0-nightly')).toBeNull();
});

test('no locked crate needs a newer Rust than Cargo.toml states', { timeout: 300_000 }, () => {
  const { packages } = JSON.parse(output('cargo', ['metadata', '--locked', '--all-features', '--format-version', '1']));
  const tooNew = packages.filter((crate) => !isAtLeast(`${RUST_FOR_CRATE}.0`, crate.rust_version ?? '1'));
  expect(tooNew.map((crate) => `${crate.name} needs ${crate.rust_version}`)).toEqual([]);
});

test('the contributor guide states the Rust versions that the scripts check', () => {
  const guide = readFileSync(join(root, 'CONTRIBUTING.md'), 'utf8');
  expect(guide).toContain(`Rust](https://rustup.rs) ${RUST} or later`);
  expect(guide).toContain(`build with Rust ${RUST_FOR_CRATE}`);
});

test.skipIf(process.platform === 'win32')('a Chromium that is a snap is not chosen', () => {
  const folder = mkdtempSync(join(tmpdir(), 'steplens-path-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const bin = join(folder, 'bin');
  mkdirSync(bin);
  vi.stubEnv('PATH', [bin, folder].join(delimiter));
  vi.stubEnv('CHROMIUM', undefined);

  writeFileSync(join(folder, 'snap'), '');
  symlinkSync(join(folder, 'snap'), join(bin, 'chromium'));
  writeFileSync(join(bin, 'chromium-browser'), '#!/bin/sh\nexec /snap/bin/chromium "$@"\n');
  expect(findChromium()).toBeUndefined();

  writeFileSync(join(bin, 'google-chrome'), '#!/bin/sh\nexec /opt/google/chrome/chrome "$@"\n');
  expect(findChromium()).toBe(join(bin, 'google-chrome'));
});
