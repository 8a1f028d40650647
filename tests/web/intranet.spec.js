// The element on host pages and servers as intranets have them.

import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/shell.mjs';
import {
  expect,
  filesBelow,
  LEAST_POLICY,
  LOGIN_PAGE,
  NUTS,
  openEveryView,
  openHost,
  serveLibrary,
  stepFile,
  test,
} from './support.js';

const REQUIRED = `${LEAST_POLICY}; require-trusted-types-for 'script'`;
const withoutViolations = (events) => events.filter((event) => !event.startsWith('violates'));

for (const policy of [REQUIRED, `${REQUIRED}; trusted-types steplens`]) {
  test(`every view works under ${policy.replace(`${LEAST_POLICY}; `, '')}`, async ({ page, server }) => {
    // The script is loaded twice, as happens when two parts of a portal each bring it.
    const body = '<script src="/tools/step/steplens.js"></script><step-lens src="faulty.stp"></step-lens>';
    const events = await openHost(page, server, body, { 'content-security-policy': policy });
    await openEveryView(page);
    expect(events).toEqual(['invalid']);
  });
}

test('a list of Trusted Types policies without ours does no harm if they are not required', async ({
  page,
  server,
}) => {
  const headers = { 'content-security-policy': `${LEAST_POLICY}; trusted-types portal` };
  const events = await openHost(page, server, '<step-lens src="valve.stp"></step-lens>', headers);
  await expect.poll(() => withoutViolations(events)).toEqual(['valid']);
});

for (const attributes of ['', 'src="valve.stp"']) {
  test(`<step-lens ${attributes}> names the directive when our Trusted Types policy is refused`, async ({
    page,
    server,
  }) => {
    const advice = 'Add steplens to its trusted-types directive';
    serveLibrary(server);
    const headers = { 'content-security-policy': `${REQUIRED}; trusted-types portal` };
    const events = await openHost(page, server, `<step-lens ${attributes}></step-lens>`, headers);
    await expect(page.getByRole('alert')).toContainText(advice);
    await expect.poll(() => withoutViolations(events)).toEqual([expect.stringContaining(advice)]);
    const failures = await page.locator('step-lens').evaluate(async (lens) => {
      const { check } = await import('/dist/lib/index.js');
      const file = new File(['text'], 'a.stp');
      return Promise.all([lens.load(file), check(file)].map((work) => work.catch((error) => error.message)));
    });
    expect(failures).toEqual([expect.stringContaining(advice), expect.stringContaining(advice)]);
  });
}

test('every built script is ASCII', () => {
  const scripts = filesBelow(join(root, 'dist')).filter((name) => name.endsWith('.js'));
  expect(scripts).toContain(join('lib', 'steplens.js'));
  expect(scripts.filter((name) => !isAscii(readFileSync(join(root, 'dist', name))))).toEqual([]);
});

for (const encoding of ['Shift_JIS', 'GBK', 'windows-1252']) {
  test(`it works on a host page in ${encoding}`, async ({ page, server }) => {
    const headers = { 'content-type': `text/html; charset=${encoding}` };
    await openHost(page, server, '<step-lens src="valve.stp"></step-lens>', headers);
    expect(await page.evaluate(() => document.characterSet)).toBe(encoding);
    await expect(page.locator('.summary')).toContainText(/valve.stp · .*Valid.*✓ Syntax/s);
  });
}

for (const attributes of ['', 'src="absent.stp"']) {
  test(`properties that are set on <step-lens ${attributes}> before the script runs are used`, async ({
    page,
    server,
  }) => {
    server.routes.set('/nuts.exp', NUTS).set('/nut.stp', stepFile('NUTS', '#1=NUT(-1.);'));
    const early = "Object.assign(document.querySelector('step-lens'), { src: 'nut.stp', schema: 'nuts.exp' })";
    const events = await openHost(page, server, `<step-lens ${attributes}></step-lens><script>${early}</script>`);
    await expect.poll(() => events).toEqual(['invalid']);
    await page.locator('step-lens').evaluate((lens) => void Object.assign(lens, { src: 'valve.stp', schema: '' }));
    await expect.poll(() => events).toEqual(['invalid', 'valid']);
  });
}

for (const [what, answer, reason] of [
  ['is not there', undefined, '404'],
  ['is forbidden', (_, response) => response.writeHead(403).end(), 'refused access'],
  ['is behind a login', LOGIN_PAGE, 'login page'],
  ['cannot be reached', (request) => request.destroy(), 'cannot be reached'],
]) {
  test(`a schema folder that ${what} sends an error, and the file is still checked`, async ({ page, server }) => {
    server.routes.set('/folder/', answer).set('/folder/index.txt', answer);
    const events = await openHost(page, server, '<step-lens src="valve.stp" schema="folder/"></step-lens>');
    await expect.poll(() => events).toEqual([expect.stringMatching(`schema folder folder/.*${reason}`), 'valid']);
    await expect(page.getByRole('alert')).toContainText(reason);
  });
}

test('an empty schema folder is no error', async ({ page, server }) => {
  server.routes.set('/indexed/index.txt', '# None yet.').set('/listed/', '<html><h1>Index of /listed/</h1></html>');
  const events = await openHost(page, server, '<step-lens src="valve.stp" schema="indexed/ listed/"></step-lens>');
  await expect.poll(() => events).toEqual(['valid']);
});
