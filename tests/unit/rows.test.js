import { describe, expect, test } from 'vitest';
import { layOut } from '../../www/core/layout.js';
import { documentRows, levelsOf } from '../../www/rows/documents.js';
import { spanIn } from '../../www/rows/faults.js';
import { causeRows } from '../../www/rows/findings.js';
import { Network } from '../../www/rows/network.js';
import { arrivalOf, packageRows } from '../../www/rows/package.js';
import { partRows } from '../../www/rows/parts.js';
import { centreFor, picture } from '../../www/rows/picture.js';
import { treeRows } from '../../www/rows/tree.js';
import { decisionOf, layerStatus, verdictOf } from '../../www/rows/verdict.js';
import { DeliveryIndex } from '../../www/state/delivery-index.js';
import {
  deliveryOf,
  edge,
  file,
  finding,
  link,
  node,
  packageReport,
  part,
  report,
  rowsOf,
  structure,
} from './reports.js';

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

describe('the parts', () => {
  async function rows(ids, uses, filters = {}) {
    const fields = { parts: ids.map((id) => part(id)), roots: [0], uses };
    const all = await DeliveryIndex.of(report([file('a.stp')], { structure: structure(fields) }));
    return rowsOf(partRows(all, { query: '', isOnlyProblems: false, unfolded: new Map(), ...filters }));
  }
  const use = (parent, child, fields = {}) => ({ parent, child, count: 1, ...fields });
  const texts = (found) => found.map((row) => indented(row, row.part.id));
  const ids = ['car', 'axle', 'wheel', 'seat'];
  const uses = [use(0, 1), use(0, 3), use(1, 2)];

  test('of a small tree start unfolded, and fold on demand', async () => {
    const all = await rows(ids, uses);
    expect(texts(all)).toEqual(['car', '-axle', '--wheel', '-seat']);
    expect(texts(await rows(ids, uses, { unfolded: new Map([[all[1].key, false]]) }))).toEqual([
      'car',
      '-axle',
      '-seat',
    ]);
  });

  test('are searched in any letter case, with the way to each hit', async () => {
    expect(texts(await rows(ids, uses, { query: 'WHEEL' }))).toEqual(['car', '-axle', '--wheel']);
  });

  test('end at a cycle', async () => {
    const found = await rows(ids, [...uses, use(2, 0, { closesCycle: true })]);
    expect(texts(found)).toEqual(['car', '-axle', '--wheel', '---car', '-seat']);
  });

  test('stay few where the full tree would double with each level', async () => {
    const many = Array.from({ length: 200 }, (_, number) => `p${number}.`);
    const ladder = many.slice(2).flatMap((_, number) => [use(number, number + 1), use(number, number + 2)]);
    expect((await rows(many, ladder, { query: 'p199.' })).length).toBeLessThanOrEqual(ladder.length + 1);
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
    const index = await deliveryOf(nodes, edges, { findings: [finding('error', { places: [{ instance: '#9' }] })] });
    const all = documentRows(index, { grouping: 'part', query: '', role: null, isOnlyProblems: false, ...filters });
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
    [{ isOnlyProblems: true }, 'v2 print m.pdf'],
  ])('are filtered by %j', async (filters, row) => {
    expect(await rows(filters)).toEqual(['pump:', row]);
  });

  test('have no heading where nothing matches', async () => {
    expect(await rows({ query: 'vault dxf' })).toEqual([]);
  });
});

describe('the findings', () => {
  const findings = [finding('error', { places: [{ instance: '#1' }] }), finding('note', { layer: 'guide' })];

  test.each([
    [{}, ['error', 'note']],
    [{ impact: 'harmless' }, ['note']],
    [{ layer: 'syntax' }, ['error']],
    [{ findingQuery: 'A.STP #1' }, ['error']],
  ])('are filtered by %j', async (filters, messages) => {
    const all = await deliveryOf([], [], { findings });
    const rows = causeRows(all, { findingQuery: '', impact: null, layer: null, ...filters }, null);
    expect(rows.map((row) => row.findings[0].finding.message)).toEqual(messages);
  });

  test('are marked by characters, on a row that continues a long line', () => {
    const row = { line: 2, column: 11, text: "'😀',$," };
    expect(spanIn(row, { line: 2, column: 15, endLine: 2, endColumn: 16 })).toEqual({ start: 5, end: 6 });
    expect(spanIn(row, { line: 2, column: 3, endLine: 2, endColumn: 11 })).toBeUndefined();
  });
});

