import AxeBuilder from '@axe-core/playwright';
import { documents, writeTiled } from '../../scripts/bench/generate.mjs';
import { button, drop, expect, openTab, sample, test } from './support.js';

async function expectAccessible(page, state) {
  await expect(page.getByText('Working…')).toHaveCount(0);
  // The page has no frames, so axe can run in one step, which is much quicker.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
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
        // It runs axe twelve times.
        test.setTimeout(600_000);
        await expectAccessible(lens, 'Start');
        await drop(lens, sample('gearbox'), sample('bracket-faulty.stp'), sample('valve.stp'));
        await button(lens, 'details').click();
        await button(lens, 'Harmless').click();
        await expectAccessible(lens, 'Findings');
        for (const opener of [/^Re-grade/, /^Copy a reply/]) {
          await button(lens, opener).first().click();
          await lens.getByRole('dialog').waitFor();
          await expectAccessible(lens, `the dialog ${opener}`);
          await lens.keyboard.press('Escape');
        }
        await button(lens, 'Download repaired files').click();
        await button(lens, 'Download again').waitFor();
        await expectAccessible(lens, 'the repair');
        await lens.keyboard.press('Escape');
        await button(lens, 'Compare with…').click();
        await expectAccessible(lens, 'the dialog for a comparison');
        await lens.keyboard.press('Escape');
        await lens.locator('#earlier-folder').setInputFiles(sample('winch'));
        await lens.locator('.change').first().waitFor();
        await expectAccessible(lens, 'Changes');
        await openTab(lens, 'Documents');
        await button(lens, /^drill-pattern/).click();
        await expectAccessible(lens, 'Documents and Inspector');
        await button(lens, 'Close the inspector').click();
        await button(lens, 'By document').click();
        await expectAccessible(lens, 'Documents by document');
        for (const tab of ['Parts', 'Graph', 'Package', 'Source', 'Header']) {
          await openTab(lens, tab);
          await expectAccessible(lens, tab);
        }
        await drop(lens, writeTiled(save('many.stp', ''), documents(), 0.2));
        await expect(lens.locator('.facts')).toContainText('many.stp');
        await openTab(lens, 'Documents');
        await lens.locator('.virtual .row').first().waitFor();
        await expectAccessible(lens, 'a long list');
      });
    });
  }
}

test.describe('at 200% zoom', () => {
  test.use({ viewport: { width: 640, height: 360 } });

  test('the summary leaves room for the view, and its details can be unfolded', async ({ lens }) => {
    await drop(lens, sample('gearbox'));
    await expect(lens.locator('.finding strong')).toBeInViewport({ ratio: 1 });
    expect((await lens.locator('.summary').boundingBox()).height).toBeLessThan(120);
    await button(lens, 'details').click();
    await expect(lens.getByText('5 of 6 arrived whole')).toBeVisible();
  });
});

test('the keyboard alone opens a sample, moves between views, inspects and returns', async ({ lens }) => {
  const tabTo = async (target) => {
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((element) => element.matches(':focus'))); presses++) {
      expect(presses).toBeLessThan(40);
      await lens.keyboard.press('Tab');
    }
  };
  await tabTo(button(lens, /^A file sent alone/));
  await lens.keyboard.press('Enter');
  await tabTo(lens.getByRole('tab', { name: 'Findings' }));
  await lens.keyboard.press('ArrowRight');
  await lens.keyboard.press('ArrowRight');
  const file = button(lens, /^manual.odt/).first();
  await tabTo(file);
  await lens.keyboard.press('Enter');
  await expect(lens.getByRole('region', { name: 'Inspector' })).toBeFocused();
  await lens.keyboard.press('Escape');
  await expect(file).toBeFocused();

  await lens.getByRole('tab', { name: 'Documents' }).focus();
  await lens.keyboard.press('ArrowRight');
  await tabTo(lens.locator('.box').first());
  await lens.keyboard.press('Enter');
  await expect(lens.locator('.inspector h3')).toContainText('BV-40 ball valve DN40');
});
