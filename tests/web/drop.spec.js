import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { geometry, writeTiled } from '../../scripts/bench/generate.mjs';
import { zipOf } from '../../scripts/bench/zip.mjs';
import {
  button,
  drop,
  expect,
  exported,
  filesBelow,
  openTab,
  rows,
  SINGLE_FILE,
  sample,
  stepFile,
  test,
  VALVE,
} from './support.js';

for (const where of ['served', 'from file://']) {
  test.describe(where, () => {
    test.beforeEach(({ page, server }) =>
      page.goto(where === 'served' ? server.site : SINGLE_FILE, { waitUntil: 'networkidle' }),
    );

    test('a dropped file shows its references and faults, and no request is made', async ({ page, context }) => {
      const requests = [];
      if (where === 'served') await page.evaluate(() => navigator.serviceWorker.ready);
      context.on('request', (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));

      await drop(page, sample('valve.stp'));
      await expect(page.locator('.summary')).toContainText(/110 instances, all read.*of which 1 mandatory.*Valid/s);
      await openTab(page, 'Documents');
      await expect(rows(page).nth(0)).toContainText('BV-40 ball valve DN40 · version D · design view');
      await expect(rows(page).nth(1)).toContainText(
        /mandatory.*SM-204 service manual.*version 3.*manual.odt.*manual\/manual.odt/s,
      );
      await expect(rows(page).nth(5)).toContainText(
        /informative.*direct file reference.*DRW-881.*E:\\drawings\\seals\\seat-ring.dxf/s,
      );
      await expect(rows(page).nth(7)).toContainText('only chapter: 6');
      await expect(page.locator('.invitation')).toContainText('refers to 5 other files');

      await drop(page, sample('bracket-faulty.stp'));
      await expect(page.locator('.verdict')).toContainText('Not valid: 5 errors, 2 warnings');
      await expect(page.locator('.checks')).toContainText('Rules: not checked');
      await button(page, 'Harmless').click();
      const finding = page.locator('.finding', { hasText: 'enumeration-item' });
      await expect(finding.locator('mark')).toHaveText('.BOUGTH.');
      await expect(finding).toContainText(/Did you mean .BOUGHT.\?.*#11\s+line 13:66/s);
      expect(requests).toEqual([]);
    });

    for (const how of ['a dropped folder', 'a picked folder', 'a ZIP']) {
      test(`${how} names the mandatory file that is missing`, async ({ page, save }) => {
        const folder = sample('gearbox');
        if (how === 'a dropped folder') await drop(page, folder);
        else if (how === 'a picked folder') await page.locator('#folder').setInputFiles(folder);
        else
          await drop(
            page,
            save('gearbox.zip', zipOf(filesBelow(folder).map((name) => [name, readFileSync(join(folder, name))]))),
          );

        await expect(page.locator('.summary h2')).toContainText('Send back: 1 file is missing');
        await openTab(page, 'Package');
        await expect(rows(page).filter({ hasText: 'shaft-rev-b.svg' })).toContainText(/OS-31.*mandatory.*missing/s);
        await expect(rows(page).filter({ hasText: 'shaft-rev-a.svg' })).toContainText('no STEP file refers to it');
        await openTab(page, 'Documents');
        await expect(rows(page).filter({ hasText: 'shaft-rev-b.svg' })).toContainText(/mandatory.*missing/s);
        await button(page, /^shaft-rev-b.svg/).click();
        await expect(page.locator('.inspector')).toContainText(
          /needed by part 'OS-31' \(mandatory\).*#100=DOCUMENT_FILE/s,
        );
      });
    }
  });
}

test('the samples show each decision, and open where the attention belongs', async ({ lens }) => {
  for (const [title, decision, tab] of [
    ['A complete delivery', 'Ready to use', 'Parts'],
    ['A file sent alone', 'Check first', 'Findings'],
    ['A delivery with a gap', 'Send back', 'Findings'],
    ['A faulty file', 'Check first', 'Findings'],
    ['A second delivery', 'Ready to use', 'Changes'],
  ]) {
    await lens.getByText(title).click();
    await expect(lens.locator('.summary h2')).toContainText(decision);
    await expect(lens.getByRole('tab', { selected: true })).toContainText(tab);
    await lens.locator('summary', { hasText: 'Open' }).click();
    await button(lens, 'Start over').click();
  }
});

test('text is pasted onto the page, or into the box', async ({ lens }) => {
  await lens.getByText('Or paste its text').click();
  await lens.getByLabel('Part 21 text').fill(VALVE.replace('BV-40', 'typed'));
  await lens.keyboard.press('ControlOrMeta+A');
  await lens.keyboard.press('ControlOrMeta+C');
  await button(lens, 'Check this text').click();
  await expect(lens.locator('.summary')).toContainText('typed');
  await lens.reload();
  await lens.getByText('A file sent alone').waitFor();
  await lens.keyboard.press('ControlOrMeta+V');
  await expect(lens.locator('.summary')).toContainText('typed');
});

test('a file that is something else is named for what it is', async ({ lens, save }) => {
  await drop(lens, save('login.stp', '<!doctype html><html>'));
  await expect(lens.locator('.verdict')).toContainText('Could not be read');
  await expect(lens.locator('.finding')).toContainText('an HTML page');
});

test('long work shows progress and can be cancelled, and the next delivery works', async ({ lens, save }) => {
  // The worker is slowed, so that the test does not depend on the machine's speed.
  await lens.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.path?.[0] !== 'nextSlice' || window.isReleased) postMessage.call(this, message, ...rest);
    };
  });
  await drop(lens, writeTiled(save('large.stp', ''), geometry(), 20));
  await expect(lens.locator('.progress')).toContainText('Checking large.stp');
  await expect(lens.locator('progress')).toHaveAttribute('value');
  await button(lens, 'Cancel').click();
  await expect(lens.locator('.start')).toBeVisible();
  await expect.poll(() => lens.workers().length).toBe(0);
  await lens.evaluate(() => Object.assign(window, { isReleased: true }).isReleased);
  await drop(lens, sample('valve.stp'));
  await expect(lens.locator('.verdict')).toContainText('Valid');
});

