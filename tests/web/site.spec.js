import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { root } from '../../scripts/shell.mjs';
import { drop, expect, filesBelow, sample, test } from './support.js';

const site = join(root, 'dist/site');

test('the site is at most 1.1 MB gzipped', () => {
  const own = filesBelow(site).filter((name) => !/\.exp$/i.test(name));
  expect(own.reduce((size, name) => size + gzipSync(readFileSync(join(site, name))).length, 0)).toBeLessThanOrEqual(
    1_100_000,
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
  await expect(page.locator('.summary h2')).toContainText('Valid');
});

test('the single file forbids every connection, from the page and from its worker', async ({ lens, server }) => {
  await drop(lens, sample('valve.stp'));
  await expect(lens.locator('.summary h2')).toContainText('Valid');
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
