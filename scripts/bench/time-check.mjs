// What the benchmark times in Node: a file is read and checked, and nothing else.

import { readFileSync } from 'node:fs';
import { runOnceOrWarm } from './warm.mjs';

/** @type {typeof import('../../www/index.js')} */
const { check } = await import(new URL('../../dist/lib/node.js', import.meta.url).href);

const [path = '', way] = process.argv.slice(2);
const input = way === 'path' ? { path, file: path } : { path, data: readFileSync(path) };
await runOnceOrWarm(async () => {
  const report = await check(input);
  if (!report.files[0]?.instances) throw new Error('steplens read nothing');
});
