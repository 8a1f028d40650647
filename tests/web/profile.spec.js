import { check } from '../../dist/lib/node.js';
import { sampleZip } from './deliveries.js';
import { button, drop, expect, exported, headline, openHost, sample, serveLibrary, test, VALVE } from './support.js';

const LENIENT = `# Our terms
format = 1
name = "Lenient"

[[finding]]
code = "file-missing"
impact = "harmless"

[[finding]]
code = "files-not-checked"
impact = "harmless"
`;

test('check() takes a profile as text or as a file, in Node and in a browser', async ({ page, server }) => {
  const valve = { path: 'valve.stp', data: Buffer.from(VALVE) };
  expect((await check(valve)).decision).toBe('review');
  const inUtf16 = { path: 'p.toml', data: Buffer.from(`\ufeff${LENIENT}`, 'utf16le') };
  for (const options of [{ profile: LENIENT }, { profile: inUtf16, signal: new AbortController().signal }]) {
    expect(await check(valve, options)).toMatchObject({ decision: 'accept', profile: { name: 'Lenient' } });
  }
  await expect(check(valve, { profile: 'format = 1\nnmae = "x"' })).rejects.toThrow(/profile.toml:2:1.*'name'/);
  await expect(check(valve, { profile: '' })).rejects.toThrow('the format is missing');

  serveLibrary(server);
  await openHost(page, server, '');
  const inBrowser = async ([text, profile]) => {
    const library = await import('/dist/lib/index.js');
    return (await library.check(new File([text], 'valve.stp'), { profile: new File([profile], 'p.toml') })).decision;
  };
  expect(await page.evaluate(inBrowser, [VALVE, LENIENT])).toBe('accept');
});

test('the element follows its profile attribute and property, and says when it cannot be loaded', async ({
  page,
  server,
}) => {
  server.routes.set('/terms.toml', LENIENT);
  const events = await openHost(page, server, '<step-lens src="valve.stp" profile="terms.toml"></step-lens>');
  await expect(page.locator('.summary')).toContainText(/Ready to use.*profile: Lenient/s);
  await page.locator('step-lens').evaluate((element) => void Object.assign(element, { profile: 'absent.toml' }));
  await expect(headline(page)).toContainText('Check first');
  await expect(page.getByRole('alert')).toContainText(/404.*without this profile/s);
  await expect.poll(() => events).toEqual(['valid', expect.stringContaining('404'), 'valid']);
});

test("a site's profile.toml is used, also offline, until it is withdrawn", async ({ page, server }) => {
  const expectDecision = async (decision) => {
    await page.reload();
    await drop(page, sample('gearbox'));
    await expect(headline(page)).toContainText(decision);
    await expect(page.getByRole('alert')).toHaveCount(0);
  };
  const path = '/tools/step/profile.toml';
  const unreachable = (request) => request.socket.destroy();
  server.routes.set(path, LENIENT);
  await page.goto(server.site);
  await page.evaluate(() => navigator.serviceWorker.ready);
  server.routes.set(path, unreachable);
  await expectDecision('Ready to use');
  server.routes.delete(path);
  await expectDecision('Send back');
  server.stop();
  await expectDecision('Send back');
});

test('a .toml inside a delivery is never a profile', async ({ page, server, save }) => {
  const profile = save('folder/profile.toml', LENIENT);
  const valve = save('folder/valve.stp', VALVE);
  for (const given of [
    [profile, valve],
    [profile.replace(/.profile.toml$/, '')],
    [save('a.zip', sampleZip('gearbox', { 'profile.toml': LENIENT }))],
  ]) {
    await page.goto(server.site);
    await drop(page, ...given);
    await expect(headline(page)).toContainText('Send back');
    await expect(page.locator('.facts')).not.toContainText('Lenient');
  }
  server.routes.set('/sent.toml', LENIENT);
  const events = await openHost(page, server, '<step-lens src="sent.toml"></step-lens>');
  await expect.poll(() => events).toEqual(['unreadable']);
});

test('a finding is re-graded with a reason, and the profile is saved and dropped again', async ({ lens, save }) => {
  const reason = 'Comes by post "later" \\ <b>';
  await drop(lens, save('ours.toml', '# Our terms\nformat = 1\n'));
  await expect(lens.getByText('is used for the next deliveries')).toBeVisible();
  await drop(lens, sample('gearbox'));
  await button(lens, 'Re-grade file-missing').click();
  await lens.getByRole('radio', { name: 'Check' }).check();
  await lens.getByLabel('Reason').fill(reason);
  await button(lens, 'Apply').click();
  await expect(headline(lens)).toContainText('Check first: 1 file that may not be needed is missing');
  await expect(lens.locator('.verdict')).toContainText('Not valid');
  const saved = await exported(lens, 'Profile (TOML)');
  expect(saved).toMatch(/^# Our terms\nformat = 1\n\n\[\[finding\]\]/);

  await lens.reload();
  await drop(lens, sample('gearbox'));
  await expect(headline(lens)).toContainText('Send back');
  await drop(lens, save('broken.toml', 'format = 2'));
  await expect(lens.getByRole('alert')).toContainText('broken.toml:1:10');
  await drop(lens, save('saved.toml', saved));
  await expect(lens.locator('.regraded')).toHaveText(`Re-graded from “Blocks use”: ${reason}`);
  expect(JSON.parse(await exported(lens, 'Whole report (JSON)')).decision).toBe('review');
});
