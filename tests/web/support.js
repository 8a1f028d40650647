import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test as base, expect } from '@playwright/test';
import { root } from '../../scripts/shell.mjs';

export { expect };
export const sample = (name) => join(root, 'samples', name);
export const SINGLE_FILE = pathToFileURL(join(root, 'dist/steplens.html')).href;
export const VALVE = readFileSync(sample('valve.stp'), 'utf8');

export const LEAST_POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:; connect-src 'self'";

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

export const filesBelow = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());

/** A plain file server on loopback. dist/site is under /tools/step/, and `routes` come first. */
async function serve() {
  const routes = new Map();
  const requests = [];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    requests.push(pathname);
    const route = routes.get(pathname);
    if (typeof route === 'function') return route(request, response);
    const path = join(root, 'dist/site', pathname.replace('/tools/step/', '').replace(/(^|\/)$/, '$1index.html'));
    const body = route ?? (pathname.startsWith('/tools/step/') && existsSync(path) ? readFileSync(path) : undefined);
    // Whatever it does not know, .wasm included, it sends with the wrong type.
    response
      .writeHead(body === undefined ? 404 : 200, { 'content-type': TYPES[extname(path)] ?? 'text/plain' })
      .end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const stop = () => server.close().closeAllConnections();
  return { origin, site: `${origin}/tools/step/`, routes, requests, stop };
}

async function serving(use) {
  const server = await serve();
  await use(server);
  server.stop();
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  server: ({}, use) => serving(use),
  otherServer: ({ server: _ }, use) => serving(use),

  /** Fails the test on any uncaught error. */
  page: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },

  /** The single file, open. */
  lens: async ({ page }, use) => {
    await page.goto(SINGLE_FILE);
    await use(page);
  },

  /** Writes a file for this test, and gives its path. */
  save: ({ browserName: _ }, use, { outputDir }) =>
    use((name, content) => {
      mkdirSync(dirname(join(outputDir, name)), { recursive: true });
      writeFileSync(join(outputDir, name), content);
      return join(outputDir, name);
    }),
});

/** Opens a page that embeds the element, and returns a list that collects the events that reach its document. */
export async function openHost(page, server, body, headers = {}) {
  server.routes.set('/valve.stp', VALVE).set('/faulty.stp', readFileSync(sample('bracket-faulty.stp')));
  server.routes.set('/host.html', (_, response) => {
    response
      .writeHead(200, { 'content-type': 'text/html', ...headers })
      .end(`<!doctype html>${body}<script src="/tools/step/steplens.js"></script>`);
  });
  const events = [];
  await page.exposeFunction('heard', (text) => events.push(text));
  await page.addInitScript(() => {
    document.addEventListener('steplens-report', ({ target, detail }) => window.heard(`${target.id}${detail.verdict}`));
    document.addEventListener('steplens-error', ({ detail }) => window.heard(detail.message));
    document.addEventListener('securitypolicyviolation', ({ violatedDirective }) =>
      window.heard(`violates ${violatedDirective}`),
    );
  });
  await page.goto(`${server.origin}/host.html`);
  return events;
}

/** Serves the npm package's scripts under /dist/lib/. */
export function serveLibrary(server) {
  for (const name of readdirSync(join(root, 'dist/lib')).filter((name) => name.endsWith('.js'))) {
    server.routes.set(`/dist/lib/${name}`, readFileSync(join(root, 'dist/lib', name)));
  }
}

/** Drags files or folders from the disk onto the page, as the operating system would. */
export async function drop(page, ...files) {
  await page.locator('.bar').first().waitFor();
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 150,
      y: 28,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
  await session.detach();
}

export const openTab = (page, name) => page.getByRole('tab', { name }).click();
export const button = (page, name) => page.getByRole('button', { name, exact: typeof name === 'string' });
export const rows = (page) => page.locator('.view .row:not(.head)');

export const headline = (page) => page.locator('.summary h2');

export async function openEveryView(page) {
  for (const [tab, content] of [
    ['Parts', '.parts'],
    ['Documents', '.by-part'],
    ['Graph', '.box'],
    ['Findings', '.cause'],
    ['Source', '.source-row'],
    ['Header', '.counts'],
  ]) {
    await openTab(page, tab);
    await expect(page.locator(content).first()).toBeVisible();
  }
}

export async function exported(page, item) {
  const download = page.waitForEvent('download');
  if (item !== 'Save as SVG') await page.locator('summary', { hasText: 'Export' }).click();
  await button(page, item).click();
  return readFileSync(await (await download).path(), 'utf8');
}

export function stepFile(schema, data) {
  const header = `FILE_DESCRIPTION((''),'2;1');FILE_NAME('','2026-03-02T10:15:00',(''),(''),'','','');FILE_SCHEMA(('${schema}'));`;
  return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${data}\nENDSEC;\nEND-ISO-10303-21;\n`;
}

export const LOGIN_PAGE = '<!doctype html><h1>Log in</h1><form><input type="password"></form>';

export const NUTS = 'SCHEMA nuts; ENTITY nut; pitch : REAL; WHERE wr1 : pitch > 0; END_ENTITY; END_SCHEMA;';
