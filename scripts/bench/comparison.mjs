// What a comparison costs, against checking both sides.

import { commandLine, measure, table, times } from './measure.mjs';

/** @param {string} older @param {string} newer */
export function comparison(older, newer) {
  const check = (/** @type {string} */ path) => [commandLine, 'check', '--format', 'json', path];
  const [one, other, both] = measure([check(older), check(newer), [commandLine, 'diff', older, newer]], 3);
  if (!one || !other || !both) return;
  const checking = one.seconds + other.seconds;
  table(
    'Comparing two files of 50 MB',
    ['Checking both', 'Comparing', 'Against checking', 'Peak memory'],
    [
      [
        `${checking.toFixed(2)} s`,
        `${both.seconds.toFixed(2)} s`,
        times(both.seconds / checking),
        `${both.megabytes.toFixed(0)} MB`,
      ],
    ],
  );
}
