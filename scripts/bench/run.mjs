// npm run bench. docs/performance.md explains its options and has its figures.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { installChromium } from '../setup.mjs';
import { run } from '../shell.mjs';
import { documents, geometry, NAMES, withFaults, writePackage, writeTiled } from './generate.mjs';
import { commandLine, measure, nodeCheck, table } from './measure.mjs';
import { peers } from './peers.mjs';

const text = /** @type {const} */ ({ type: 'string' });
const { values, positionals } = parseArgs({
  options: { only: text, schema: text, geometry: text, documents: text, 'rules-schema': text, 'rules-data': text },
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
  /** @type {[string, (times: number) => string][]} */
  const inputs = [
    ['geometry, 10 and 100 MB', (times) => tiled(`${times}`, geometrySource, 10 * times)],
    ['documents, 10 and 100 MB', (times) => tiled(`${times}`, documentsSource, 10 * times)],
    ['a fault in every instance', (times) => tiled(`${times}`, withFaults(geometrySource), 10 * times)],
    ['sparse names', (times) => tiled(`${times}`, geometrySource, 10 * times, NAMES.sparse)],
    ['shuffled names', (times) => tiled(`${times}`, geometrySource, 10 * times, NAMES.shuffled)],
    ['500 and 5,000 files, four links each', (times) => writePackage(join(scratch, `package-${times}`), 500 * times)],
  ];
  const rows = inputs.map(([title, write]) => {
    const [small, large] = measure([1, 10].map((times) => [commandLine, 'check', '--format', 'json', write(times)]));
    if (!small || !large) return [];
    const ratios = [large.seconds / small.seconds, large.megabytes / small.megabytes].map(
      (ratio) => `${ratio.toFixed(1)} ×`,
    );
    return [title, ...ratios, `${large.seconds.toFixed(2)} s`, `${large.megabytes.toFixed(0)} MB`];
  });
  table(
    'Ten times the input, on the command line',
    ['Input', 'Time', 'Memory', 'CPU time of the larger', 'Its peak memory'],
    rows,
  );
}

/** @param {string} schema @param {string} data */
function rules(schema, data) {
  // It is not a Part 21 file, so this run reads the schema and does nothing else.
  const nothing = join(scratch, 'empty.stp');
  writeFileSync(nothing, '');
  const costs = measure([nothing, data].map((path) => [...nodeCheck, '--schema', schema, path]));
  const titles = [`start Node, and get ${basename(schema)} ready`, `the same, and all its rules on ${basename(data)}`];
  table(
    'Rules, in WebAssembly',
    ['Work', 'CPU time'],
    costs.map(({ seconds }, number) => [titles[number] ?? '', `${seconds.toFixed(2)} s`]),
  );
}

console.log(`\n${cpus()[0]?.model}, ${cpus().length} cores; Node ${process.version}`);
if (wants('peers'))
  peers(given(positionals[0]) ?? tiled('reference', geometrySource, 50), given(values.schema), scratch);
if (wants('scaling')) scaling();
const rulesSchema = given(values['rules-schema']);
const rulesData = given(values['rules-data']);
if (wants('rules') && rulesSchema && rulesData) rules(rulesSchema, rulesData);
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
