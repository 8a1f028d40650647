// What a user does with a result, and how they get around in it.

import { readFileSync } from 'node:fs';
import { plant, sampleText, sampleZip, zipOfTexts } from './deliveries.js';
import { button, drop, expect, headline, openHost, openTab, rows, sample, test } from './support.js';

test('the reply to the sender is copied and shown', async ({ page, server, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(server.site);
  await drop(page, sample('gearbox'));
  await button(page, 'Copy a reply to the sender').click();
  await expect(page.getByRole('dialog')).toContainText('It is copied');
  const reply = (await page.evaluate(() => navigator.clipboard.readText())).replaceAll('\r\n', '\n');
  expect(reply).toMatch(/your delivery "gearbox".*Please send these files again:\n- .*shaft-rev-b.svg/s);
  await expect(page.getByLabel('Text of the reply')).toHaveValue(reply);
});

test('a document is saved out of an archive, and a picture is shown without running its script', async ({
  lens,
  save,
}) => {
  const picture = sampleText('winch/drawings/drum.svg').replace('<path', '<script>alert(1)</script><path');
  lens.on('dialog', () => expect('a script ran').toBe(''));
  await drop(lens, save('winch.zip', sampleZip('winch', { 'drawings/drum.svg': picture })));
  const saving = lens.waitForEvent('download');
  await button(lens, 'Save drum.svg').click();
  expect((await saving).suggestedFilename()).toBe('drum.svg');
  expect(readFileSync(await (await saving).path(), 'utf8')).toBe(picture);

  await button(lens, 'View drum.svg').click();
  const image = lens.getByRole('dialog').getByRole('img');
  await expect(image).toHaveAttribute('src', /^data:image\/svg\+xml/);
  await expect.poll(() => image.evaluate((element) => element.naturalWidth)).toBeGreaterThan(0);
});

for (const [fault, content] of [
  ['missing from', null],
  ['damaged in', ''],
]) {
  test(`"Add files" supplies a file that is ${fault} an archive`, async ({ lens, save }) => {
    await drop(lens, save('winch.zip', sampleZip('winch', { 'drawings/drum.svg': content })));
    await expect(headline(lens)).toContainText('Send back');
    const choosing = lens.waitForEvent('filechooser');
    await button(lens, 'Add files').click();
    await (await choosing).setFiles(sample('winch/drawings/drum.svg'));
    await expect(headline(lens)).toContainText('Ready to use');
    await expect(lens.locator('.summary')).toContainText(/winch.zip.*7 of 7 arrived whole/s);
  });
}

test('an unusable drop keeps the last result, and can be added to it or checked by itself', async ({ lens, save }) => {
  await drop(lens, sample('gearbox'));
  await expect(headline(lens)).toContainText('1 file is missing');
  await drop(lens, save('shaft-rev-b.svg', sampleText('gearbox/drawings/shaft-rev-a.svg')));
  await expect(lens.getByRole('alert')).toContainText('The result below is still that of gearbox.');
  await expect(headline(lens)).toContainText('1 file is missing');
  await button(lens, 'Add it to this delivery').click();
  await expect(headline(lens)).toContainText('Ready to use');

  await drop(lens, save('empty.stp', ''));
  await button(lens, 'Check it by itself').click();
  await expect(lens.locator('.summary')).toContainText(/Send back.*empty.stp/s);
});

test('a cancelled drop keeps the last result, which still answers questions', async ({ lens }) => {
  await drop(lens, sample('gearbox'));
  await expect(headline(lens)).toContainText('Send back');
  await lens.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.path?.[0] !== 'nextSlice' || window.isReleased) postMessage.call(this, message, ...rest);
    };
  });
  await drop(lens, sample('valve.stp'));
  await expect(lens.locator('.progress')).toContainText('Checking valve.stp');
  await expect(headline(lens)).toHaveCount(0);
  await button(lens, 'Cancel').click();
  await lens.evaluate(() => Object.assign(window, { isReleased: true }).isReleased);
  await expect(headline(lens)).toContainText('Send back');
  await openTab(lens, 'Source');
  await expect(lens.locator('.scroller')).toContainText('GB-200');
});

test("Back keeps the scroll position, and the browser's Back and Forward work too", async ({ lens, save }) => {
  await drop(lens, save('plant.zip', zipOfTexts(plant(10, 30))));
  await openTab(lens, 'Package');
  await rows(lens).first().waitFor();
  const file = button(lens, 'leaf-4-10.stp');
  await expect(async () => {
    await lens.evaluate(() => scrollBy(0, 500));
    await expect(file).toBeInViewport({ timeout: 300 });
  }).toPass({ intervals: [0] });
  await file.click();
  await expect(lens.locator('.scroller')).toContainText("PRODUCT('leaf-4-10'");
  await lens.goBack();
  await expect(file).toBeInViewport();
  await lens.goForward();
  await expect(lens.getByLabel('STEP file')).toHaveValue('leaf-4-10.stp');
  await button(lens, 'Back').click();
  await expect(file).toBeInViewport();
});

test("an embedded element leaves its host's history alone", async ({ page, server }) => {
  await openHost(page, server, '<step-lens src="valve.stp"></step-lens>');
  const history = () =>
    page.evaluate(() => [window.history.length, window.history.state, window.history.scrollRestoration]);
  const before = await history();
  await openTab(page, 'Parts');
  await openTab(page, 'Header');
  await button(page, 'Back').click();
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Parts');
  expect(await history()).toEqual(before);
});

test('Source marks the faulty token, and steps through the findings', async ({ lens }) => {
  await drop(lens, sample('bracket-faulty.stp'));
  await openTab(lens, 'Source');
  const marked = lens.locator('.source-row.selected mark');
  for (const [step, token] of [
    ['Next finding', "'2.3.2026 10:15'"],
    ['Next finding', '.BOUGTH.'],
    ['Previous finding', "'2.3.2026 10:15'"],
  ]) {
    await button(lens, step).click();
    await expect(marked).toHaveText(token);
  }
  await expect(lens.locator('.at-hand')).toContainText(/1 of \d+.*time_stamp/s);
});
