import AxeBuilder from '@axe-core/playwright';
import { documents, writeTiled } from '../../scripts/bench/generate.mjs';
import { button, drop, expect, openTab, rows, sample, test } from './support.js';

async function expectAccessible(page, state) {
  await expect(page.getByText('Working…')).toHaveCount(0);
  const { violations } = await new AxeBuilder({ page }).analyze();
  const grave = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    grave.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    state,
  ).toEqual([]);
  expect(
    await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
    `${state} overflows`,
  ).toBeLessThanOrEqual(0);
}

for (const colorScheme of ['light', 'dark']) {
  for (const width of [1280, 400]) {
    test.describe(`${colorScheme}, ${width} px`, () => {
      test.use({ colorScheme, viewport: { width, height: 900 } });

      test('no view has a serious or critical violation, or is wider than the window', async ({ lens, save }) => {
        test.slow();
        await expectAccessible(lens, 'Start');
        await drop(lens, sample('gearbox'), sample('bracket-faulty.stp'), sample('valve.stp'));
        await rows(lens).first().waitFor();
        await expectAccessible(lens, 'Package');
        await button(lens, 'bracket-faulty.stp').click();
        await button(lens, /^drill-pattern/).click();
        await expectAccessible(lens, 'Documents and Inspector');
        await button(lens, 'Close the inspector').click();
        await button(lens, 'By document').click();
        await expectAccessible(lens, 'Documents by document');
        for (const tab of ['Graph', 'Findings', 'Source', 'Header']) {
          await openTab(lens, tab);
          await expectAccessible(lens, tab);
        }
        await drop(lens, writeTiled(save('many.stp', ''), documents(), 0.2));
        await lens.locator('.virtual .row').first().waitFor();
        await expectAccessible(lens, 'a long list');
      });
    });
  }
}

test('the keyboard alone opens a sample, moves between views, inspects and returns', async ({ lens }) => {
  const tabTo = async (target) => {
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((element) => element.matches(':focus'))); presses++) {
      expect(presses).toBeLessThan(40);
      await lens.keyboard.press('Tab');
    }
  };
  await tabTo(button(lens, /^A clean file/));
  await lens.keyboard.press('Enter');
  const file = button(lens, 'manual.odt').first();
  await tabTo(file);
  await lens.keyboard.press('Enter');
  await expect(lens.getByRole('region', { name: 'Inspector' })).toBeFocused();
  await lens.keyboard.press('Escape');
  await expect(file).toBeFocused();

  await lens.getByRole('tab', { name: 'Documents' }).focus();
  await lens.keyboard.press('ArrowRight');
  await tabTo(lens.locator('.box').first());
  await lens.keyboard.press('Enter');
  await expect(lens.locator('.inspector h3')).toHaveText('BV-40 ball valve DN40');
});
