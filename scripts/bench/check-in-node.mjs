// `steplens check --format json`, done by the npm package's check(). It is used to test limits and to time
// rules, and the tests compare its output with the native program's.

import { openAsBlob, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { parseArgs } from 'node:util';

/** @type {typeof import('../../www/index.js')} */
const { check } = await import(new URL('../../dist/lib/node.js', import.meta.url).href);

/** @param {string} path @param {string} name */
async function fileAt(path, name) {
  return Object.assign(
    new File([await openAsBlob(path)], basename(path)),
    name === basename(path) ? {} : { webkitRelativePath: name },
  );
}

/** @param {string} path @param {{ schemas?: string[] }} options */
export async function checkPath(path, { schemas = [] }) {
  const below = statSync(path).isDirectory()
    ? readdirSync(path, { recursive: true, encoding: 'utf8' }).map((name) => join(path, name))
    : undefined;
  const files = below
    ?.filter((file) => statSync(file).isFile())
    .map((file) => fileAt(file, join('top', relative(path, file))));
  const input = await Promise.all(files ?? [fileAt(path, basename(path))]);
  return check(input, { schemas: schemas.map((schema) => ({ path: schema, data: readFileSync(schema) })) });
}

if (process.argv[1] === import.meta.filename) {
  const { values, positionals } = parseArgs({
    options: { schema: { type: 'string', multiple: true } },
    allowPositionals: true,
  });
  console.log(JSON.stringify(await checkPath(positionals[0] ?? '', { schemas: values.schema ?? [] })));
}
