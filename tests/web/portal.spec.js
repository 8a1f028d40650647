import {
  button,
  expect,
  LEAST_POLICY,
  NUTS,
  openEveryView,
  openHost,
  openTab,
  stepFile,
  test,
  VALVE,
} from './support.js';

test('the example portal works', async ({ page, server }) => {
  await page.goto(`${server.site}portal/`);
  await expect(page.locator('output')).toHaveText('valid');
});

test('two elements work apart, and removing one frees its worker', async ({ page, server }) => {
  const events = await openHost(
    page,
    server,
    '<step-lens id="a:" src="valve.stp"></step-lens><step-lens id="b:" src="faulty.stp"></step-lens>',
  );
  await expect.poll(() => events.toSorted()).toEqual(['a:valid', 'b:invalid']);
  const [first, second] = await page.locator('step-lens').all();
  await openTab(second, 'Source');
  await expect(second).toContainText('bracket-faulty.stp');
  await expect(first.getByRole('tab', { selected: true })).toContainText('Findings');

  expect(page.workers()).toHaveLength(2);
  const removed = await second.elementHandle();
  await removed.evaluate((element) => element.remove());
  await expect.poll(() => page.workers().length).toBe(1);
  await removed.evaluate((element) => document.body.append(element));
  await openTab(second, 'Header');
  await expect(second.locator('.counts')).toContainText('document_file');
});

test('load() takes bytes, and .report holds the result', async ({ page, server }) => {
  await openHost(page, server, '<step-lens></step-lens>');
  const result = await page.locator('step-lens').evaluate(async (element, text) => {
    const before = element.report;
    const report = await element.load({ path: 'given.stp', data: new TextEncoder().encode(text) });
    return [before, report.files[0].path, report === element.report];
  }, VALVE);
  expect(result).toEqual([null, 'given.stp', true]);
});

test('the schema attribute supplies a schema file', async ({ page, server }) => {
  server.routes.set('/nuts.exp', NUTS).set('/nut.stp', stepFile('NUTS', '#1=NUT(-1.);'));
  const events = await openHost(page, server, '<step-lens src="nut.stp" schema="nuts.exp"></step-lens>');
  await expect.poll(() => events).toEqual(['invalid']);
});

test("the host's styles stay out and ours stay in, but for custom properties and parts", async ({ page, server }) => {
  const style = `<style>html { font-size: 40px } * { color: red !important; letter-spacing: 9px; text-transform: uppercase } button { display: none }
    step-lens { --steplens-accent: rgb(0, 90, 0) } step-lens::part(bar) { background: rgb(1, 2, 3) }</style>`;
  await openHost(page, server, `${style}<p class="card" id="own">host</p><step-lens></step-lens>`);
  const heading = page.locator('.target h2');
  for (const [name, value] of [
    ['color', 'rgb(26, 34, 51)'],
    ['letter-spacing', 'normal'],
    ['text-transform', 'none'],
    ['font-size', '22px'],
  ]) {
    await expect(heading).toHaveCSS(name, value);
  }
  await expect(button(page, 'Choose files')).toHaveCSS('background-color', 'rgb(0, 90, 0)');
  await expect(page.locator('.bar')).toHaveCSS('background-color', 'rgb(1, 2, 3)');
  await expect(page.locator('#own')).toHaveCSS('border-top-width', '0px');
});

test('it works in an iframe of another origin', async ({ page, server, otherServer }) => {
  server.routes.set('/outer.html', `<iframe width="900" height="800" src="${otherServer.site}portal/"></iframe>`);
  await page.goto(`${server.origin}/outer.html`);
  await expect(page.frameLocator('iframe').locator('.verdict')).toContainText('Valid');
});

test('every view works under the least policy', async ({ page, server }) => {
  const events = await openHost(page, server, '<step-lens src="faulty.stp"></step-lens>', {
    'content-security-policy': LEAST_POLICY,
  });
  await openEveryView(page);
  expect(events).toEqual(['invalid']);
});

for (const [lacking, advice] of [
  [" 'wasm-unsafe-eval'", "needs 'wasm-unsafe-eval'"],
  [' worker-src blob:;', 'needs worker-src blob:'],
  ["; connect-src 'self'", 'connect-src'],
]) {
  test(`a policy without${lacking} gives a clear message`, async ({ page, server }) => {
    const events = await openHost(page, server, '<step-lens src="valve.stp"></step-lens>', {
      'content-security-policy': LEAST_POLICY.replace(lacking, ''),
    });
    await expect(page.getByRole('alert')).toContainText(advice);
    await expect
      .poll(() => events.filter((event) => !event.startsWith('violates')))
      .toEqual([expect.stringContaining(advice)]);
  });
}

test("src is loaded with the portal's cookies, and each failure is named", async ({ page, server, otherServer }) => {
  const guarded = (headers) => (request, response) =>
    request.headers.cookie === 'user=1'
      ? response.writeHead(200, headers).end(VALVE)
      : response.writeHead(302, { location: '/login.html' }).end();
  server.routes
    .set('/private.stp', guarded({}))
    .set('/login.html', '<!doctype html><form><input type="password"></form>');
  otherServer.routes.set(
    '/private.stp',
    guarded({ 'access-control-allow-origin': server.origin, 'access-control-allow-credentials': 'true' }),
  );
  otherServer.routes
    .set('/public.stp', (_, response) => response.writeHead(200, { 'access-control-allow-origin': '*' }).end(VALVE))
    .set('/closed.stp', VALVE);
  const events = await openHost(page, server, '<step-lens></step-lens>', { 'set-cookie': 'user=1' });
  const load = async (src, outcome) => {
    events.length = 0;
    await page.locator('step-lens').evaluate((element, src) => element.setAttribute('src', src), src);
    await expect.poll(() => events).toEqual([outcome === 'valid' ? 'valid' : expect.stringContaining(outcome)]);
    if (outcome !== 'valid') await expect(page.getByRole('alert')).toContainText(outcome);
    await expect(page.locator('.summary')).toHaveCount(outcome === 'valid' ? 1 : 0);
  };
  await load('private.stp', 'valid');
  await load(`${otherServer.origin}/private.stp`, 'valid');
  await load(`${otherServer.origin}/public.stp`, 'valid');
  await load('absent.stp', '404');
  await load(`${otherServer.origin}/closed.stp`, 'CORS');
  await page.context().clearCookies();
  await load('private.stp', 'login page');
});