describe('the files of a delivery', () => {
  async function rows(fields) {
    const found = packageReport(fields);
    const all = packageRows(await DeliveryIndex.of(report([file('a'), file('b')], { package: found })), found);
    return rowsOf(all).map((row) =>
      indented(row, `${row.name} ${arrivalOf(row.link, row.content, row.findings).text}`),
    );
  }

  test('are listed under the file that needs them, each once', async () => {
    const links = [link('a', 'b'), link('a', 'b'), link('b', 'c', 'missing')];
    const found = await rows({ roots: ['a'], links, contents: [{ path: 'd', damage: 'empty' }] });
    expect(found).toEqual(['a arrived', '-b arrived', '--c missing', 'd damaged: empty']);
  });

  test('are listed even if they refer to one another in a cycle', async () => {
    expect(await rows({ links: [link('a', 'b'), link('b', 'a')] })).toEqual([
      'a arrived',
      '-b arrived',
      '--a arrived again',
    ]);
  });
});

describe('the picture', () => {
  const networkOf = async (nodes, edges) => Network.of(await deliveryOf(nodes, edges));
  const views = [node('a', 'part-view'), node('b', 'part-view')];

  test('draws equal edges as one line with a count', async () => {
    const network = await networkOf(views, [edge('a', 'usage', 'b'), edge('a', 'usage', 'b'), edge('b', 'usage', 'b')]);
    expect(centreFor(network, undefined, undefined)).toBeUndefined();
    expect(picture(network, undefined).lines.map(({ label }) => label)).toEqual(['uses × 2', 'uses']);
  });

  test('joins an occurrence to its two parts', async () => {
    const network = await networkOf([...views, node('o', 'item')], [edge('a', 'usage', 'b', { instance: 'o' })]);
    const ends = ({ from, to }) => from.members[0].node.id + to.members[0].node.id;
    expect(network.find('a.stp', 'o').lines.map(ends)).toEqual(['ao', 'ob']);
  });

  test('keeps a part apart from its version and view only if it has several', async () => {
    const nodes = [node('p', 'part'), node('v', 'part-version'), ...views];
    const edges = [edge('p', 'version', 'v'), edge('v', 'definition', 'a'), edge('v', 'definition', 'b')];
    expect((await networkOf(nodes.slice(0, 3), edges.slice(0, 2))).boxes.size).toBe(1);
    expect((await networkOf(nodes, edges)).boxes.size).toBe(4);
  });

  test('of a large graph holds only the nodes near the selection', async () => {
    const nodes = Array.from({ length: 300 }, (_, number) => node(`${number}`, 'part-view'));
    const network = await networkOf(
      nodes,
      nodes.slice(1).map(({ id }) => edge(`${id - 1}`, 'usage', id)),
    );
    const { boxes } = picture(network, centreFor(network, network.find('a.stp', '150'), undefined));
    expect(boxes).toHaveLength(40);
    expect(boxes.filter(({ box }) => Math.abs(box.members[0].node.id - 150) > 20)).toEqual([]);
  });

  test('has no line through a box, in seeded random graphs', { timeout: 60_000 }, () => {
    let seed = 1;
    const below = (limit) => {
      seed = (seed * 48271) % 2147483647;
      return seed % limit;
    };
    for (let round = 0; round < 12; round++) {
      const boxes = Array.from({ length: 14 }, () => ({ width: 74 + below(200), height: 44 }));
      const lines = Array.from({ length: 22 }, () => ({ from: below(14), to: below(14), labelWidth: below(3) * 50 }));
      const placed = layOut({ boxes, lines });
      for (const { path } of placed.lines.filter(({ path }) => !path.includes('v'))) {
        // Each stretch, level or curved, stays within the rectangle between its two ends.
        let [x, y] = [];
        for (const [, command, values] of path.matchAll(/([MHC])([^MHC]+)/g)) {
          const numbers = values.split(/[ ,]/).map(Number);
          const [toX, toY] = command === 'H' ? [numbers[0], y] : numbers.slice(-2);
          const meets = (one, other, middle, size) =>
            Math.max(one, other) > middle - size / 2 + 1 && Math.min(one, other) < middle + size / 2 - 1;
          const crossed = placed.boxes.filter(
            (at, number) => meets(x, toX, at.x, boxes[number].width) && meets(y, toY, at.y, 44),
          );
          expect(crossed, `round ${round}: ${path}`).toEqual([]);
          [x, y] = [toX, toY];
        }
      }
    }
  });
});

test('the decision is "Ready to use" only when the check is complete', () => {
  const texts = ['complete', 'rules-running', 'files-may-be-left-out'].map(
    (state) => decisionOf(report([]), state).text,
  );
  expect(texts).toEqual(['Ready to use', 'Nothing wrong so far', 'Check first']);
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
    const both = report([file('a', { findings: [finding('warning')] }), unreadable], {
      verdict: 'unreadable',
      decision: 'reject',
    });
    expect(verdictOf(both)).toMatchObject({ text: 'Not valid: 1 error, 1 warning' });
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
});
