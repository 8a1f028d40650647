// steplens beside two other readers. They are installed into the tool cache, not into the project.

import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installCargoTool } from '../setup.mjs';
import { announce, cache, run } from '../shell.mjs';
import { TOOLS } from '../versions.mjs';
import { commandLine, measure, table, timeCheck } from './measure.mjs';

const WEB_IFC = '0.0.81';

const OPEN_MODEL = `
const api = new (require('web-ifc').IfcAPI)();
api.Init().then(() => {
  const model = api.OpenModel(require('node:fs').readFileSync(process.argv[2]));
  if (api.GetMaxExpressID(model) < 1) throw new Error('web-ifc read nothing');
});`;

function webIfc() {
  const folder = join(cache, 'bench', `web-ifc-${WEB_IFC}`);
  if (!existsSync(join(folder, 'node_modules/web-ifc'))) {
    announce(`installing web-ifc ${WEB_IFC} into ${folder}`);
    mkdirSync(folder, { recursive: true });
    run('npm', ['install', '--prefix', folder, '--no-audit', '--no-fund', `web-ifc@${WEB_IFC}`], { cwd: folder });
  }
  writeFileSync(join(folder, 'open.cjs'), OPEN_MODEL);
  return [process.execPath, join(folder, 'open.cjs')];
}

/** @param {string} file @param {string | undefined} schema for stepq, which has none built in @param {string} scratch */
export function peers(file, schema, scratch) {
  const stepq = join(installCargoTool(TOOLS.stepq, 'release'), 'stepq');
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
    [
      `stepq ${TOOLS.stepq.version} lint${schema ? ' --schema' : ', with no schema'}`,
      [stepq, 'lint', ...(schema ? ['--schema', schema] : []), file],
    ],
    ['steplens check', [commandLine, 'check', '--format', 'json', file], 0],
    [`web-ifc ${WEB_IFC} OpenModel`, [...webIfc(), asIfc]],
    ['check() in Node, given bytes', [...timeCheck, file], 2],
    ['the same with a signal, so in a worker', [...timeCheck, file, 'signal'], 2],
    ['given a Blob of the file, in a worker', [...timeCheck, file, 'blob'], 2],
  ];
  const costs = measure(readers.map(([, command]) => command));
  const size = statSync(file).size / 1e6;
  const rows = costs.map(({ seconds, megabytes }, number) => {
    const [title = '', , peer] = readers[number] ?? [];
    const ratio = peer === undefined ? '' : `${((costs[peer]?.seconds ?? Number.NaN) / seconds).toFixed(1)} ×`;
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
}
