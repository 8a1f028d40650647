import { readFileSync } from 'node:fs';
import { documents, geometry, writeTiled } from '../../scripts/bench/generate.mjs';
import { button, drop, expect, exported, openTab, rows, sample, test, VALVE } from './support.js';

test.describe('with the clean sample', () => {
  test.beforeEach(async ({ lens }) => {
    await drop(lens, sample('valve.stp'));
    await openTab(lens, 'Documents');
  });

  test('by document: versions in sequence, representations, and where each is used', async ({ lens }) => {
    await button(lens, 'By document').click();
    await expect(rows(lens).nth(1)).toHaveText(/version 1/);
    await expect(rows(lens).nth(2)).toContainText(/version 2.*follows 1/s);
    await expect(rows(lens).nth(3)).toContainText(/version 3.*mandatory for BV-40.*source.*manual.odt/s);
    await expect(rows(lens).nth(5)).toContainText(/published.*translation of source/s);
  });

  test('documents that nothing refers to are listed', async ({ lens }) => {
    await expect(rows(lens).nth(-2)).toHaveText('Nothing refers to these');
    await expect(rows(lens).last()).toContainText(/TR-55.*signed sheet.*Q-2026-118.*shelf 4/s);
  });

  test('search and the role filter', async ({ lens }) => {
    await lens.getByRole('searchbox').fill('dichtflÄche');
    await expect(rows(lens)).toHaveCount(2);
    await lens.getByRole('searchbox').fill('#45');
    await expect(rows(lens)).toHaveCount(4);
    await lens.getByLabel('Role').selectOption({ label: 'mandatory' });
    await expect(rows(lens)).toHaveCount(2);
    await lens.getByRole('searchbox').fill('no such thing');
    await expect(lens.getByText('Nothing matches')).toBeVisible();
  });

  test('one selection is shared by the views, and there is a way back', async ({ lens }) => {
    const inspector = lens.getByRole('region', { name: 'Inspector' });
    await button(lens, /^manual.pdf/)
      .first()
      .click();
    await expect(inspector).toContainText(/data format\s*PDF\/A-2.*page count\s*48 pages.*Used by.*#31/s);
    await openTab(lens, 'Graph');
    await expect(lens.locator('.box.chosen')).toContainText('manual.pdf');
    await lens.locator('.box', { hasText: 'SM-204 · 3' }).click();
    await expect(inspector).toContainText(/approved \(release\).*Technical writer.*2026-02-09.*proprietary.*K-77310/s);
    await openTab(lens, 'Source');
    await expect(lens.locator('.source-row.selected')).toContainText("#22=PRODUCT_DEFINITION_FORMATION('3'");
    await lens.locator('.source-row.selected').getByRole('button', { name: '#20' }).click();
    await expect(inspector.locator('h3')).toHaveText('SM-204 service manual');
    for (let step = 0; step < 3; step++) await button(lens, 'Back').click();
    await expect(lens.locator('.box.chosen')).toContainText('manual.pdf');
  });

  test('the graph pans and zooms', async ({ lens }) => {
    await openTab(lens, 'Graph');
    const box = () => lens.locator('.box').first().boundingBox();
    const before = await box();
    await lens.locator('svg.graph').press('ArrowLeft');
    expect((await box()).x).toBeGreaterThan(before.x);
    await button(lens, 'Zoom in').click();
    expect((await box()).width).toBeGreaterThan(before.width);
  });

  test('the source goes to a line or an instance, and searches', async ({ lens }) => {
    await openTab(lens, 'Source');
    const current = lens.locator('.source-row.selected');
    for (const [label, text, found] of [
      ['Go to', '69', '#71='],
      ['Go to', '#140', '#140='],
      ['Search the', 'libreoffice', '#110='],
    ]) {
      await lens.getByLabel(label).fill(text);
      await lens.keyboard.press('Enter');
      await expect(current).toContainText(found);
    }
    await expect(current.locator('mark')).toHaveText('LibreOffice');
  });

  test('the exports', async ({ lens }) => {
    await rows(lens).first().waitFor();
    const report = await lens.locator('step-lens').evaluate((element) => element.report);
    expect(JSON.parse(await exported(lens, 'Whole report (JSON)'))).toEqual(report);
    expect(await exported(lens, 'References (CSV)')).toContain(
      'valve.stp,BV-40,D,part-view,mandatory,SM-204,3,published,,manual.pdf,digital,manual/manual.pdf',
    );
    expect(await exported(lens, 'Findings (CSV)')).toMatch(
      /^\ufeffstep file,severity,layer,code,count,line,column,instance,message,help.*\r\nvalve.stp,note,/,
    );
    expect(await exported(lens, 'Parts (CSV)')).toContain('SR-12,seat ring,B');
    expect(await exported(lens, 'Printable report (HTML)')).toMatch(
      /Check first.*Valid.*Rules: not checked.*BV-40 ball valve.*seat-ring.dxf/s,
    );
    await openTab(lens, 'Graph');
    expect(await exported(lens, 'Save as SVG')).toMatch(/^<svg xmlns=.*>mandatory<.*>manual.pdf</s);
  });
});

test('the header shows its fields and counts, and the encoding can be changed', async ({ lens, save }) => {
  await drop(lens, save('legacy.stp', Buffer.from(VALVE.replace('steplens sample', 'Gr\xf6\xdfe'), 'latin1')));
  await openTab(lens, 'Header');
  await expect(lens.locator('.view')).toContainText(/Author\s*Größe.*windows-1252 \(detected\)/s);
  await expect(rows(lens).filter({ hasText: 'document_file' })).toHaveText(/document_file\s*5/);
  await lens.getByLabel('Encoding').selectOption('windows-1251');
  await expect(lens.locator('.view')).toContainText(/Author\s*GrцЯe/);
});

test('with no documents, the assembly tree is shown', async ({ lens, save }) => {
  const parts = VALVE.slice(0, VALVE.indexOf('/* A managed document'));
  await drop(
    lens,
    save('parts.stp', `${parts}#18=NEXT_ASSEMBLY_USAGE_OCCURRENCE('8','',$,#12,#15,$);ENDSEC;END-ISO-10303-21;`),
  );
  await expect(rows(lens)).toHaveText([/BV-40/, /SR-12\s+seat ring\s+B\s+2\s+2/]);
});

test('long lists draw only what is in sight, and a large graph only a neighbourhood', async ({ lens, save }) => {
  await drop(lens, writeTiled(save('many.stp', ''), documents(), 3));
  await openTab(lens, 'Documents');
  await rows(lens).first().waitFor();
  expect(Number(await lens.getByRole('table').getAttribute('aria-rowcount'))).toBeGreaterThan(3000);
  await expect(async () => {
    await lens.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await expect(rows(lens).last()).toContainText('TR-55', { timeout: 500 });
  }).toPass();
  expect(await rows(lens).count()).toBeLessThan(150);
  await rows(lens).last().getByRole('button', { name: 'signed sheet' }).click();
  await openTab(lens, 'Graph');
  await expect(lens.locator('.box')).toHaveCount(4);
  await expect(lens.locator('.toolbar')).toContainText('around signed sheet');
});

test('a large file of one line can be read to its end', async ({ lens, save }) => {
  const path = writeTiled(save('line.stp', ''), geometry().replaceAll('\n', ''), 30);
  await drop(lens, path);
  await openTab(lens, 'Source');
  await lens.getByRole('region', { name: 'Source text' }).press('End');
  await expect(lens.locator('.source-row').last()).toContainText('END-ISO-10303-21;');
  expect(await lens.locator('.source-row').count()).toBeLessThan(60);
  const middle = /#\d+(?==)/.exec(readFileSync(path, 'latin1').slice(15e6, 15e6 + 5000))[0];
  await lens.getByLabel('Go to').fill(middle);
  await lens.keyboard.press('Enter');
  await expect(lens.locator('.source-row.selected')).toContainText(`${middle}=`);
});

test('markup in a file stays text in every view and export', async ({ lens, save, context }) => {
  const markup = '<img src=x onerror=alert(1)></text><b>&amp;"';
  const text = VALVE.replace(
    /'(?=ball valve|service manual|manual\.pdf|informative|chapter|steplens sample|PDF)/g,
    `'${markup}`,
  )
    .replace("'SM-204'", "'=1+1'")
    .replace("'source'", "'\\X\\1B\\X2\\202E\\X0\\'")
    .replace("IDENTIFIER('manual')", "IDENTIFIER('javascript:alert(1)//')")
    .replace('ENDSEC;\nEND-', '#900=<script>alert(1)</script>;\nENDSEC;\nEND-');
  lens.on('dialog', () => expect('a script ran').toBe(''));
  await drop(lens, save('<u>.stp', text), save('<i>.pdf', ''));
  const injected = 'img, b, u, i, script, a[href^="javascript"]';
  for (const tab of ['Package', 'Parts', 'Documents', 'Graph', 'Findings', 'Header', 'Source']) {
    await openTab(lens, tab);
    await expect(lens.locator('.view')).toContainText(/<img src|<u>/);
    if (tab === 'Documents')
      await button(lens, /manual.pdf/)
        .first()
        .click();
    await expect(lens.locator('steplens-app').locator(injected)).toHaveCount(0);
    expect(await lens.locator('steplens-app').textContent()).not.toMatch(/\u202e/);
  }
  await expect(lens.locator('.inspector')).toContainText(`${markup}PDF`);
  await expect(lens.locator('.inspector a')).toHaveAttribute('rel', 'noopener noreferrer');

  expect(await exported(lens, 'References (CSV)')).toContain(",'=1+1,");
  expect(await exported(lens, 'Findings (CSV)')).toContain('<script>');
  expect(JSON.parse(await exported(lens, 'Whole report (JSON)')).files[0].header.author).toEqual([
    `${markup}steplens sample`,
  ]);
  const report = await exported(lens, 'Printable report (HTML)');
  await openTab(lens, 'Graph');
  const viewer = await context.newPage();
  for (const [name, content] of [
    ['report.html', report],
    ['graph.svg', await exported(lens, 'Save as SVG')],
  ]) {
    await viewer.goto(`file://${save(name, content)}`);
    await expect(viewer.locator(`${injected}, parsererror`)).toHaveCount(0);
    await expect(viewer.locator(':root')).toContainText('<img src');
  }
});

test("a relationship named like a member of JavaScript's objects is shown as text", async ({ lens, save }) => {
  await drop(lens, save('valve.stp', VALVE.replace("'sequence'", "'constructor'")));
  await openTab(lens, 'Documents');
  await button(lens, 'By document').click();
  await expect(lens.locator('.view')).toContainText('constructor of');
});

test('an instance name may be typed with leading zeros', async ({ lens }) => {
  await drop(lens, sample('valve.stp'));
  await openTab(lens, 'Source');
  await lens.getByLabel('Go to line or instance').fill('#0045');
  await lens.getByLabel('Go to line or instance').press('Enter');
  await expect(lens.getByRole('region', { name: 'Inspector' })).toContainText('manual.pdf');
});

test('Alt with an arrow key is left to the browser', async ({ lens }) => {
  await drop(lens, sample('valve.stp'));
  await openTab(lens, 'Documents');
  const tab = lens.getByRole('tab', { name: 'Documents' });
  await tab.dispatchEvent('keydown', { key: 'ArrowLeft', altKey: true });
  await expect(tab).toHaveAttribute('aria-selected', 'true');
  await tab.dispatchEvent('keydown', { key: 'ArrowLeft' });
  await expect(tab).toHaveAttribute('aria-selected', 'false');
});

test('a list of roles or relationships that is cut short says so', async ({ lens, save }) => {
  const more = Array.from({ length: 210 }, (_, number) => {
    const [role, reference, association, relationship] = [0, 1, 2, 3].map((place) => `#${1000 + 4 * number + place}`);
    return `${role}=OBJECT_ROLE('role ${number}',$);${reference}=APPLIED_DOCUMENT_REFERENCE(#71,'',(#15));
      ${association}=ROLE_ASSOCIATION(${role},${reference});${relationship}=DOCUMENT_RELATIONSHIP('peer',$,#45,#43);`;
  });
  await drop(lens, save('many.stp', VALVE.replace('ENDSEC;\nEND-', `${more.join('\n')}\nENDSEC;\nEND-`)));
  await openTab(lens, 'Documents');
  await expect(lens.getByText('The list has the first 200 of 212 roles.')).toBeVisible();
  await button(lens, /^manual.pdf/)
    .first()
    .click();
  await expect(lens.getByRole('region', { name: 'Inspector' })).toContainText('and 160 more');
});
