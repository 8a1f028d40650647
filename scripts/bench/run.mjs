// npm run bench. docs/performance.md explains its options and has its figures.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { installChromium } from '../setup.mjs';
import { run } from '../shell.mjs';
import { comparison } from './comparison.mjs';
import {
  documents,
  geometry,
  NAMES,
  withFaults,
  writePackage,
  writeTiled,
  writeTiledXml,
  xmlAssembly,
} from './generate.mjs';
import { commandLine, measure, table, times } from './measure.mjs';
import { documentsBesideStepq, peers } from './peers.mjs';
import { repair, withFixableFaults } from './repair.mjs';
import { rules } from './rules.mjs';
import { threads } from './threads.mjs';
import { xml } from './xml.mjs';

const text = /** @type {const} */ ({ type: 'string' });
const { values, positionals } = parseArgs({
  options: {
    only: text,
    schema: text,
    geometry: text,
    documents: text,
    'documents-schema': text,
    xml: { ...text, multiple: true },
  },
  allowPositionals: true,
});
/** npm runs this in the checkout, wherever it was called. @param {string | undefined} path */
const given = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);
/** @param {string | undefined} path @param {() => string} own */
const sourceOf = (path, own) => (path ? readFileSync(given(path) ?? '', 'latin1') : own());
/** @param {string} part */
const wants = (part) => (values.only ?? part).split(',').includes(part);

await import('../build.mjs');
run('cargo', ['build', '--release', '--locked']);
const scratch = mkdtempSync(join(tmpdir(), 'steplens-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const geometrySource = sourceOf(values.geometry, geometry);
const documentsSource = sourceOf(values.documents, documents);
/** @param {string} name @param {string} source @param {number} megabytes @param {(name: number) => number} [rename] */
const tiled = (name, source, megabytes, rename) => writeTiled(join(scratch, `${name}.stp`), source, megabytes, rename);

function scaling() {
  /** @type {[string, (factor: number) => string][]} */
  const inputs = [
    ['geometry, 10 and 100 MB', (factor) => tiled(`${factor}`, geometrySource, 10 * factor)],
    ['documents, 10 and 100 MB', (factor) => tiled(`${factor}`, documentsSource, 10 * factor)],
    ['a fault in every instance', (factor) => tiled(`${factor}`, withFaults(geometrySource), 10 * factor)],
    ['sparse names', (factor) => tiled(`${factor}`, geometrySource, 10 * factor, NAMES.sparse)],
    ['shuffled names', (factor) => tiled(`${factor}`, geometrySource, 10 * factor, NAMES.shuffled)],
    [
      '500 and 5,000 files, four links each',
      (factor) => writePackage(join(scratch, `package-${factor}`), 500 * factor),
    ],
  ];
  const rows = inputs.map(([title, write]) => {
    const [small, large] = measure([1, 10].map((factor) => [commandLine, 'check', '--format', 'json', write(factor)]));
    if (!small || !large) return [];
    const ratios = [large.seconds / small.seconds, large.megabytes / small.megabytes].map(times);
    return [title, ...ratios, `${large.seconds.toFixed(2)} s`, `${large.megabytes.toFixed(0)} MB`];
  });
  table(
    'Ten times the input, on the command line',
    ['Input', 'Time', 'Memory', 'CPU time of the larger', 'Its peak memory'],
    rows,
  );
}

console.log(`\n${cpus()[0]?.model}, ${cpus().length} cores; Node ${process.version}`);
const schema = given(values.schema);
if (wants('peers')) peers(given(positionals[0]) ?? tiled('reference', geometrySource, 50), schema, scratch);
if (wants('documents'))
  documentsBesideStepq(tiled('documents', documentsSource, 50), given(values['documents-schema']));
if (wants('xml')) {
  const sources = values.xml?.map((path) => ({ name: basename(path), text: sourceOf(path, xmlAssembly) }));
  const own = [{ name: 'winch.stpx', text: xmlAssembly() }];
  xml((sources ?? own).map(({ name, text }) => writeTiledXml(join(scratch, name), text, 100)));
}
if (wants('threads')) threads(geometrySource, join(scratch, 'delivery'));
if (wants('repair')) repair(tiled('fixable', withFixableFaults(geometrySource), 200));
if (wants('comparison'))
  comparison(
    tiled('older', geometrySource, 50),
    tiled('newer', geometrySource, 50, (name) => name + 7),
  );
if (wants('scaling')) scaling();
if (wants('rules') && schema) rules(schema, tiled('small', geometrySource, 5), tiled('large', geometrySource, 50));
if (wants('browser')) {
  installChromium();
  const files = [
    tiled('documents, 10 MB', documentsSource, 10),
    tiled('geometry, 200 MB', geometrySource, 200),
    tiled('one line, 200 MB', geometrySource.replace(/[\r\n]/g, ''), 200),
    tiled('geometry, 1 GB', geometrySource, 1000),
  ];
  await (await import('./browser.mjs')).inBrowser(files);
}
