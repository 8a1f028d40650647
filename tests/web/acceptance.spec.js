// Runs only where ACCEPTANCE names the folder of acceptance cases, which is not part of the project.

import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { commandLine } from '../../scripts/bench/measure.mjs';
import { root } from '../../scripts/shell.mjs';
import { expectSameReport } from './native.js';
import { button, drop, expect, openTab, rows, SINGLE_FILE, test } from './support.js';

const cases = resolve(process.env.ACCEPTANCE);

for (const where of ['served', 'from file://']) {
  test(`the Usage Guide's example and a CATIA assembly, ${where}`, async ({ page, server }) => {
    await page.goto(where === 'served' ? server.site : SINGLE_FILE);
    await drop(page, join(cases, 'guide/example-complete.stp'));
    await openTab(page, 'Documents');
    await expect(rows(page)).toContainText([
      /MP-03-2/,
      /informative.*m1/s,
      /mandatory.*doc_4711.*ver3.1/s,
      /informative.*sheet: one.*p1/s,
    ]);
    await openTab(page, 'Findings');
    await button(page, 'Harmless').click();
    for (const id of ['#140', '#250', '#270']) await expect(page.locator('.view')).toContainText(id);

    await drop(page, join(cases, 'real/stepcode/cax-if/s1-c5-214/s1-c5-214.stp'));
    await expect(page.locator('.facts')).toContainText('s1-c5-214.stp');
    await openTab(page, 'Documents');
    await expect(rows(page).filter({ hasText: 'mandatory' })).toContainText([
      'TAIL.stp',
      'HEAD.stp',
      'MAINBODY.stp',
      'FOOT.stp',
    ]);

    await drop(page, join(cases, 'real/stepcode/cax-if/s1-c5-214'));
    await expect(page.locator('.tiles')).toContainText('13 of 13');
    await openTab(page, 'Documents');
    await expect(rows(page).filter({ hasText: 'mandatory' })).toHaveCount(12);
  });
}

for (const suite of readFileSync(join(root, '.ci/suites'), 'utf8').trim().split(/\s+/)) {
  test(`WebAssembly and native give the same bytes for ${suite}`, async () => {
    test.slow();
    const expected = JSON.parse(readFileSync(join(cases, suite, 'expected.json'), 'utf8'));
    for (const [name, { path, schema }] of Object.entries(expected)) {
      const schemas = schema ? [join(cases, '../schemas', schema)] : [];
      await expectSameReport(commandLine, join(cases, suite, path ?? name), schemas);
    }
  });
}
