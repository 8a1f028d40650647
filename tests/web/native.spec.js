// The command line and WebAssembly must give the same report. `cargo test` or `cargo build` makes the program.

import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { geometry, withFaults, writePackage } from '../../scripts/bench/generate.mjs';
import { zipOf } from '../../scripts/bench/zip.mjs';
import { root } from '../../scripts/shell.mjs';
import { expectSameReport } from './native.js';
import { expect, filesBelow, sample, stepFile, test, VALVE } from './support.js';

const PROGRAM = resolve(root, process.env.CARGO_TARGET_DIR ?? 'target', 'debug/steplens');

for (const folder of ['samples', 'tests/fixtures', '.fuzz/seeds']) {
  test(`WebAssembly and native agree on everything in ${folder}`, async () => {
    const names = readdirSync(join(root, folder));
    expect(names).not.toEqual([]);
    for (const name of ['.', ...names]) await expectSameReport(PROGRAM, join(root, folder, name));
  });
}

test('WebAssembly and native agree on encodings, archives, damage and many files', async ({ save }, { outputDir }) => {
  const gearbox = sample('gearbox');
  const archive = zipOf(filesBelow(gearbox).map((name) => [name, readFileSync(join(gearbox, name))]));
  const inputs = {
    'utf-16.stp': Buffer.from(`\ufeff${VALVE}`, 'utf16le'),
    'latin-1.stp': Buffer.from(VALVE.replace('ball valve', 'Größe für Kugelhähne'), 'latin1'),
    'crlf.stp': VALVE.replaceAll('\n', '\r\n'),
    'cut-off.stp': VALVE.slice(0, 3000),
    'geometry.stpZ': gzipSync(geometry()),
    'faults.stp': withFaults(geometry()),
    'gearbox.zip': archive,
    'nested.zip': zipOf([['inner.zip', archive]]),
    'cut-off.zip': archive.subarray(0, 1500),
  };
  for (const [name, content] of Object.entries(inputs)) await expectSameReport(PROGRAM, save(name, content));
  await expectSameReport(PROGRAM, writePackage(join(outputDir, 'many'), 100));
});

test('WebAssembly and native agree on rules that compute with real numbers', async ({ save }) => {
  const schema = `SCHEMA nuts; ENTITY nut; pitch : REAL;
    WHERE wr1 : SIN(pitch) ** 2 + COS(pitch) ** 2 = 1.0; wr2 : EXP(LOG(pitch)) = pitch; END_ENTITY; END_SCHEMA;`;
  const nuts = Array.from({ length: 90 }, (_, number) => `#${number + 1}=NUT(${number}.37);`);
  const path = save('nuts.stp', stepFile('NUTS', nuts.join('\n')));
  const report = await expectSameReport(PROGRAM, path, [save('nuts.exp', schema)]);
  expect(report.files[0].checks.rules).toBe('done');
});
