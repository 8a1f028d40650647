// `steplens check --format json`, done by the npm package's check(). It is used to test limits and to time
// rules, and the tests compare its output with the native program's.

import { openAsBlob, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { parseArgs } from 'node:util';

/** @type {typeof import('../../www/index.js')} */
const { check } = await import(new URL('../../dist/lib/node.js', import.meta.url).href);

/** The files as a browser's folder picker gives them, because only a File can say that it came in a folder. @param {string} folder */
function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = names
    .filter((name) => statSync(join(folder, name)).isFile())
    .map(async (name) => {
      const file = new File([await openAsBlob(join(folder, name))], basename(name));
      return Object.assign(file, { webkitRelativePath: `top/${name.replaceAll(sep, '/')}` });
    });
  return Promise.all(files);
}

/** @param {string} path */
const withData = (path) => ({ path, data: readFileSync(path) });

/** @param {string} path @param {{ schemas?: string[], profile?: string | undefined }} options */
export async function checkPath(path, { schemas = [], profile }) {
  const input = statSync(path).isDirectory() ? await filesIn(path) : { path: basename(path), file: path };
  return check(input, { schemas: schemas.map(withData), ...(profile && { profile: withData(profile) }) });
}

if (process.argv[1] === import.meta.filename) {
  const { values, positionals } = parseArgs({
    options: { schema: { type: 'string', multiple: true }, profile: { type: 'string' } },
    allowPositionals: true,
  });
  console.log(
    JSON.stringify(await checkPath(positionals[0] ?? '', { schemas: values.schema ?? [], profile: values.profile })),
  );
}
