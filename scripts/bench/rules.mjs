// What the rules of a schema file cost.

import { basename } from 'node:path';
import { commandLine, measure, nodeCheck, table, times } from './measure.mjs';
import { stepqLint } from './peers.mjs';

/** @param {string} schema @param {string} small @param {string} large ten times `small` */
export function rules(schema, small, large) {
  const check = [commandLine, 'check', '--format', 'json', '--schema', schema];
  const commands = [
    [...stepqLint(schema), small],
    [...check, small],
    [...check, large],
    [...nodeCheck, '--schema', schema, small],
  ];
  const titles = [
    'stepq lint, which has no rules, on 5 MB',
    'steplens on 5 MB',
    'steplens on 50 MB',
    'check() in Node on 5 MB',
  ];
  const costs = measure(commands, 3);
  const [stepq = Number.NaN, ours = Number.NaN] = costs.map(({ seconds }) => seconds);
  const rows = costs.map(({ seconds, megabytes }, number) => [
    titles[number] ?? '',
    `${seconds.toFixed(2)} s`,
    times(seconds / stepq),
    times(seconds / ours),
    `${megabytes.toFixed(0)} MB`,
  ]);
  table(`All rules of ${basename(schema)}`, ['Work', 'CPU time', "Of stepq's", 'Of ours on 5 MB', 'Peak memory'], rows);
}
