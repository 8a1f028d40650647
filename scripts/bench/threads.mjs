// What a second core gains on a delivery of many files.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandLine, measure, table, times } from './measure.mjs';

const FILES = 340;

/** @param {string} source the text of each file @param {string} folder */
export function threads(source, folder) {
  mkdirSync(folder);
  for (let number = 0; number < FILES; number++) writeFileSync(join(folder, `part-${number}.stp`), source, 'latin1');
  const jobs = ['1', '2'];
  const costs = measure(jobs.map((count) => [commandLine, 'check', '--format', 'json', '--jobs', count, folder]));
  const rows = costs.map(({ wallSeconds, megabytes }, number) => [
    jobs[number] ?? '',
    `${wallSeconds.toFixed(2)} s`,
    times((costs[0]?.wallSeconds ?? Number.NaN) / wallSeconds),
    `${megabytes.toFixed(0)} MB`,
  ]);
  table(`A delivery of ${FILES} files`, ['--jobs', 'Wall time', 'Against one', 'Peak memory'], rows);
}
