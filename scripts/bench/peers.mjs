// steplens beside two other readers. They are installed into the tool cache, not into the project.

import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installCargoTool } from '../setup.mjs';
import { announce, cache, run } from '../shell.mjs';
import { TOOLS } from '../versions.mjs';
import { commandLine, measure, table, timeCheck, times } from './measure.mjs';
import { warmSeconds } from './warm.mjs';

const WEB_IFC = '0.0.81';

const OPEN_MODEL = `
import { readFileSync } from 'node:fs';
import { IfcAPI } from 'web-ifc';
import { runOnceOrWarm } from '${new URL('./warm.mjs', import.meta.url)}';
const api = new IfcAPI();
await api.Init();
const bytes = readFileSync(process.argv[2]);
let model;
await runOnceOrWarm(() => {
  if (model !== undefined) api.CloseModel(model);
  model = api.OpenModel(bytes);
  if (api.GetMaxExpressID(model) < 1) throw new Error('web-ifc read nothing');
});`;

/** @param {string | undefined} schema stepq has none built in */
export const stepqLint = (schema) => [
  join(installCargoTool(TOOLS.stepq, 'release'), 'stepq'),
  'lint',
  ...(schema ? ['--schema', schema] : []),
];

function webIfc() {
  const folder = join(cache, 'bench', `web-ifc-${WEB_IFC}`);
  if (!existsSync(join(folder, 'node_modules/web-ifc'))) {
    announce(`installing web-ifc ${WEB_IFC} into ${folder}`);
    mkdirSync(folder, { recursive: true });
    run('npm', ['install', '--prefix', folder, '--no-audit', '--no-fund', `web-ifc@${WEB_IFC}`], { cwd: folder });
  }
  writeFileSync(join(folder, 'open.mjs'), OPEN_MODEL);
  return [process.execPath, join(folder, 'open.mjs')];
}

/** @param {string} file @param {string | undefined} schema for stepq, which has none built in @param {string} scratch */
export function peers(file, schema, scratch) {
  // web-ifc opens only files whose header names an IFC schema.
  const bytes = readFileSync(file);
  const asIfc = join(scratch, 'renamed.ifc');
  const head = bytes
    .subarray(0, 65_536)
    .toString('latin1')
    .replace(/FILE_SCHEMA\s*\(.*?\)\s*;/s, "FILE_SCHEMA(('IFC4'));");
  writeFileSync(asIfc, Buffer.concat([Buffer.from(head, 'latin1'), bytes.subarray(65_536)]));

  /** @type {[title: string, command: string[], peer?: number][]} */
  const readers = [
    [`stepq ${TOOLS.stepq.version} lint${schema ? ' --schema' : ', with no schema'}`, [...stepqLint(schema), file]],
    ['steplens check', [commandLine, 'check', '--format', 'json', file], 0],
    [`web-ifc ${WEB_IFC} OpenModel`, [...webIfc(), asIfc]],
    ['check() in Node, given bytes', [...timeCheck, file, 'bytes'], 2],
    ['check() in Node, given the path', [...timeCheck, file, 'path'], 2],
  ];
  const costs = measure(readers.map(([, command]) => command));
  const size = statSync(file).size / 1e6;
  const rows = costs.map(({ seconds, megabytes }, number) => {
    const [title = '', , peer] = readers[number] ?? [];
    const ratio = peer === undefined ? '' : times((costs[peer]?.seconds ?? Number.NaN) / seconds);
    return [
      title,
      `${seconds.toFixed(2)} s`,
      `${(size / seconds).toFixed(0)} MB/s`,
      ratio,
      `${megabytes.toFixed(0)} MB`,
      `${(megabytes / size).toFixed(2)} ×`,
    ];
  });
  table(
    `Beside the peers, on ${size.toFixed(0)} MB`,
    ['Reader', 'CPU time', 'Speed', 'Against its peer', 'Peak memory', 'Of the file'],
    rows,
  );

  const [theirs = Number.NaN, ours = Number.NaN] = warmSeconds([
    [...webIfc(), asIfc],
    [...timeCheck, file, 'bytes'],
  ]);
  table(
    'The same in WebAssembly, both warm',
    ['web-ifc', 'check()', 'Against its peer'],
    [[`${theirs.toFixed(2)} s`, `${ours.toFixed(2)} s`, times(theirs / ours)]],
  );
}

/**
 * A file that is all documents and no geometry. stepq checks the schema only if it is given the one that the file names.
 * @param {string} file @param {string | undefined} schema
 */
export function documentsBesideStepq(file, schema) {
  /** @type {[title: string, command: string[]][]} */
  const readers = [
    ['steplens check', [commandLine, 'check', '--format', 'json', file]],
    ['stepq lint, with no schema', [...stepqLint(undefined), file]],
  ];
  if (schema) readers.push(['stepq lint --schema', [...stepqLint(schema), file]]);
  const costs = measure(readers.map(([, command]) => command));
  const size = statSync(file).size / 1e6;
  table(
    `Documents, ${size.toFixed(0)} MB`,
    ['Reader', 'CPU time', "Of steplens's", 'Peak memory', 'Of the file'],
    costs.map(({ seconds, megabytes }, number) => [
      readers[number]?.[0] ?? '',
      `${seconds.toFixed(2)} s`,
      times(seconds / (costs[0]?.seconds ?? Number.NaN)),
      `${megabytes.toFixed(0)} MB`,
      times(megabytes / size),
    ]),
  );
}
