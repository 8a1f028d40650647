import { spawnSync } from 'node:child_process';
import { checkPath } from '../../scripts/bench/check-in-node.mjs';
import { expect } from './support.js';

/** Checks a path with a native `program` and with the npm package, and expects the same JSON, byte for byte. */
export async function expectSameReport(program, path, schemas = []) {
  const options = ['check', '--format', 'json', ...schemas.flatMap((schema) => ['--schema', schema]), path];
  const native = spawnSync(program, options, { encoding: 'utf8', maxBuffer: 1 << 28 });
  expect(native.error).toBeUndefined();
  const report = await checkPath(path, { schemas });
  expect(`${JSON.stringify(report)}\n`, path).toBe(native.stdout);
  return report;
}
