// The views that cover a whole delivery.

import { plant, sampleText, sampleZip, zipOfTexts } from './deliveries.js';
import { button, drop, expect, exported, headline, openTab, rows, sample, stepFile, test } from './support.js';

const row = (page, text) => rows(page).filter({ hasText: text });

test('Parts is one tree over all files, with quantities, models and documents', async ({ lens }) => {
  await drop(lens, sample('winch'));
  await expect(lens.locator('.tiles')).toContainText(
    /7 of 7 arrived whole.*6 parts, 8 pieces.*3, of which 2 mandatory.*Valid.*Not checked: Rules/s,
  );
  await expect(rows(lens)).toHaveText([
    /HW-500/,
    /FR-10/,
    /DA-20/,
    /DR-21.*parts\/drum.stp.*mandatory.*drum.svg/s,
    /BU-22/,
    /M8x25\s+bolt\s+A\s+4\s+4/,
  ]);
  await button(lens, /^Components of DA-20/).click();
  await expect(rows(lens)).toHaveCount(4);
});

test('a search finds the missing drawing in every view', async ({ lens }) => {
  await drop(lens, sample('gearbox'));
  await openTab(lens, 'Parts');
  await lens.getByRole('searchbox').fill('shaft-rev-b');
  await expect(rows(lens)).toHaveText([/GB-200/, /OS-31.*shaft-rev-b.svg is missing/s]);
  await openTab(lens, 'Documents');
  await expect(rows(lens)).toHaveText([/OS-31.*in parts\/shaft.stp/s, /shaft-rev-b.svg.*missing/s]);
  await openTab(lens, 'Graph');
  await lens.locator('.box').first().waitFor();
  await lens.getByRole('searchbox').press('Enter');
  await expect(lens.locator('.box.chosen')).toContainText(/missing\s*shaft-rev-b.svg/);
});

test('Source and Header have a file switcher', async ({ lens }) => {
  await drop(lens, sample('gearbox'));
  await openTab(lens, 'Source');
  await expect(lens.getByLabel('STEP file')).toHaveValue('gearbox.stp');
  await lens.getByLabel('STEP file').selectOption('parts/shaft.stp');
  await expect(lens.locator('.scroller')).toContainText("FILE_NAME('shaft.stp'");
  await openTab(lens, 'Header');
  await expect(lens.getByLabel('STEP file')).toHaveValue('parts/shaft.stp');
  await expect(lens.locator('steplens-header')).toContainText('The shaft, whose drawing');
});

test('with a sub-assembly missing, the largest tree is first and the orphan is labelled', async ({ lens, save }) => {
  await drop(lens, save('winch.zip', sampleZip('winch', { 'parts/drum-assembly.stp': null })));
  await expect(lens.locator('.facts')).toContainText('HW-500');
  await openTab(lens, 'Parts');
  await expect(rows(lens).first()).toContainText('HW-500');
  await expect(rows(lens).last()).toContainText(/DR-21.*orphan/s);
  await openTab(lens, 'Source');
  await expect(lens.getByLabel('STEP file')).toHaveValue('winch.stp');
});

test('Package rows agree with the findings, and lead to them', async ({ lens, save }) => {
  const changes = {
    'parts/frame.stp': sampleText('winch/parts/frame.stp').replace("FORMATION('B'", "FORMATION('A'"),
    'drawings/drum.svg': '',
    'other.stp': stepFile('NUTS', '#1=NUT(1.);'),
  };
  await drop(lens, save('winch.zip', sampleZip('winch', changes)));
  await openTab(lens, 'Package');
  await expect(row(lens, 'other.stp')).toContainText('not fully checked');
  await expect(row(lens, 'drum.svg').locator('.error')).toContainText('damaged: empty');
  await expect(row(lens, 'parts/frame.stp')).toContainText(/FR-10 frame\s+model/);
  await row(lens, 'parts/frame.stp').locator('.warning', { hasText: 'holds another version' }).click();
  await expect(lens.locator('.finding')).toHaveText([/holds version 'A'/]);
  await button(lens, 'Show all findings').click();
  await expect(lens.locator('.finding')).toHaveCount(3);
  await openTab(lens, 'Parts');
  await expect(row(lens, 'FR-10')).toContainText('A arrived');
});

test('findings are grouped across files and filtered, and their report is short', async ({ lens, save, context }) => {
  const texts = plant(12, 24);
  texts['leaf-7-7.stp'] = texts['leaf-7-7.stp'].replace(/ENDSEC;\nEND-.*/s, '');
  await drop(lens, save('plant.zip', zipOfTexts(texts)));
  await expect(headline(lens)).toContainText('Send back: 1 file is cut off');
  await expect(lens.locator('.finding')).toHaveText([/leaf-7-7.stp/]);
  await lens.getByLabel('Impact').selectOption({ label: 'Harmless' });
  await expect(lens.locator('.finding', { hasText: 'time_stamp' })).toContainText('301 times in 301 files');
  await lens.getByRole('searchbox').fill('leaf-3-15.stp time_stamp');
  await expect(lens.locator('.finding')).toHaveText([/leaf-3-15.stp/]);

  const paper = await context.newPage();
  await paper.setContent(await exported(lens, 'Printable report (HTML)'));
  await expect(paper.locator('time')).toContainText(`${new Date().getFullYear()}`);
  await expect(paper.locator('h1')).toContainText('Send back: 1 file is cut off');
  expect((await paper.locator('h1').boundingBox()).y).toBeLessThan(100);
  expect((await paper.pdf()).toString('latin1').match(/\/Type \/Page\b/g).length).toBeLessThanOrEqual(8);
});

