import { beforeEach, describe, expect, test, vi } from 'vitest';
import { changeSections, marksUnder, outcomeOf, partMarks } from '../../www/rows/changes.js';
import { Comparer } from '../../www/state/comparer.js';

const runs = vi.hoisted(() => []);

vi.mock('../../www/core/session.js', () => ({
  Session: class {
    diff(_earlier, job, signal) {
      return new Promise((finish, fail) => {
        runs.push({ job, signal, finish, fail });
        signal.addEventListener('abort', () => fail(signal.reason));
      });
    }
  },
}));

const change = (kind, fields) => ({ kind, message: kind, unversioned: false, parts: [], parents: [], ...fields });
const comparison = (fields) => ({ headline: '', changes: [], notCompared: [], unsure: [], ...fields });

describe('the rows and marks of a comparison', () => {
  const mixed = comparison({
    changes: [
      change('quantity', { unversioned: true, parts: [2], parents: [1] }),
      change('part-removed', { parents: [0] }),
      change('shape', { parts: [2] }),
    ],
    notCompared: [{ aspect: 'file-content', message: 'hidden', parts: [1] }],
  });
  const labels = (query) =>
    changeSections(mixed, query, (part) => `P${part}`).map(({ heading, rows }) => [
      heading.text,
      ...rows.map(({ label }) => label),
    ]);

  test('have the unversioned changes first, and are searched by part too', () => {
    expect(labels('')).toEqual([
      ['Changed without a new version', 'quantity'],
      ['Changed', 'part removed', 'shape'],
      ['Not compared', 'file content'],
    ]);
    expect(labels('p2 SHAPE')).toEqual([['Changed', 'shape']]);
  });

  test('mark a quantity only under its assembly, and a removed part at its assembly', () => {
    const marks = partMarks(mixed);
    expect(marksUnder(marks.get(2), 1)).toEqual({ unversioned: ['quantity'], others: ['shape'] });
    expect(marksUnder(marks.get(2), 0)).toEqual({ unversioned: [], others: ['shape'] });
    expect(marksUnder(marks.get(0), undefined).others).toEqual(['component removed']);
    expect(marksUnder(marks.get(1), 0).others).toEqual(['not fully compared']);
  });

  test('are called good only if everything was compared', () => {
    const all = [comparison(), comparison({ notCompared: mixed.notCompared }), mixed];
    expect(all.map((one) => outcomeOf(one).outcome)).toEqual(['good', 'none', 'warning']);
  });
});

describe('the comparer', () => {
  const earlier = { name: 'first', files: [] };
  const job = { files: [], schemas: [], profile: null, encoding: undefined };
  let failed;
  let comparer;

  beforeEach(() => {
    runs.length = 0;
    failed = vi.fn();
    comparer = new Comparer({ changed: () => {}, failed });
  });

  test('compares again for other files, but not for another profile', async () => {
    const comparing = comparer.compare(earlier, job);
    runs[0].finish({ comparison: comparison() });
    await comparing;
    comparer.follow({ ...job, profile: {} });
    expect([runs.length, comparer.state.stage]).toEqual([1, 'done']);
    comparer.follow({ ...job, files: [{}] });
    expect([runs.length, comparer.result]).toEqual([2, null]);
  });

  test('stops its worker when cancelled, and calls that no failure', async () => {
    const comparing = comparer.compare(earlier, job);
    comparer.cancel();
    await comparing;
    expect([runs[0].signal.aborted, comparer.state, failed.mock.calls]).toEqual([true, null, []]);
  });

  test('shows and reports a failure', async () => {
    const comparing = comparer.compare(earlier, job);
    runs[0].fail(new Error('unreadable'));
    await comparing;
    expect([comparer.state.message, failed.mock.calls]).toEqual(['unreadable', [['unreadable']]]);
  });
});
