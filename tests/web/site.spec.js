import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { root } from '../../scripts/shell.mjs';
import { drop, expect, filesBelow, LOGIN_PAGE, sample, test } from './support.js';

const site = join(root, 'dist/site');

test('the site is at most 1.3 MB gzipped', () => {
  const own = filesBelow(site).filter((name) => !/\.exp$/i.test(name));
  expect(own.reduce((size, name) => size + gzipSync(readFileSync(join(site, name))).length, 0)).toBeLessThanOrEqual(
    1_300_000,
  );
});

test('the site loads again offline, and a new deployment replaces the cached one', async ({ page, server }) => {
  const cacheNames = () => page.evaluate(() => caches.keys());
  await page.goto(server.site);
  await page.evaluate(() => navigator.serviceWorker.ready);
  const [first] = await cacheNames();

  const deployed = (name) => readFileSync(join(site, name), 'utf8');
  server.routes.set(
    '/tools/step/steplens.js',
    deployed('steplens.js').replace('Drop a STEP file', 'New: drop a STEP file'),
  );
  server.routes.set('/tools/step/offline.js', deployed('offline.js').replace(first.split(' ').at(-1), 'second'));
  await page.reload();
  await expect(page.getByText('New: drop a STEP file')).toBeVisible();
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect.poll(cacheNames).toEqual([`steplens ${server.site} second`]);

  server.stop();
  await page.reload();
  await expect(page.getByText('New: drop a STEP file')).toBeVisible();
  await drop(page, sample('valve.stp'));
  await expect(page.locator('.verdict')).toContainText('Valid');
});

async function visitOnce(page, server) {
  await page.goto(server.site, { waitUntil: 'networkidle' });
  await page.evaluate(() => navigator.serviceWorker.ready);
}

function answerEverything(server, answer) {
  for (const name of ['', ...filesBelow(site), 'schemas/']) {
    server.routes.set(`/tools/step/${name.replaceAll('\\', '/')}`, answer);
  }
}

async function expectWorking(page) {
  await drop(page, sample('valve.stp'));
  await expect(page.locator('.verdict')).toContainText('Valid');
  await expect(page.locator('.progress')).toHaveCount(0);
  await expect(page.getByRole('alert')).toHaveCount(0);
}

for (const [when, answer] of [
  ['before its headers', () => {}],
  ['in the middle of a file', (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).write('<')],
]) {
  test(`the site loads from its cache when the server hangs ${when}`, async ({ page, server }) => {
    await visitOnce(page, server);
    answerEverything(server, answer);
    await page.reload();
    await expectWorking(page);
  });
}

test('a login page is shown, but never replaces the cached site', async ({ page, server }) => {
  await visitOnce(page, server);
  answerEverything(server, (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(LOGIN_PAGE));
  expect(await page.evaluate(async () => (await fetch('steplens.js')).text())).toContain('step-lens');
  await page.reload();
  await expect(page.getByRole('heading')).toHaveText('Log in');

  server.stop();
  await page.reload();
  await expectWorking(page);
});

test('an update that gets a login page in place of a file leaves the cached site as it was', async ({
  page,
  server,
}) => {
  await visitOnce(page, server);
  const [cacheName] = await page.evaluate(() => caches.keys());
  const update = readFileSync(join(site, 'offline.js'), 'utf8').replace(cacheName.split(' ').at(-1), 'second');
  server.routes.set('/tools/step/offline.js', update).set('/login.html', LOGIN_PAGE);
  server.routes.set('/tools/step/steplens.js', (_, response) =>
    response.writeHead(302, { location: '/login.html' }).end(),
  );
  const outcome = await page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    while (installing?.state === 'installing') await new Promise((resolve) => setTimeout(resolve, 20));
    return installing?.state ?? 'redundant';
  });
  expect(outcome).toBe('redundant');

  server.stop();
  await page.reload();
  await expectWorking(page);
});

test('the single file forbids every connection, from the page and from its worker', async ({ lens, server }) => {
  await drop(lens, sample('valve.stp'));
  await expect(lens.locator('.verdict')).toContainText('Valid');
  const attempt = (url) =>
    fetch(url, { mode: 'no-cors' }).then(
      () => 'sent',
      () => 'blocked',
    );
  expect([await lens.evaluate(attempt, server.site), await lens.workers()[0].evaluate(attempt, server.site)]).toEqual([
    'blocked',
    'blocked',
  ]);
  expect(server.requests).toEqual([]);
});
