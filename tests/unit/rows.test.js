import { describe, expect, test } from 'vitest';
import { assemblyRows } from '../../www/rows/assembly.js';
import { documentRows, levelsOf } from '../../www/rows/documents.js';
import { findingRows } from '../../www/rows/findings.js';
import { packageRows } from '../../www/rows/package.js';
import { centreFor, picture } from '../../www/rows/picture.js';
import { treeRows } from '../../www/rows/tree.js';
import { layerStatus, verdictOf } from '../../www/rows/verdict.js';
import { edge, file, finding, indexOf, link, node, packageReport, report, rowsOf } from './reports.js';

const indented = ({ depth, isRepeat }, text) => `${'-'.repeat(depth)}${text}${isRepeat ? ' again' : ''}`;

describe('a tree', () => {
  const tree = (tops, children) =>
    rowsOf(
      treeRows(
        tops,
        (item) => item,
        (item) => children[item] ?? [],
      ),
    ).map((row) => indented(row, row.item));

  test('opens a shared branch once, and marks no leaf as a repeat', () => {
    expect(tree(['a'], { a: ['b', 'c', 'b'], b: ['c'] })).toEqual(['a', '-b', '--c', '-c', '-b again']);
  });

  test('ends at a cycle, and skips a top that was already shown', () => {
    expect(tree(['a', 'b'], { a: ['b'], b: ['a'] })).toEqual(['a', '-b', '--a again']);
  });

  test('can be 100,000 levels deep', () => {
    const rows = rowsOf(
      treeRows(
        [0],
        (item) => item,
        (item) => (item < 100_000 ? [item + 1] : []),
      ),
    );
    expect(rows.at(-1)).toEqual({ item: 100_000, depth: 100_000, isRepeat: false });
  });
});

describe('the assembly', () => {
  const views = ['wheel', 'car', 'seat'].map((id) => node(id, 'part-view'));
  const rows = async (edges, query = '') =>
    rowsOf(assemblyRows(await indexOf(views, edges), query)).map((row) =>
      indented(row, `${row.item.node.id} x${row.item.quantity}`),
    );
  const usages = [edge('car', 'usage', 'wheel'), edge('car', 'usage', 'seat'), edge('car', 'usage', 'wheel')];

  test('starts at its root and counts occurrences', async () => {
    expect(await rows(usages)).toEqual(['car x1', '-wheel x2', '-seat x1']);
  });

  test('is searched in any letter case', async () => {
    expect(await rows(usages, 'SEAT')).toEqual(['-seat x1']);
  });

  test('is shown even if it contains itself', async () => {
    expect(await rows([...usages, edge('wheel', 'usage', 'car')])).toEqual([
      'wheel x1',
      '-car x1',
      '--wheel x2 again',
      '--seat x1',
    ]);
  });
});

describe('the documents', () => {
  const nodes = [
    node('pump', 'part-view'),
    node('manual', 'document'),
    node('v2', 'document-version'),
    node('v1', 'document-version'),
    node('print', 'representation'),
    node('m.pdf', 'file', { locations: [{ instance: '#9', address: 'vault/m.pdf', path: 'vault' }] }),
    node('d.dxf', 'file'),
    node('spare.txt', 'file'),
  ];
  const edges = [
    edge('manual', 'version', 'v2'),
    edge('manual', 'version', 'v1'),
    edge('v1', 'relationship', 'v2', { name: 'sequence' }),
    edge('v2', 'definition', 'print'),
    edge('print', 'constituent', 'm.pdf'),
    edge('pump', 'reference', 'v2', { role: 'mandatory' }),
    edge('pump', 'reference', 'd.dxf', { role: null, instance: '#7' }),
  ];
  async function rows(filters) {
    const index = await indexOf(nodes, edges, { findings: [finding('error', { places: [{ instance: '#9' }] })] });
    const all = documentRows(index, { grouping: 'part', query: '', role: null, isOnlyWithFindings: false, ...filters });
    return rowsOf(all).map(({ heading, entry }) =>
      heading
        ? `${heading.title ?? heading.node.id}:`
        : levelsOf(entry)
            .map(({ id }) => id)
            .join(' '),
    );
  }

  test('by part lead to each file, and end with what nothing refers to', async () => {
    expect(await rows({})).toEqual(['pump:', 'v2 print m.pdf', 'd.dxf', 'Nothing refers to these:', 'spare.txt']);
  });

  test('by document have their versions in sequence', async () => {
    expect(await rows({ grouping: 'document' })).toEqual([
      'manual:',
      'v1',
      'v2 print m.pdf',
      'Files and documents that have no versions:',
      'd.dxf',
      'spare.txt',
    ]);
  });

  test.each([
    [{ role: 'mandatory' }, 'v2 print m.pdf'],
    [{ role: '' }, 'd.dxf'],
    [{ query: 'PUMP vault' }, 'v2 print m.pdf'],
    [{ query: '#7' }, 'd.dxf'],
    [{ isOnlyWithFindings: true }, 'v2 print m.pdf'],
  ])('are filtered by %j', async (filters, row) => {
    expect(await rows(filters)).toEqual(['pump:', row]);
  });

  test('have no heading where nothing matches', async () => {
    expect(await rows({ query: 'vault dxf' })).toEqual([]);
  });
});

