// AP242 XML. No other open reader checks it, so there is no peer.

import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { commandLine, measure, table, times } from './measure.mjs';

/** @param {string[]} files */
export function xml(files) {
  const costs = measure(
    files.map((file) => [commandLine, 'check', '--format', 'json', file]),
    3,
  );
  const rows = costs.map(({ seconds, megabytes }, number) => {
    const file = files[number] ?? '';
    const ofTheFile = times(megabytes / (statSync(file).size / 1e6));
    return [basename(file), `${seconds.toFixed(2)} s`, `${megabytes.toFixed(0)} MB`, ofTheFile];
  });
  table('AP242 XML, tiled to 100 MB', ['Input', 'CPU time', 'Peak memory', 'Of the file'], rows);
}
