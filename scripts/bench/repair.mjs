// What a repair costs beside a check.

import { commandLine, measure, table, times } from './measure.mjs';

/** Writes every keyword of a record in lower case, and `$` for each empty name. @param {string} text */
export const withFixableFaults = (text) =>
  text.replace(/^(#\d+ ?= ?\(? ?)(\w+\()('')?/gm, (_, name, keyword, empty) => {
    return `${name}${keyword.toLowerCase()}${empty ? '$' : ''}`;
  });

/** @param {string} file has a fault that can be fixed in every record */
export function repair(file) {
  // The output must not exist, and each command runs several times.
  const fix = ['sh', '-c', 'rm -f "$1.fixed" && exec "$0" fix "$1" --output "$1.fixed"', commandLine, file];
  const costs = measure([[commandLine, 'check', file], fix], 3);
  const rows = costs.map(({ seconds, megabytes }, number) => [
    number === 0 ? 'check' : 'fix',
    `${seconds.toFixed(2)} s`,
    times(seconds / (costs[0]?.seconds ?? Number.NaN)),
    `${megabytes.toFixed(0)} MB`,
  ]);
  table('200 MB with a fault in every record', ['Command', 'CPU time', "Of the check's", 'Peak memory'], rows);
}
