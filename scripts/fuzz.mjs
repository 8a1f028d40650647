// node scripts/fuzz.mjs TARGET [SECONDS]: fuzzes one of the targets in .fuzz. It is not part of CI.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipOf } from './bench/zip.mjs';
import { checkVersions, installCargoTool } from './setup.mjs';
import { fail, root, run } from './shell.mjs';
import { TOOLS } from './versions.mjs';

/** @param {string} path */
const read = (path) => readFileSync(join(root, path));

const top = read('samples/gearbox/gearbox.stp');
const part21 = [read('samples/valve.stp'), read('samples/bracket-faulty.stp'), read('.fuzz/seeds/edition-3.stp'), top];
const xml = [read('tests/fixtures/winch.stpx'), read('tests/fixtures/crane.stpx')];
const fixable = read('.fuzz/seeds/fixable.stp');
const archive = zipOf([
  ['top.stp', top],
  ['parts/shaft.stpZ', gzipSync(read('samples/gearbox/parts/shaft.stp'))],
]);
/** @type {Record<string, Buffer[]>} */
const seeds = {
  archive: [
    archive,
    ...readdirSync(join(root, '.fuzz/seeds/archives')).map((name) => read(`.fuzz/seeds/archives/${name}`)),
  ],
  profile: [read('examples/goods-inward.toml'), read('tests/released/profile-format-1.toml')],
  part21,
  xml,
  fix: [...part21, fixable, Buffer.from(`\ufeff${fixable}`, 'utf16le'), Buffer.from(`${fixable}`, 'latin1')],
  express: [read('tests/fixtures/workshop.exp'), read('tests/fixtures/evaluation.exp')],
  evaluator: [read('.fuzz/seeds/evaluator.txt')],
  pipeline: [
    ...part21,
    ...xml,
    archive,
    zipOf([
      ['inner.zip', archive],
      ['a.pdf', Buffer.from('%PDF')],
    ]),
    Buffer.from(`\ufeff${top}`, 'utf16le'),
  ],
};

const [target = '', seconds = '600'] = process.argv.slice(2);
const corpus = join(root, '.fuzz/corpus', target);
const own = seeds[target] ?? fail(`name a target: ${Object.keys(seeds).join(', ')}`);
mkdirSync(corpus, { recursive: true });
for (const [number, seed] of own.entries()) writeFileSync(join(corpus, `seed-${number}`), seed);

// The native crate has no unsafe code, so it needs no sanitizer, and therefore no nightly compiler.
const options = [
  '--fuzz-dir',
  '.fuzz',
  '--sanitizer',
  'none',
  '--codegen-units',
  '8',
  '--debug-assertions',
  '--release',
];
checkVersions();
const PATH = [installCargoTool(TOOLS.cargoFuzz), process.env.PATH].join(delimiter);
run('cargo', ['fuzz', 'run', ...options, target, '--', `-max_total_time=${seconds}`, '-timeout=10', '-max_len=8192'], {
  env: { PATH },
});
