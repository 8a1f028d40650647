// What the benchmark times in Node: a file is read and checked, and nothing else.

import { openAsBlob, readFileSync } from 'node:fs';

/** @type {typeof import('../../www/index.js')} */
const { check } = await import(new URL('../../dist/lib/node.js', import.meta.url).href);

const [path = '', way] = process.argv.slice(2);
const data = way === 'blob' ? await openAsBlob(path) : readFileSync(path);
const report = await check({ path, data }, way === 'signal' ? { signal: new AbortController().signal } : {});
if (!report.files[0]?.instances) throw new Error('steplens read nothing');