describe('the findings', () => {
  test('of all files are listed worst first', () => {
    const files = [file('a', { findings: [finding('note'), finding('error')] })];
    const rows = findingRows(
      report(files, { package: packageReport({ findings: [finding('warning', { file: 'b' })] }) }),
    );
    expect(rows.map((row) => `${row.file} ${row.finding.severity}`)).toEqual(['a error', 'b warning', 'a note']);
  });

  test('name a damaged archive member once', () => {
    const damage = finding('error', { file: 'a' });
    const files = [file('a', { verdict: 'unreadable', findings: [damage] })];
    expect(findingRows(report(files, { package: packageReport({ findings: [damage] }) }))).toHaveLength(1);
  });
});

describe('the files of a delivery', () => {
  function rows(fields) {
    const found = packageReport(fields);
    const all = packageRows(report([file('a'), file('b')], { package: found }), found);
    return rowsOf(all).map((row) => indented(row, `${row.name} ${row.state}`));
  }

  test('are listed under the file that needs them, each once', () => {
    const links = [link('a', 'b'), link('a', 'b'), link('b', 'c', 'missing')];
    expect(rows({ roots: ['a'], links, unreferenced: ['d'] })).toEqual([
      'a root',
      '-b found',
      '--c missing',
      'd unreferenced',
    ]);
  });

  test('are listed even if they refer to one another in a cycle', () => {
    expect(rows({ links: [link('a', 'b'), link('b', 'a')] })).toEqual(['a root', '-b found', '--a found again']);
  });
});

describe('the picture', () => {
  test('draws equal edges as one line with a count', async () => {
    const edges = [edge('a', 'usage', 'b'), edge('a', 'usage', 'b'), edge('b', 'usage', 'b')];
    const index = await indexOf([node('a', 'part-view'), node('b', 'part-view')], edges);
    expect(centreFor(index, 'a', undefined)).toBeUndefined();
    expect(picture(index, undefined).lines.map(({ label }) => label)).toEqual(['uses × 2', 'uses']);
  });

  test('of a large graph holds only the nodes near the selection', async () => {
    const nodes = Array.from({ length: 300 }, (_, number) => node(`${number}`, 'part-view'));
    const index = await indexOf(
      nodes,
      nodes.slice(1).map(({ id }) => edge(`${id - 1}`, 'usage', id)),
    );
    const drawn = picture(index, centreFor(index, '150', undefined)).boxes.map((box) => Number(box.node.id));
    expect(drawn).toHaveLength(60);
    expect(drawn.filter((number) => Math.abs(number - 150) > 30)).toEqual([]);
  });
});

describe('the verdict', () => {
  test('is "Valid" only when the check is complete', () => {
    expect(verdictOf(report([file('a')])).text).toBe('Valid');
    expect(verdictOf(report([file('a')]), 'rules-running').text).toBe('No errors so far');
    expect(verdictOf(report([file('a')]), 'files-may-be-left-out').text).toBe('No errors in what was checked');
    expect(verdictOf(report([file('a', { checks: { schema: 'skipped' } })])).text).toBe(
      'No errors in what was checked',
    );
  });

  test('counts faults and unreadable files', () => {
    const unreadable = file('b', { verdict: 'unreadable', findings: [finding('error')] });
    expect(verdictOf(report([unreadable], { verdict: 'unreadable' })).text).toBe('Could not be read');
    const both = report([file('a', { findings: [finding('warning')] }), unreadable], { verdict: 'unreadable' });
    expect(verdictOf(both)).toMatchObject({ text: 'Not valid', detail: '1 error, 1 warning; 1 file unreadable' });
  });

  test.each([
    ['done', 'done', 'passed'],
    ['done', 'skipped', 'checked in part'],
    ['partial', 'partial', 'checked in part'],
    ['skipped', 'skipped', 'not checked'],
  ])('calls a layer that is %s in one file and %s in another "%s"', (first, second, text) => {
    const files = [file('a', { checks: { rules: first } }), file('b', { checks: { rules: second } })];
    expect(layerStatus(report(files), 'rules').text).toBe(text);
  });

  test('counts missing files apart from other faults of the delivery', () => {
    const findings = [
      finding('error', { code: 'file-missing', layer: 'package' }),
      finding('warning', { layer: 'package' }),
    ];
    const status = layerStatus(report([file('a')], { package: packageReport({ findings }) }), 'package');
    expect(status).toMatchObject({ outcome: 'error', text: '1 file missing, 1 warning' });
  });
});
