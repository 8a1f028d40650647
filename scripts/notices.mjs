// The licences of the code that is built into the page.

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fail, output, root } from './shell.mjs';

/** @typedef {{ name: string, version: string, license: string, folder: string }} Component */

const BUNDLED = ['lit', '@lit/task', '@lit-labs/virtualizer', 'comlink', '@dagrejs/dagre', 'd3-zoom', 'd3-selection'];

/** @returns {Component[]} */
function crates() {
  const selection = ['--locked', '--no-default-features', '--features', 'wasm'];
  const tree = output('cargo', [
    'tree',
    ...selection,
    '--target',
    'wasm32-unknown-unknown',
    '--edges',
    'normal,no-proc-macro',
    '--prefix',
    'none',
  ]);
  const metadata = output('cargo', [
    'metadata',
    ...selection,
    '--filter-platform',
    'wasm32-unknown-unknown',
    '--format-version',
    '1',
  ]);
  if (!tree || !metadata) fail('cargo could not list the crates for the third-party notices.');
  const used = new Set(
    tree
      .split('\n')
      .slice(1)
      .map((line) => line.split(' ', 2).join(' ')),
  );
  /** @type {(Component & { manifest_path: string })[]} */
  const packages = JSON.parse(metadata).packages;
  return packages
    .filter(({ name, version }) => used.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, folder: dirname(crate.manifest_path) }));
}

/** @returns {Component[]} */
function packages() {
  const names = new Set(BUNDLED);
  const found = [];
  for (const name of names) {
    const folder = join(root, 'node_modules', name);
    const { version, license, dependencies = {} } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    for (const dependency of Object.keys(dependencies)) if (!dependency.startsWith('@types/')) names.add(dependency);
    found.push({ name, version, license, folder });
  }
  return found;
}

/** Where a component may be used under the MIT licence, only that text is given. @param {Component} component */
function licenceText({ folder, license }) {
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copyright|notice)/i.test(name));
  const hasMitLicence = files.some((name) => /mit/i.test(name));
  const texts = files
    .filter((name) => !(hasMitLicence && /apache/i.test(name)))
    .map((name) => readFileSync(join(folder, name), 'utf8').trim());
  return texts.join('\n\n').replaceAll('\r\n', '\n') || `Licensed under ${license}.`;
}

export function notices() {
  /** @type {Map<string, string[]>} */
  const byText = new Map();
  for (const component of [...crates(), ...packages()]) {
    const text = licenceText(component);
    byText.set(text, [...(byText.get(text) ?? []), `${component.name} ${component.version} (${component.license})`]);
  }
  const sections = [...byText].map(([text, names]) => `${names.join('\n')}\n\n${text}`);
  const start = `steplens\n\n${readFileSync(join(root, 'LICENSE'), 'utf8')}\nIt includes the Rust standard library (MIT OR Apache-2.0) and the following.`;
  return `${[start, ...sections].join(`\n\n${'='.repeat(78)}\n`)}\n`;
}