test('a delivery of 5,000 files draws only what is in sight, in every view', async ({ lens, save }) => {
  test.slow();
  await drop(lens, save('plant.zip', zipOfTexts(plant(50, 99))));
  await expect(lens.locator('.tiles')).toContainText('5,001 of 5,001 arrived whole', { timeout: 120_000 });
  await expect(rows(lens)).toHaveCount(51);
  await lens.getByRole('searchbox').fill('leaf-42-77');
  await expect(rows(lens)).toHaveText([/plant/, /unit-42/, /leaf-42-77/]);
  await lens.getByRole('searchbox').fill('');
  for (const [tab, content] of [
    ['Documents', '.virtual .row'],
    ['Package', '.virtual .row'],
    ['Graph', '.box'],
    ['Findings', '.harmless-row'],
  ]) {
    await openTab(lens, tab);
    await lens.locator(content).first().waitFor();
    expect(await lens.locator('.view *').count(), tab).toBeLessThan(2500);
  }
});

test("an AP203 part's own documents count, under their names, and ids that say nothing get a name", async ({
  lens,
  save,
}) => {
  const data = `#1=APPLICATION_CONTEXT('');#2=MECHANICAL_CONTEXT('',#1,'mechanical');#3=DESIGN_CONTEXT('',#1,'design');
#10=PRODUCT('3f2504e0-4f89-11d3-9a0c-0305e82c3301','','',(#2));#11=PRODUCT_DEFINITION_FORMATION('version 0','',#10);
#12=PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('design','',#11,#3,(#21));
#20=DOCUMENT_TYPE('specification');#21=DOCUMENT('1','Painting rules','',#20);`;
  await drop(lens, save('lever.stp', stepFile('CONFIG_CONTROL_DESIGN', data)));
  await expect(lens.locator('.tile', { hasText: 'Documents' })).toContainText('1, none mandatory');
  for (const tab of ['Parts', 'Documents']) {
    await openTab(lens, tab);
    await expect(lens.getByRole('table', { name: tab })).toContainText(/lever.stp.*Painting rules/s);
    await expect(lens.locator('.app')).not.toContainText(/version version|no file listed/);
  }
});

for (const name of ['valve.stp', 'winch']) {
  test(`the graph of ${name} opens fitted, and no line passes through a box`, async ({ lens }) => {
    await drop(lens, sample(name));
    await openTab(lens, 'Graph');
    await expect(lens.getByRole('list', { name: 'Legend' })).toContainText('mandatory');
    const faults = await lens.locator('svg.graph').evaluate((canvas) => {
      const frame = canvas.getBoundingClientRect();
      const boxes = [...canvas.querySelectorAll('.box rect')].map((box) => box.getBoundingClientRect());
      const holds = (box, x, y) => x > box.left + 2 && x < box.right - 2 && y > box.top + 2 && y < box.bottom - 2;
      const crosses = (path) =>
        Array.from({ length: 400 }, (_, step) => path.getPointAtLength((path.getTotalLength() * step) / 400))
          .map((point) => point.matrixTransform(path.getScreenCTM()))
          .some(({ x, y }) => boxes.some((box) => holds(box, x, y)));
      return {
        outOfSight: boxes.filter((box) => !holds(frame, box.left, box.top) || !holds(frame, box.right, box.bottom))
          .length,
        crossing: [...canvas.querySelectorAll('.edge path')].filter(crosses).length,
      };
    });
    expect(faults).toEqual({ outOfSight: 0, crossing: 0 });
    await expect(lens.locator('.box.part-view')).toHaveCount(name === 'winch' ? 6 : 2);
    await expect(lens.locator('.box:is(.part, .part-version)')).toHaveCount(0);
  });
}

test('Package finds a file by any of the parts that need it', async ({ lens, save }) => {
  const texts = plant(3, 1);
  for (const unit of [0, 1, 2]) {
    texts[`unit-${unit}.stp`] = texts[`unit-${unit}.stp`].replace(`leaf-${unit}-0.stp`, 'shared.pdf');
    texts[`leaf-${unit}-0.stp`] = null;
  }
  await drop(lens, save('plant.zip', zipOfTexts({ ...texts, 'shared.pdf': '%PDF-1.4\n%%EOF\n' })));
  await openTab(lens, 'Package');
  await lens.getByRole('searchbox').fill('leaf-2-0');
  await expect(rows(lens).first()).toContainText('shared.pdf');
});

test("after 'show fewer', 'more' lists one step again", async ({ lens, save }) => {
  await drop(lens, save('plant.zip', zipOfTexts(plant(4, 40))));
  await openTab(lens, 'Findings');
  await button(lens, /harmless/i).click();
  await button(lens, /164 more of this kind/)
    .first()
    .click();
  await button(lens, /114 more of this kind/).click();
  await button(lens, /show fewer/).click();
  await button(lens, /164 more of this kind/)
    .first()
    .click();
  await expect(button(lens, /114 more of this kind/)).toBeVisible();
});

test('a drop on a dialog opens nothing behind it', async ({ lens }) => {
  await drop(lens, sample('bracket-faulty.stp'));
  await button(lens, /^Re-grade/)
    .first()
    .click();
  await drop(lens, sample('valve.stp'));
  await lens.keyboard.press('Escape');
  await openTab(lens, 'Source');
  await expect(lens.locator('.facts')).toContainText('bracket-faulty.stp');
});
