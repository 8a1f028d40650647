import { expect, test } from 'vitest';
import { repairedName } from '../../www/core/repaired.js';
import { lineParts } from '../../www/rows/repair.js';

test.each([
  ['parts/a.b.STEP', 'file', 'IS', 'a.b-repaired.STEP'],
  ['a', 'file', 'IS', 'a-repaired'],
  ['a.stp.gz', 'file', '\x1f\x8b', 'a-repaired.stp.gz'],
  ['a.stpZ', 'file', 'PK', 'a-repaired.stpZ'],
  ['a.stp.zst', 'file', 'IS', 'a-repaired.stp'],
  ['a.7z', 'file', 'PK', 'a-repaired.zip'],
  ['order.tar.gz', 'zip', 'PK', 'order-repaired.zip'],
  ['order.zip.001', 'zip', 'PK', 'order-repaired.zip'],
  ['order 2026.001', 'zip', 'PK', 'order 2026.001-repaired.zip'],
])('the copy of %s has a name that fits its content', (given, form, start, name) => {
  expect(repairedName(given, form, start)).toBe(name);
});

test.each([
  ['(1E5,2.)', '(1.E5,2.)', ['(1', '', '.', 'E5,2.)']],
  ['a\\b', 'a\\\\b', ['a\\', '', '\\', 'b']],
  ['\ufeffISO', 'ISO', ['', '<U+FEFF>', '', 'ISO']],
  ['😀', '😁', ['', '😀', '😁', '']],
])('the change in %s is marked, with no character split or hidden', (before, after, parts) => {
  expect(Object.values(lineParts({ before, after }))).toEqual(parts);
});
