import { beforeEach, describe, expect, test, vi } from 'vitest';
import { asDelivery } from '../../www/input/delivery.js';
import { collectInSlices } from '../../www/state/time-slices.js';
import { Workspace } from '../../www/state/workspace.js';
import { edge, file, finding, indexOf, node, packageReport, part, report, structure } from './reports.js';

/** The workers that the code under test has started. A test ends each one's check by hand. */
const sessions = vi.hoisted(() => []);

vi.mock('../../www/core/session.js', () => ({
  Session: class {
    isClosed = false;

    check(job, signal) {
      this.job = job;
      sessions.push(this);
      return new Promise((resolve, reject) => {
        this.finish = (report) => resolve({ report, schemaTitles: job.schemas.map(({ path }) => path) });
        this.fail = reject;
        signal.addEventListener('abort', () => reject(signal.reason));
      });
    }

    ask = (question) => question({});

    close() {
      this.isClosed = true;
    }
  },
}));

let workspace;
let checker;
let finished;
let failed;

beforeEach(() => {
  sessions.length = 0;
  finished = vi.fn();
  failed = vi.fn();
  workspace = new Workspace({ finished, failed });
  checker = workspace.checker;
});

const open = (...paths) =>
  checker.open(() => asDelivery(paths.map((path) => ({ path, data: new Blob([path]), isInFolder: false }))));
const session = (number) => vi.waitUntil(() => sessions[number], { interval: 1, timeout: 4000 });

async function show(result) {
  const next = session(sessions.length);
  const opening = open(...result.files.map(({ path }) => path));
  (await next).finish(result);
  await opening;
}

describe('the checker', () => {
  const plain = report([file('a.stp')]);
  const withSchema = () => report([file('a.stp', { schema: { declared: ['NUTS'], checkedAs: 'nuts.exp' } })]);

  test('reports once, and frees the worker of the delivery before', async () => {
    await show(plain);
    expect(finished.mock.calls).toEqual([[plain]]);
    await show(report([file('b.stp')]));
    expect(sessions.map(({ isClosed }) => isClosed)).toEqual([true, false]);
    expect(checker.stage).toBe('idle');
  });

  test('abandons a check when another delivery is opened, and calls that no failure', async () => {
    const first = open('old.stp').catch((error) => error.name);
    await session(0);
    await show(plain);
    expect(await first).toBe('AbortError');
    expect(finished.mock.calls).toEqual([[plain]]);
    expect(failed).not.toHaveBeenCalled();
  });

  test('reports a failure, and forgets it with the next delivery', async () => {
    const opening = open('a.stp');
    (await session(0)).fail(new Error('out of memory'));
    await expect(opening).rejects.toThrow('out of memory');
    expect(failed.mock.calls).toEqual([['out of memory']]);
    expect(checker).toMatchObject({ stage: 'idle', delivery: null, error: 'out of memory' });
    await show(plain);
    expect(checker.error).toBeNull();
  });

  test('shows the other layers while the rules run, and keeps them if the rules are cancelled', async () => {
    const quick = withSchema();
    open('a.stp', 'nuts.exp').catch(() => undefined);
    (await session(0)).finish(quick);
    await session(1);
    expect(sessions.map(({ job }) => job.skipsRules)).toEqual([true, false]);
    expect([checker.stage, workspace.report, finished.mock.calls]).toEqual(['rules', quick, []]);
    checker.cancel();
    expect([checker.stage, workspace.report, finished.mock.calls]).toEqual(['idle', quick, [[quick]]]);
  });

  test('keeps a schema file for later deliveries, but only for files that name it', async () => {
    const opening = open('nuts.exp');
    (await session(0)).finish(report([]));
    expect(await opening).toBeNull();
    await show(plain);
    expect(sessions[1].job.schemas).toMatchObject([{ path: 'nuts.exp', isByNameOnly: true }]);
  });

  test('starts one new worker for questions after it was suspended', async () => {
    await show(plain);
    checker.suspend();
    const answers = Promise.all([checker.ask(async () => 1), checker.ask(async () => 2)]);
    (await session(1)).finish(plain);
    expect(await answers).toEqual([1, 2]);
    expect(sessions.map(({ isClosed }) => isClosed)).toEqual([true, false]);
  });
});

describe('the workspace', () => {
  const delivery = () =>
    report([file('child.stp'), file('top.stp')], {
      package: packageReport({ roots: ['top.stp'] }),
      structure: structure({ parts: [part('top', { file: 'top.stp' })], roots: [0] }),
    });
  const expectPlace = (place) => expect.poll(() => workspace.place, { interval: 1 }).toMatchObject(place);

  test('starts at the parts of the largest tree, the documents of a file, or the findings that need attention', async () => {
    await show(delivery());
    await expectPlace({ file: 'top.stp', tab: 'parts' });
    await show(report([file('a.stp', { nodes: [node('f', 'file')] })]));
    await expectPlace({ file: 'a.stp', tab: 'documents' });
    await show(report([file('b.stp', { nodes: [node('f', 'file')] })], { decision: 'review' }));
    await expectPlace({ file: 'b.stp', tab: 'findings' });
  });

  test('leaves the selection behind in another file, and goes back with the filters of that time', async () => {
    await show(delivery());
    workspace.go({ selected: '#1' });
    workspace.filter({ role: 'mandatory', query: 'pump' });
    await expectPlace({ selected: '#1' });
    workspace.go({ file: 'child.stp' });
    await expectPlace({ file: 'child.stp', selected: null });
    expect(workspace.index.file.path).toBe('child.stp');
    workspace.filter({ query: 'valve' });
    workspace.history.back();
    expect(workspace.filters).toMatchObject({ role: 'mandatory', query: 'pump' });
    await expectPlace({ file: 'top.stp', selected: '#1' });
  });

  test('forgets filters and history with a new delivery', async () => {
    await show(delivery());
    workspace.go({ tab: 'source' });
    workspace.filter({ query: 'pump' });
    expect(workspace.history.canGoBack).toBe(true);
    await show(delivery());
    expect([workspace.history.canGoBack, workspace.filters.query]).toEqual([false, '']);
  });
});

describe('the index of a file', () => {
  const nodes = [node('part', 'part'), node('version', 'part-version'), node('view', 'part-view'), node('f', 'file')];
  const edges = [
    edge('part', 'version', 'version'),
    edge('version', 'definition', 'view'),
    edge('view', 'reference', 'f', { role: 'mandatory' }),
    edge('part', 'reference', 'f', { role: null }),
  ];

  test('knows its roles, and the levels above a node', async () => {
    const index = await indexOf(nodes, edges);
    expect(index).toMatchObject({ hasDocuments: true, roles: new Set(['mandatory', '']) });
    expect(index.lineage(index.node('view')).map(({ id }) => id)).toEqual(['part', 'version', 'view']);
  });

  test('lists a finding once for an instance, however many of its places are there', async () => {
    const twice = finding('error', { places: [{ instance: 'f' }, { instance: 'f' }, { instance: null }] });
    const index = await indexOf(nodes, edges, { findings: [twice] });
    expect([index.findings('f'), index.findings('part')]).toEqual([[twice], []]);
  });
});

describe('a long loop', () => {
  test('keeps every item but undefined', async () => {
    expect(await collectInSlices([0, undefined, null, ''])).toEqual([0, null, '']);
  });

  test('lets other tasks run, so that it can be aborted', async () => {
    function* endless() {
      for (;;) yield;
    }
    await expect(collectInSlices(endless(), AbortSignal.timeout(1))).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});
