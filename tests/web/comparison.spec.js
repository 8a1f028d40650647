import { diff } from '../../dist/lib/node.js';
import { sampleZip } from './deliveries.js';
import { button, drop, expect, exported, openTab, rows, sample, serveLibrary, test, VALVE } from './support.js';

const zipped = (name) => ({ path: `${name}.zip`, data: sampleZip(name) });
const headings = (page) => page.locator('.changes-heading');

async function compareWith(page, label, path) {
  await button(page, 'Compare with…').press('Enter');
  const choosing = page.waitForEvent('filechooser');
  await button(page, label).press('Enter');
  await (await choosing).setFiles(path);
}

test('changes without a new version come first, and reach the tree, the exports and the reply', async ({ lens }) => {
  await drop(lens, sample('winch'));
  await compareWith(lens, 'Choose a folder', sample('winch-earlier'));
  await expect(headings(lens)).toHaveText([/Changed without a new version 2/, /Changed \d/]);
  await expect(lens.locator('.change').first()).toContainText("'DA-20' is still version A");
  await expect(lens.locator('.compared')).toContainText('2 without a new version');
  await lens.getByLabel('Search changes').fill('DR-21');
  await expect(lens.locator('.change')).toHaveText([/drum.svg/]);
  await button(lens, 'DR-21 drum').press('Enter');
  await expect(lens.locator('.inspector h3')).toContainText('DR-21');

  await openTab(lens, 'Parts');
  await expect(rows(lens).filter({ hasText: 'BU-22' })).toContainText('changed without a new version: quantity');
  await expect(rows(lens).filter({ hasText: 'FR-10' })).toContainText('Δ new version');

  expect(await exported(lens, 'Changes (CSV)')).toMatch(/^\ufeffrow,kind.*\r?\nchange,quantity,BU-22,1,2,yes,/);
  expect(JSON.parse(await exported(lens, 'Changes (JSON)'))).toEqual(
    await diff(zipped('winch-earlier'), zipped('winch')),
  );

  await button(lens, 'Copy a reply to the sender').click();
  const reply = lens.getByLabel('Text of the reply');
  await expect(reply).toHaveValue(/have questions about it.*no new version.*\n- .*BU-22.*\n- .*drum.svg/s);
  await expect(reply).not.toHaveValue(/FR-10/);
  await lens.keyboard.press('Escape');

  await openTab(lens, 'Changes');
  await button(lens, 'Stop comparing').click();
  await expect(lens.getByRole('tab', { name: 'Changes' })).toHaveCount(0);
  await openTab(lens, 'Parts');
  await expect(rows(lens)).toHaveCount(6);
  await expect(lens.locator('.change-mark')).toHaveCount(0);
});

test('what a missing file hides is not compared, until the file is added', async ({ lens, save }) => {
  await drop(lens, save('second.zip', sampleZip('winch', { 'drawings/drum.svg': null })));
  await compareWith(lens, 'Choose files', save('first.zip', sampleZip('winch')));
  await expect(headings(lens)).toHaveText([/Not compared/]);
  await lens.locator('#late').setInputFiles(sample('winch/drawings/drum.svg'));
  await expect(lens.locator('.compared')).toContainText('are the same');
  await drop(lens, sample('valve.stp'));
  await expect(lens.locator('.facts')).toContainText('valve.stp');
  await expect(lens.getByRole('tab', { name: 'Changes' })).toHaveCount(0);
});

test('a drop on the dialog is the earlier delivery, and markup in it stays text', async ({ lens, save }) => {
  await drop(lens, sample('valve.stp'));
  await button(lens, 'Compare with…').click();
  await drop(lens, save('first.stp', VALVE.replace("'BV-40'", "'<img src=x>'")));
  await expect(lens.locator('.change', { hasText: 'part removed' })).toContainText('<img src=x>');
  await expect(lens.locator('.facts')).toContainText('valve.stp');
  await expect(lens.locator('.view img')).toHaveCount(0);
});

test('an earlier delivery that cannot be read is named as such', async ({ lens, save }) => {
  await drop(lens, sample('valve.stp'));
  await compareWith(lens, 'Choose files', save('letter.txt', 'Hello'));
  await expect(lens.getByRole('alert')).toContainText('The earlier delivery cannot be read');
});

test('diff() gives the same in Node and in a browser', async ({ page, server }) => {
  const inNode = await diff(zipped('winch-earlier'), zipped('winch'));
  expect(inNode.changes[0]).toMatchObject({
    kind: 'quantity',
    subject: 'BU-22',
    before: '1',
    after: '2',
    unversioned: true,
  });
  serveLibrary(server);
  server.routes.set('/empty.html', '<!doctype html>');
  await page.goto(`${server.origin}/empty.html`);
  const inBrowser = await page.evaluate(
    async (zips) => {
      const { diff } = await import('/dist/lib/index.js');
      return diff(...zips.map((zip) => new File([new Uint8Array(zip)], 'winch.zip')));
    },
    [[...sampleZip('winch-earlier')], [...sampleZip('winch')]],
  );
  expect(inBrowser).toEqual(inNode);
  await expect.poll(() => page.workers().length).toBe(0);
});

test('diff() tells of progress, stops when aborted, and rejects a side that cannot be read', async () => {
  const controller = new AbortController();
  const onProgress = ({ side }) => controller.abort(new Error(side));
  await expect(diff(zipped('winch'), zipped('winch'), { signal: controller.signal, onProgress })).rejects.toThrow(
    /^earlier$/,
  );
  await expect(diff(zipped('winch'), new File(['Hello'], 'a.stp'))).rejects.toThrow(
    'The newer delivery cannot be read',
  );
});
