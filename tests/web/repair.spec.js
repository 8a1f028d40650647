import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { check, diff, fix } from '../../dist/lib/node.js';
import { documents, writeTiled } from '../../scripts/bench/generate.mjs';
import { sampleText, sampleZip } from './deliveries.js';
import { button, drop, expect, headline, sample, serveLibrary, stepFile, test, VALVE } from './support.js';

const bytes = (path, text) => ({ path, data: Buffer.from(text) });
const withSlip = (text) => text.replace('=APPLICATION_CONTEXT', '=application_context');
const winchWithSlip = () => sampleZip('winch', { 'parts/drum.stp': withSlip(sampleText('winch/parts/drum.stp')) });

async function downloadRepaired(page) {
  const saving = page.waitForEvent('download');
  await button(page, 'Download repaired files').press('Enter');
  const download = await saving;
  return { path: download.suggestedFilename(), data: readFileSync(await download.path()) };
}

test('a file is repaired, with the lines before and after and what is left', async ({ lens }) => {
  await drop(lens, sample('bracket-faulty.stp'));
  await button(lens, 'Harmless').click();
  await expect(lens.locator('.finding', { hasText: 'can be fixed' }).first()).toBeVisible();
  const { path, data } = await downloadRepaired(lens);
  expect(path).toBe('bracket-faulty-repaired.stp');
  expect(data.toString()).toContain(String.raw`IDENTIFIER('E:\\leaflets')`);
  const dialog = lens.getByRole('dialog');
  await expect(dialog.locator('.changed-line', { hasText: '#35' })).toContainText(
    /before.*E:\\leaf.*after.*E:\\\\leaf/s,
  );
  await expect(dialog.locator('section', { hasText: 'What is left' })).toContainText('BOUGTH');
  await lens.keyboard.press('Escape');
  await expect(button(lens, 'Download repaired files')).toBeFocused();
});

test('a delivery comes back as a ZIP with its other files unchanged', async ({ lens, save }) => {
  await drop(lens, save('winch.zip', winchWithSlip()));
  const copy = await downloadRepaired(lens);
  expect(copy.path).toBe('winch-repaired.zip');
  await expect(lens.getByRole('dialog')).toContainText(/Fixed 1 fault in 1 file.*No error or warning is left/s);
  expect((await check(copy)).verdict).toBe('valid');
  expect(await diff({ path: 'winch.zip', data: sampleZip('winch') }, copy)).toMatchObject({
    changes: [],
    notCompared: [],
  });

  await lens.keyboard.press('Escape');
  await drop(lens, save(copy.path, copy.data));
  await expect(lens.locator('.facts')).toContainText(copy.path);
  await expect(button(lens, 'Download repaired files')).toHaveCount(0);
});

test('a refused repair is shown, and nothing is downloaded', async ({ lens, save }) => {
  const schema = "SCHEMA s; ENTITY tag; name : STRING; WHERE wr1 : name <> ''; END_ENTITY; END_SCHEMA;";
  const downloads = [];
  lens.on('download', (download) => downloads.push(download));
  await drop(lens, save('tag.stp', stepFile('S', '#1=TAG($);')), save('s.exp', schema));
  await button(lens, 'Download repaired files').click();
  await expect(lens.getByRole('dialog')).toContainText(/no download.*Refused: tag.stp\s+is unchanged/s);
  expect(downloads).toEqual([]);
});

test('markup in a changed line stays text', async ({ lens, save }) => {
  await drop(lens, save('a.stp', stepFile('PDM_SCHEMA', "#1=application_context('<img src=x>');")));
  await downloadRepaired(lens);
  await expect(lens.locator('.changed-line')).toContainText('<img src=x>');
  await expect(lens.locator('dialog img')).toHaveCount(0);
});

test('a repair can be cancelled, which frees its worker and keeps the result', async ({ lens, save }) => {
  await drop(lens, writeTiled(save('large.stp', ''), documents().replaceAll('=PRODUCT', '=product'), 3));
  // Cancel in the same task as the first drawing, so that the repair cannot end first.
  await button(lens, 'Download repaired files').evaluate(async (opener) => {
    opener.click();
    const view = opener.getRootNode().querySelector('steplens-repair');
    await view.updateComplete;
    view.querySelector('.progress button').click();
  });
  await expect(lens.getByRole('dialog')).toHaveCount(0);
  await expect.poll(() => lens.workers().length).toBe(1);
  await expect(headline(lens)).toBeVisible();
});

test('fix() in Node gives the copy, its name, and what it did', async ({ save }) => {
  const repair = await fix(bytes('valve.stp', withSlip(VALVE)));
  expect([repair.path, repair.form, repair.report.verdict]).toEqual(['valve-repaired.stp', 'file', 'valid']);
  expect(await repair.data.text()).toBe(VALVE);
  expect(repair.files[0].lines).toHaveLength(1);
  expect((await fix(repair)).files[0].fixed).toEqual([]);

  const packed = await fix({ path: 'valve.stp.gz', file: save('packed', gzipSync(withSlip(VALVE))) });
  expect(packed.path).toBe('valve-repaired.stp.gz');
  expect(gunzipSync(await packed.data.arrayBuffer()).toString()).toBe(VALVE);

  const long = VALVE.replace('DATA;', `DATA;/*${'0123456789'.repeat(1_000_000)}*/`);
  expect((await (await fix(bytes('a.stp', withSlip(long)))).data.text()) === long).toBe(true);
});

test('fix() rejects when aborted, and for an archive that it cannot copy', async () => {
  const signal = AbortSignal.abort(new Error('enough'));
  await expect(fix(bytes('a.stp', VALVE), { signal })).rejects.toThrow('enough');
  await expect(fix({ path: 'a.zip', data: winchWithSlip().subarray(0, 2500) })).rejects.toThrow('No true copy');
});

test('fix() in a browser gives the same as in Node', async ({ page, server }) => {
  const zip = winchWithSlip();
  serveLibrary(server);
  server.routes.set('/empty.html', '<!doctype html>');
  await page.goto(`${server.origin}/empty.html`);
  const inBrowser = await page.evaluate(
    async (zip) => {
      const { fix } = await import('/dist/lib/index.js');
      const repair = await fix(new File([new Uint8Array(zip)], 'winch.zip'));
      return { ...repair, data: [...new Uint8Array(await repair.data.arrayBuffer())] };
    },
    [...zip],
  );
  const inNode = await fix({ path: 'winch.zip', data: zip });
  expect(inBrowser).toEqual({ ...inNode, data: [...new Uint8Array(await inNode.data.arrayBuffer())] });
  await expect.poll(() => page.workers().length).toBe(0);
});
