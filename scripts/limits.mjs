// Tries each stated limit from just above it, natively and in WebAssembly, under a cap on memory and
// time. It takes minutes and gigabytes, so it is not part of CI. Linux only.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { commandLine, nodeCheck, table } from './bench/measure.mjs';
import { deflated, zipOf } from './bench/zip.mjs';
import { announce, run } from './shell.mjs';

const CAP_SECONDS = 120;
const CAP_BYTES = 3e9;

await import('./build.mjs');
run('cargo', ['build', '--release', '--locked']);
const scratch = mkdtempSync(join(tmpdir(), 'steplens-limits-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const START =
  "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','2026-03-02T10:15:00',(''),(''),'','','');FILE_SCHEMA(('S'));ENDSEC;DATA;";
/** @param {string} data */
const file = (data) => `${START}${data}ENDSEC;END-ISO-10303-21;`;
/** @param {number} count @param {(number: number) => string} make */
const times = (count, make) => Array.from({ length: count }, (_, number) => make(number + 1)).join('');

/** @param {string} name @param {string | Buffer} content @param {number} [size] */
function saved(name, content, size) {
  writeFileSync(join(scratch, name), content);
  if (size) truncateSync(join(scratch, name), size);
  return join(scratch, name);
}

/** A whole file and then megabytes of spaces, which claims to be tiny. @param {number} megabytes */
function bomb(megabytes) {
  const start = Buffer.from(file(''));
  const spaces = Buffer.alloc(1e6, ' ');
  const [first, block] = [start, spaces].map((bytes) => deflateRawSync(bytes, { finishFlush: constants.Z_FULL_FLUSH }));
  const blocks = Array(megabytes).fill(block);
  return {
    packed: Buffer.concat([first, ...blocks, deflateRawSync('')]),
    size: 1000,
    crc: blocks.reduce((crc) => crc32(spaces, crc), crc32(start)),
  };
}

/** @param {string} declarations @param {string} [data] */
const withSchema = (declarations, data = '#1=A();') => [
  '--schema',
  saved('s.exp', `SCHEMA s; ${declarations} END_SCHEMA;`),
  saved('a.stp', file(data)),
];
/** @param {string} body */
const withRule = (body) =>
  withSchema(`ENTITY a; WHERE f('x'); END_ENTITY; FUNCTION f(s : STRING) : BOOLEAN; ${body} END_FUNCTION;`);

/** @param {string} content */
const xml = (content) =>
  `<Uos xmlns="http://standards.iso.org/iso/ts/10303/-3001/-ed-2/tech/xml-schema/bo_model">${content}</Uos>`;

/** @type {[limit: string, expected: string, args: () => string[]][]} */
const cases = [
  ['file size', '1,500,000,000 bytes', () => [saved('a.stp', START, 1_500_000_001)]],
  ['file size, packed and lying', '1,500,000,000 bytes', () => [saved('a.zip', zipOf([['a.stp', bomb(1500)]]))]],
  [
    'unpacked size',
    '10,000,000,000 bytes',
    () => {
      const member = bomb(1000);
      return [saved('a.zip', zipOf(Array.from({ length: 10 }, (_, number) => [`${number}.stp`, member])))];
    },
  ],
  [
    'archive entries',
    '200,000 entries',
    () => {
      const member = deflated(Buffer.from('x'));
      return [saved('a.zip', zipOf(Array.from({ length: 200_001 }, (_, number) => [`${number}.txt`, member])))];
    },
  ],
  [
    'paths in archives',
    '100,000,000 bytes',
    () => {
      const member = deflated(Buffer.from('x'));
      const path = (/** @type {number} */ number) => `${number}`.padEnd(50_000, 'x');
      return [saved('a.zip', zipOf(Array.from({ length: 2001 }, (_, number) => [path(number), member])))];
    },
  ],
  // An empty Zstandard frame that asks for a window of 288 MiB.
  ['dictionary size', 'needs a dictionary', () => [saved('a.stp.zst', Buffer.from('28b52ffd0091010000', 'hex'))]],
  [
    'archive nesting',
    'more than 8 deep',
    () => [
      saved(
        'a.zip',
        Array(9)
          .fill(0)
          .reduce((inner) => zipOf([['a.zip', inner]]), Buffer.from(file(''))),
      ),
    ],
  ],
  ['list depth', 'more than 64 deep', () => [saved('a.stp', file(`#1=A(${'('.repeat(65)}${')'.repeat(65)});`))]],
  ['values in a record', '50,000,000 values', () => [saved('a.stp', file(`#1=A(${'1,'.repeat(50_000_000)}1);`))]],
  ['entities in an instance', '256 entities', () => [saved('a.stp', file(`#1=(${'A()'.repeat(257)});`))]],
  [
    'kinds of entity',
    '20,000 kinds',
    () => [saved('a.stp', file(times(20_001, (number) => `#${number}=E${number}();`)))],
  ],
  ['instance name', 'larger than #18446744073709551615', () => [saved('a.stp', file('#18446744073709551616=A();'))]],
  ['recovery', 'limit for recovery', () => [saved('a.stp', file('#1=A(/*);\n'.repeat(1_000_000)))]],
  ['XML depth', 'more than 256 deep', () => [saved('a.stpx', xml('<a>'.repeat(256)))]],
  ['XML elements', '50,000,000 elements', () => [saved('a.stpx', xml('<a/>'.repeat(50_000_000)))]],
  [
    'XML attributes',
    '1,000 attributes',
    () => [saved('a.stpx', xml(`<a${times(1001, (number) => ` a${number}=""`)}/>`))],
  ],
  ['XML names', '20,000 names', () => [saved('a.stpx', xml(times(20_001, (number) => `<a${number}/>`)))]],
  ['XML start', '1,000,000 bytes', () => [saved('a.stpx', `<!--${' '.repeat(1_000_000)}-->${xml('')}`)]],
  [
    'reading the graph',
    '100,000,000 bytes and 20 times',
    () => {
      const files = times(4000, (number) => `#${number}=DOCUMENT_FILE('a','',$,$,'',$);`);
      const all = times(4000, (number) => `,#${number}`).slice(1);
      const location = `#9000=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('${'x'.repeat(14_000)}',$,$,(${all}));`;
      return [saved('a.stp', file(files + location))];
    },
  ],
  [
    'profile size',
    '1,000,000 bytes',
    () => ['--profile', saved('p.toml', '#'.repeat(1_000_001)), saved('a.stp', file(''))],
  ],
  [
    'schema size',
    '50,000,000 bytes',
    () => ['--schema', saved('s.exp', 'SCHEMA s;', 50_000_001), saved('a.stp', file(''))],
  ],
  [
    'schema declarations',
    '20,000 entities and types',
    () => withSchema(times(20_001, (number) => `ENTITY e${number}; END_ENTITY;`)),
  ],
  [
    'EXPRESS nesting',
    'more than 200 deep',
    () => withSchema(`ENTITY a; WHERE ${'('.repeat(200)}TRUE${')'.repeat(200)}; END_ENTITY;`),
  ],
  ['rule steps', 'steps', () => withRule('REPEAT WHILE TRUE; END_REPEAT;')],
  ['rule depth', 'depth limit', () => withRule('RETURN (f(s));')],
  ['rule value size', 'size limit', () => withRule('REPEAT WHILE TRUE; s := s + s; END_REPEAT;')],
];

/** @param {string[]} command @param {string} expected */
function attempt(command, expected) {
  const capped = ['-f', '\nused %e %M', 'timeout', String(CAP_SECONDS), 'prlimit', `--data=${CAP_BYTES}`, ...command];
  const { stdout, stderr } = spawnSync('/usr/bin/time', capped, { encoding: 'utf8', maxBuffer: 1 << 28 });
  const [, seconds, kibibytes] = /used (\S+) (\d+)\n$/.exec(stderr) ?? [];
  if ((stdout + stderr).includes(expected)) return `${seconds} s, ${(Number(kibibytes) / 976.6).toFixed(0)} MB`;
  process.exitCode = 1;
  return `NOT REFUSED: ${(stderr + stdout).slice(0, 300).replaceAll('\n', ' ')}`;
}

const rows = cases.map(([limit, expected, make]) => {
  announce(`trying the limit on ${limit}`);
  const args = make();
  return [limit, attempt([commandLine, 'check', ...args], expected), attempt([...nodeCheck, ...args], expected)];
});
table(
  'Wall time and peak memory until the refusal',
  ['Just above the limit on', 'Native', 'WebAssembly in Node'],
  rows,
);
