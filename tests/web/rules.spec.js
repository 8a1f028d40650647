import { button, drop, expect, NUTS, openTab, sample, stepFile, test } from './support.js';

const BAD_NUT = stepFile('NUTS', '#1=NUT(-1.);');

test('a dropped schema is used at once, and kept for later deliveries that name it', async ({ lens, save }) => {
  await drop(lens, save('a.stp', BAD_NUT));
  await expect(lens.locator('.checks')).toContainText('Schema: not checked');
  await drop(lens, save('nuts.exp', NUTS));
  await expect(lens.locator('.checks')).toContainText(/Schema: passed.*Rules: 1 error/s);
  await openTab(lens, 'Findings');
  await expect(lens.locator('.finding pre')).toHaveText('wr1 : pitch > 0;');

  await drop(lens, sample('valve.stp'));
  await expect(lens.locator('.summary')).toContainText(/AP214.*Valid.*Rules: not checked/s);
  await drop(lens, save('b.stp', stepFile('NUTS', '#1=NUT(1.);')));
  await expect(lens.locator('.checks')).toContainText('Rules: passed');
  await expect.poll(() => lens.workers().length).toBe(1);
});

test('a schema file for another schema replaces a dictionary that fits only if the user agrees', async ({
  lens,
  save,
}) => {
  await drop(lens, sample('valve.stp'));
  await expect(lens.locator('.facts')).toContainText('AP214');
  await drop(lens, save('nuts.exp', NUTS));
  await expect(lens.getByRole('alert')).toContainText('which this delivery does not name');
  await expect(lens.locator('.summary')).toContainText(/AP214.*Valid/s);
  await button(lens, /^Keep AP214/).click();
  await expect(lens.getByRole('alert')).toHaveCount(0);
  await drop(lens, save('nuts.exp', NUTS));
  await button(lens, 'Use nuts.exp instead').click();
  await expect(lens.locator('.facts')).toContainText('NUTS');
});

test('a faulty schema gets a message with its line, and is not kept', async ({ lens, save }) => {
  await drop(lens, save('broken.exp', 'SCHEMA s;\nENTITY a\nEND_ENTITY;'));
  await expect(lens.getByRole('alert')).toContainText(
    "broken.exp:3:1: this EXPRESS schema cannot be used. At line 3, expected ';'",
  );
  await drop(lens, sample('valve.stp'));
  await expect(lens.locator('.verdict')).toContainText('Valid');
});

test('the other layers show first, and the rules can be cancelled', async ({ lens, save }) => {
  const endless = `SCHEMA nuts; ENTITY nut; pitch : REAL; WHERE ${'f(1);'.repeat(500)} END_ENTITY;
    FUNCTION f(n : INTEGER) : BOOLEAN; REPEAT WHILE TRUE; END_REPEAT; END_FUNCTION; END_SCHEMA;`;
  await drop(lens, save('a.stp', BAD_NUT), save('nuts.exp', endless));
  await expect(lens.locator('.checks')).toContainText(/Schema: passed.*Rules: running/s);
  await expect(lens.locator('.progress')).toContainText(/rule \d+ of 500/);
  await openTab(lens, 'Source');
  await expect(lens.locator('.source-row').first()).toContainText('ISO-10303-21;');
  await button(lens, 'Cancel').click();
  await expect(lens.locator('.checks')).toContainText(/Rules: not checked.*Run them/s);
  await expect.poll(() => lens.workers().length).toBe(1);
});

test("the deepest rule and the deepest schema that the limits allow fit a worker's stack", async ({ lens, save }) => {
  const deep = `SCHEMA nuts; ENTITY nut; next : nut; DERIVE far : INTEGER := ABS(next.far); near : nut := USEDIN(SELF, '')[1].near;
    WHERE a : far > 0; b : f(1); c : g([SELF]); d : ${'('.repeat(195)}TRUE${')'.repeat(195)}; e : EXISTS(near); END_ENTITY;
    FUNCTION f(n : INTEGER) : BOOLEAN; REPEAT WHILE TRUE; CASE n OF 1 : RETURN (f(n)); END_CASE; END_REPEAT; END_FUNCTION;
    FUNCTION g(s : LIST OF nut) : BOOLEAN; RETURN (SIZEOF(QUERY(n <* s | g(s))) > 0); END_FUNCTION; END_SCHEMA;`;
  await drop(lens, save('a.stp', stepFile('NUTS', '#1=NUT(#1);')), save('nuts.exp', deep));
  await expect(lens.locator('.checks')).toContainText('Rules: checked in part');
  await openTab(lens, 'Findings');
  await expect(lens.locator('.finding', { hasText: 'depth limit' })).toHaveCount(4);
});

for (const [how, path, listing] of [
  ['the server lists the folder', 'schemas/', '<a href="/tools/step/schemas/any%20name.exp">any name.exp</a>'],
  ['index.txt names it', 'schemas/index.txt', '# ours\r\nany name.exp\r\n'],
]) {
  test(`a deployed schema is used by name when ${how}`, async ({ page, server, save }) => {
    server.routes.set(`/tools/step/${path}`, listing).set('/tools/step/schemas/any%20name.exp', NUTS);
    await page.goto(server.site);
    await page.evaluate(() => navigator.serviceWorker.ready);
    await drop(page, sample('valve.stp'));
    await expect(page.locator('.summary')).toContainText(/AP214.*Valid/s);

    server.stop();
    await page.reload();
    await drop(page, save('a.stp', BAD_NUT));
    await expect(page.locator('.checks')).toContainText('Rules: 1 error');
  });
}
