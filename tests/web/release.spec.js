// What version 0.1.0 offered to programs and host pages. Add to these tests; never change or remove a line.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { root } from '../../scripts/shell.mjs';
import { button, expect, NUTS, openHost, openTab, serveLibrary, stepFile, test } from './support.js';

/** The sample as it was released. The one in samples/ may change. */
const VALVE = readFileSync(join(root, 'tests/released/delivery/valve.stp'), 'utf8');
const BAD_NUT = stepFile('NUTS', '#1=NUT(-1.);');

const PROGRAM_RESULT = {
  sizes: Array(5).fill(Buffer.byteLength(VALVE)),
  reports: Array(5).fill('1 valid valve.stp 106'),
  codes: ['where-rule'],
  encoding: 'shift_jis',
  progress: expect.arrayContaining(['path', 'filesDone', 'filesTotal', 'phase', 'done', 'total']),
  unreferenced: ['notes/readme.txt'],
  aborted: 'AbortError',
  unknownEncoding: 'Error',
};

test('TypeScript programs compile against the built package, and run in Node and in a browser', async ({
  page,
  server,
}, { outputDir }) => {
  const options = ['--project', join(root, 'tests/web/release'), '--outDir', outputDir];
  const compiler = spawnSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...options]);
  expect(`${compiler.stdout}${compiler.stderr}`).toBe('');
  expect(compiler.status).toBe(0);

  const program = await import(pathToFileURL(join(outputDir, 'program.js')).href);
  expect(await program.run(VALVE, BAD_NUT, NUTS)).toEqual(PROGRAM_RESULT);

  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const imports = { steplens: exports['.'].default, 'steplens/element': exports['./element'].default };
  serveLibrary(server);
  server.routes.set('/app.html', `<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>`);
  for (const name of ['program.js', 'portal.js']) server.routes.set(`/${name}`, readFileSync(join(outputDir, name)));
  await page.goto(`${server.origin}/app.html`);
  const runInPage = (name, ...texts) =>
    page.evaluate(async ([name, texts]) => (await import(name)).run(...texts), [name, texts]);
  expect(await runInPage('/program.js', VALVE, BAD_NUT, NUTS)).toEqual(PROGRAM_RESULT);
  expect(await runInPage('/portal.js', VALVE)).toEqual({
    isStepLens: true,
    before: null,
    verdict: 'valid',
    isOneReport: true,
    message: expect.stringContaining('404'),
  });
});

test('the package exports the plain script and its package.json', () => {
  const script =
    'console.log(import.meta.resolve("steplens/steplens.js"), import.meta.resolve("steplens/package.json"))';
  const { stdout } = spawnSync(process.execPath, ['--input-type=module', '--eval', script], { cwd: root });
  expect(
    `${stdout}`
      .trim()
      .split(' ')
      .map((url) => fileURLToPath(url)),
  ).toEqual([join(root, 'dist/lib/steplens.js'), join(root, 'package.json')]);
});

test('src and schema are attributes and properties, and a change of either checks again', async ({ page, server }) => {
  server.routes.set('/nut.stp', BAD_NUT).set('/nuts.exp', NUTS).set('/folder/index.txt', 'nuts.exp');
  server.routes.set('/folder/nuts.exp', NUTS.replace('> 0', '< 0'));
  const events = await openHost(page, server, '<step-lens src="valve.stp"></step-lens>');
  const lens = page.locator('step-lens');
  await expect.poll(() => events).toEqual(['valid']);
  await expect(lens).toHaveJSProperty('src', 'valve.stp');
  await expect(lens).toHaveJSProperty('schema', '');

  await lens.evaluate((element) => void Object.assign(element, { src: 'nut.stp', schema: 'nuts.exp' }));
  await expect.poll(() => events).toEqual(['valid', 'invalid']);
  await expect(lens).toHaveAttribute('src', 'nut.stp');
  await expect(lens).toHaveAttribute('schema', 'nuts.exp');

  await lens.evaluate((element) => element.setAttribute('schema', 'folder/'));
  await expect.poll(() => events).toEqual(['valid', 'invalid', 'valid']);
  await lens.evaluate((element) => element.removeAttribute('src'));
  await expect(lens).toHaveJSProperty('report', null);
});

test('load() gives null for a schema alone, and both events leave a shadow root', async ({ page, server }) => {
  const events = await openHost(page, server, '<div id="in:"></div>');
  const results = await page.locator('div').evaluate(
    async (host, [schema, nut]) => {
      const lens = host.attachShadow({ mode: 'open' }).appendChild(document.createElement('step-lens'));
      return [
        await lens.load(new File([schema], 'nuts.exp')),
        (await lens.load([new File([nut], 'nut.stp')])).verdict,
        await lens.load([]).catch(() => 'rejected'),
      ];
    },
    [NUTS, BAD_NUT],
  );
  expect(results).toEqual([null, 'invalid', 'rejected']);
  await expect.poll(() => events).toEqual(['in:invalid', expect.stringContaining('no files')]);
});

test('each CSS custom property has its effect', async ({ page, server }) => {
  const style = `<style>step-lens { --steplens-font: monospace; --steplens-accent: rgb(0, 0, 1); --steplens-text: rgb(0, 0, 2);
    --steplens-background: rgb(0, 0, 3); --steplens-surface: rgb(0, 0, 4); --steplens-border: rgb(0, 0, 5);
    --steplens-pane-height: 333px; --steplens-color-scheme: dark }</style>`;
  await openHost(page, server, `${style}<step-lens></step-lens>`);
  await expect(button(page, 'Choose files')).toHaveCSS('background-color', 'rgb(0, 0, 1)');
  await page.locator('step-lens').evaluate((element) => element.setAttribute('src', 'valve.stp'));
  const view = page.locator('[part~=view]');
  await expect(view).toHaveCSS('font-family', 'monospace');
  await expect(view).toHaveCSS('color', 'rgb(0, 0, 2)');
  await expect(view).toHaveCSS('background-color', 'rgb(0, 0, 4)');
  await expect(view).toHaveCSS('border-top-color', 'rgb(0, 0, 5)');
  await expect(view).toHaveCSS('color-scheme', 'dark');
  await expect(page.locator('.app')).toHaveCSS('background-color', 'rgb(0, 0, 3)');
  await openTab(page, 'Source');
  await expect(page.locator('.scroller')).toHaveCSS('height', '333px');
});

test('the host page can style each part', async ({ page, server }) => {
  const parts = ['bar', 'start', 'error', 'summary', 'progress', 'tabs', 'view', 'inspector'];
  const style = `<style>${parts.map((part) => `step-lens::part(${part})`).join()} { outline-offset: 7px }</style>`;
  const expectStyled = (part) => expect(page.locator(`[part~=${part}]`)).toHaveCSS('outline-offset', '7px');
  const open = (src) => page.locator('step-lens').evaluate((element, src) => element.setAttribute('src', src), src);
  server.routes.set('/unanswered.stp', () => {});
  await openHost(page, server, `${style}<step-lens src="absent.stp"></step-lens>`);
  for (const part of ['bar', 'start', 'error']) await expectStyled(part);
  await open('unanswered.stp');
  await expectStyled('progress');
  await open('valve.stp');
  await page.locator('.view .pick').first().click();
  for (const part of ['summary', 'tabs', 'view', 'inspector']) await expectStyled(part);
});