test('a worker that crashes is reported and replaced', async ({ lens }) => {
  await drop(lens, sample('valve.stp'));
  await lens.locator('.finding').waitFor();
  await lens.workers()[0].evaluate(() => {
    TextDecoder.prototype.decode = () => {
      throw new WebAssembly.RuntimeError('unreachable');
    };
  });
  await openTab(lens, 'Header');
  await expect(lens.getByRole('alert')).toContainText('The check stopped');
  await expect.poll(() => lens.workers().length).toBe(0);
  await openTab(lens, 'Source');
  await expect(lens.locator('.source-row').first()).toContainText('ISO-10303-21;');
});

test.describe('a folder with names that Chromium finds unsafe', () => {
  test.skip(process.platform === 'win32', 'Windows does not allow such names.');
  const names = ['a"b.stp', 'c:d.stp', 'e*f/g.stp'];
  const saveFolder = (save) => {
    for (const name of names) save(`delivery/${name}`, VALVE.slice(0, 2000));
    return dirname(save('delivery/whole.stp', stepFile('PDM_SCHEMA', "#1=APPLICATION_CONTEXT('a');")));
  };

  for (const where of ['served', 'from file://']) {
    test(`is listed whole when it is dropped, ${where}`, async ({ page, server, save }) => {
      await page.goto(where === 'served' ? server.site : SINGLE_FILE);
      const folder = saveFolder(save);
      // The second time shows that the same folder can be dropped again.
      for (let time = 0; time < 2; time++) {
        await drop(page, folder);
        await expect(page.locator('.verdict')).toContainText('Not valid');
        await openTab(page, 'Package');
        for (const name of names) await expect(rows(page).filter({ hasText: name })).toHaveCount(1);
        await expect(page.locator('.summary')).not.toContainText('may be incomplete');
        await page.locator('summary', { hasText: 'Open' }).click();
        await button(page, 'Start over').click();
      }
    });
  }

  test('is not called valid when it is dropped with other things on file://', async ({ lens, save }) => {
    await drop(lens, saveFolder(save), save('notes.txt', 'Hello'));
    await expect(lens.locator('.summary')).toContainText(
      /Check first.*No errors in what was checked.*may be incomplete/s,
    );
    expect(await exported(lens, 'Printable report (HTML)')).toMatch(
      /Check first.*may be incomplete.*No errors in what was checked/s,
    );
  });
});

test('an empty folder is named as empty', async ({ lens }, { outputDir }) => {
  mkdirSync(join(outputDir, 'nothing'), { recursive: true });
  await drop(lens, join(outputDir, 'nothing'));
  await expect(lens.getByRole('alert')).toContainText('The folder nothing is empty.');
});

test('the page takes clicks again after a drag is cancelled', async ({ lens }) => {
  await lens.getByText('A file sent alone').waitFor();
  const session = await lens.context().newCDPSession(lens);
  const data = { items: [], files: [sample('gearbox')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'dragCancel']) {
    await session.send('Input.dispatchDragEvent', { type, x: 150, y: 28, data });
  }
  await lens.mouse.move(160, 30);
  await lens.getByText('A file sent alone').click();
  await expect(lens.locator('.verdict')).toContainText('Valid');
});
