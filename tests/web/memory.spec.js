import { documents, geometry, writeTiled } from '../../scripts/bench/generate.mjs';
import { findChromium } from '../../scripts/setup.mjs';
import { drop, expect, sample, test } from './support.js';

// 512 pages are 32 MiB.
test.use({ launchOptions: { executablePath: findChromium(), args: ['--js-flags=--wasm-max-mem-pages=512'] } });

test('running out of memory gives a message, and the next delivery works', async ({ lens, save }) => {
  await drop(lens, writeTiled(save('too-long.stp', ''), geometry(), 40));
  await expect(lens.locator('.finding')).toContainText('not enough memory');

  // This one fits, but its graph does not.
  await drop(lens, writeTiled(save('too-rich.stp', ''), documents(), 15));
  await expect(lens.getByRole('alert')).toContainText('ran out of memory');

  await drop(lens, sample('valve.stp'));
  await expect(lens.locator('.verdict')).toContainText('Valid');
  await expect(lens.getByRole('alert')).toHaveCount(0);
});
