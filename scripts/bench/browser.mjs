// The page in Chromium with a large file: how long each step takes, and the longest that the page stands still.

import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { findChromium } from '../setup.mjs';
import { root } from '../shell.mjs';
import { table } from './measure.mjs';

/** @typedef {import('@playwright/test').Page} Page */

/** @param {string[]} [args] */
export async function openPage(args = []) {
  const executablePath = findChromium();
  const browser = await chromium.launch({ args, ...(executablePath && { executablePath }) });
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  await page.goto(pathToFileURL(join(root, 'dist/steplens.html')).href);
  return { browser, page };
}

/** @param {Page} page @param {string} file @returns {[string, () => Promise<unknown>][]} */
function steps(page, file) {
  /** @param {string} name */
  const tab = (name) => page.getByRole('tab', { name }).click();
  /** @param {string} selector */
  const seen = (selector) => page.locator(selector).first().waitFor();
  /** @param {string} selector */
  const wheel = async (selector) => {
    await page.locator(selector).first().hover();
    for (let turn = 0; turn < 30; turn++) await page.mouse.wheel(0, 600);
    await page.evaluate(() => scrollTo(0, 0));
  };
  return [
    [
      'start, see progress and cancel',
      async () => {
        await page.locator('#files').setInputFiles(file);
        await seen('progress[value], .summary');
        // In one step, since a small file may be done at any moment.
        const isCancelled = await page.getByRole('button', { name: 'Cancel' }).evaluateAll(([cancel]) => {
          if (cancel instanceof HTMLElement) cancel.click();
          return Boolean(cancel);
        });
        await seen(isCancelled ? '.start' : '.summary');
      },
    ],
    [
      'check',
      async () => {
        await page.locator('#files').setInputFiles(file);
        await page.locator('.progress').waitFor({ state: 'detached' });
        await seen('.view .pick');
      },
    ],
    ['scroll Documents', () => wheel('.view .pick')],
    [
      'search Documents',
      async () => {
        await page.getByRole('searchbox').pressSequentially('no such thing');
        await page.getByText('Nothing matches').waitFor();
        await page.getByRole('searchbox').clear();
        await seen('.view .pick');
      },
    ],
    [
      'inspect, with "used by"',
      async () => {
        await page.locator('.view .pick').first().click();
        await seen('.inspector .excerpt');
        await page.locator('.inspector').getByText('Working').waitFor({ state: 'detached' });
      },
    ],
    ['draw the Graph', () => tab('Graph').then(() => seen('.box'))],
    ['open Source', () => tab('Source').then(() => seen('.source-row'))],
    ['scroll Source', () => wheel('.scroller')],
    [
      'search all of Source',
      async () => {
        await page.getByRole('searchbox').fill('no such thing');
        await page.keyboard.press('Enter');
        await page.getByText('Not found').waitFor();
      },
    ],
  ];
}

/** @param {string[]} files */
export async function inBrowser(files) {
  /** @type {Map<string, string[]>} */
  const rows = new Map();
  for (const file of files) {
    const { browser, page } = await openPage();
    await page.evaluate(() => {
      const { dataset } = document.body;
      new PerformanceObserver((tasks) => {
        dataset.longest = String(
          Math.max(Number(dataset.longest ?? 0), ...tasks.getEntries().map(({ duration }) => duration)),
        );
      }).observe({ type: 'longtask' });
    });
    for (const [name, step] of steps(page, file)) {
      const start = performance.now();
      await step();
      const seconds = (performance.now() - start) / 1000;
      const longest = Number(await page.locator('body').getAttribute('data-longest'));
      await page.evaluate(() => delete document.body.dataset.longest);
      rows.set(name, [
        ...(rows.get(name) ?? [name]),
        `${seconds.toFixed(1)} s (${longest > 0 ? longest.toFixed(0) : '< 50'} ms)`,
      ]);
    }
    await browser.close();
  }
  table(
    'In Chromium: wall time, and the longest freeze of the page',
    ['Step', ...files.map((file) => basename(file, '.stp'))],
    [...rows.values()],
  );
}
