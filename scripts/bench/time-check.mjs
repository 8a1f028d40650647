// What the benchmark times in Node: a file is read and checked, and nothing else.

import { readFileSync } from 'node:fs';

/** @type {typeof import('../../www/index.js')} */
const { check } = await import(new URL('../../dist/lib/node.js', import.meta.url).href);

const [path = '', way, runs = '1'] = process.argv.slice(2);
const input = way === 'path' ? { path, file: path } : { path, data: readFileSync(path) };
for (let run = 0; run < Number(runs); run++) {
  const report = await check(input);
  if (!report.files[0]?.instances) throw new Error('steplens read nothing');
}
