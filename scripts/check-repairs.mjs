// node scripts/check-repairs.mjs SUITE: has stepq, an independent reader, read what a repair writes for each case.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { installCargoTool } from './setup.mjs';
import { fail, output, root } from './shell.mjs';
import { TOOLS } from './versions.mjs';

const suite = resolve(process.argv[2] ?? fail('name the folder of the suite'));
const steplens = process.env.STEPLENS ?? join(root, 'target/release/steplens');
const stepq = process.env.STEPQ ?? join(installCargoTool(TOOLS.stepq, 'release'), 'stepq');
const scratch = mkdtempSync(join(tmpdir(), 'steplens-repairs-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** @param {string} file */
const isReadByStepq = (file) => output(stepq, ['info', file]) !== null;

/** @type {Record<string, { path?: string, fix: { same?: boolean } }>} */
const cases = JSON.parse(readFileSync(join(suite, 'expected.json'), 'utf8'));
const changed = Object.entries(cases).filter(([, { fix }]) => !fix.same);
let readBefore = 0;
for (const [number, [name, { path }]] of changed.entries()) {
  const original = join(suite, path ?? name);
  const repaired = join(scratch, `${number}.stp`);
  // The exit status is 1 if errors are left. If nothing was written, stepq fails.
  output(steplens, ['fix', original, '--output', repaired]);
  if (!isReadByStepq(repaired)) fail(`stepq cannot read the repair of ${name}`);
  if (isReadByStepq(original)) readBefore++;
}
console.log(`stepq reads all ${changed.length} repaired cases. It reads ${readBefore} of them before the repair.`);
