import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { root } from '../../scripts/shell.mjs';
import { button, drop, expect, headline, openEveryView, openTab, test } from './support.js';

const WINCH = readFileSync(join(root, 'tests/fixtures/winch.stpx'), 'utf8');

test('an XML file opens in every view, and the page says that its XSD is not applied', async ({ lens, save }) => {
  await drop(lens, save('winch.stpx', WINCH));
  await expect(lens.locator('.summary')).toContainText(/\d+ elements/);
  await openEveryView(lens);
  await expect(lens.locator('.view')).toContainText(
    /A text editor.*Namespace.*bo_model.*XSD is not applied.*Elements/s,
  );
  await button(lens, 'details').click();
  await expect(lens.locator('.checks')).toContainText('The XSD is not applied to XML files.');
  await expect(button(lens, /add a schema|Download repaired/i)).toHaveCount(0);
});

test('in Source a uid leads to its element, and nothing else is a link', async ({ lens, save }) => {
  await drop(lens, save('winch.xml', WINCH.replace('A text editor', 'Editor #12')));
  await openTab(lens, 'Source');
  await expect(lens.locator('.source-row', { hasText: 'Editor #12' }).locator('.text')).toHaveText(
    /<OriginatingSystem>/,
  );
  await expect(button(lens, '#12')).toHaveCount(0);
  await button(lens.locator('.source-row', { hasText: 'DefaultUnit' }), '"mm"').press('Enter');
  await expect(lens.locator('.inspector')).toContainText(
    /Element.*Attributes of Unit.*'mm'.*Used by.*ExchangeContext/s,
  );

  const goTo = lens.getByLabel('Go to line or uid');
  await goTo.fill('sheets');
  await goTo.press('Enter');
  await expect(lens.locator('.inspector-head')).toContainText('uid sheets');
  await expect(lens.locator('.source-row.selected')).toContainText('<File uid="sheets"');
  await goTo.fill('absent');
  await goTo.press('Enter');
  await expect(lens.getByText('No element has this uid.')).toBeVisible();
});

test('XML is picked when packed, and pasted as text', async ({ lens, save }) => {
  await lens.getByText('Or paste its text').click();
  await lens.getByLabel('AP242 XML').fill(WINCH);
  await button(lens, 'Check this text').click();
  await expect(lens.locator('.facts')).toContainText(/pasted.stpx.*XML/);
  await lens.locator('#files').setInputFiles(save('winch.stpxZ', gzipSync(WINCH)));
  await expect(lens.locator('.facts')).toContainText(/winch.stpxZ.*XML/);
});

test('a fault in the XML leads to its line', async ({ lens, save }) => {
  await drop(lens, save('winch.stpx', WINCH.replace('</OriginatingSystem>', '</System>')));
  await expect(headline(lens)).toContainText('Send back');
  await button(lens, /^line 8:/).click();
  await expect(lens.locator('.source-row.selected mark').first()).toBeVisible();
  await expect(lens.locator('.source-row.selected')).toContainText('</System>');
});
