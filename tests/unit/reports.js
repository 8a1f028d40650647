// Small reports for unit tests, with only the fields that a test cares about written out.

import { FileIndex } from '../../www/state/file-index.js';

const ALL_DONE = { syntax: 'done', schema: 'done', rules: 'done', guide: 'done', package: 'done' };

/** A node whose id is also its label, so that a test can read its results. */
export const node = (id, kind, fields = {}) => ({
  id,
  kind,
  entity: 'product',
  label: id,
  line: 1,
  locations: [],
  properties: [],
  ...fields,
});

export const edge = (from, kind, to, fields = {}) => ({ kind, from, to, instance: `${from}>${to}`, ...fields });

export const finding = (severity, fields = {}) => ({
  code: 'some-code',
  layer: 'syntax',
  severity,
  message: severity,
  help: '',
  count: 1,
  places: [],
  ...fields,
});

export const link = (file, wanted, status = 'found') => ({
  file,
  node: wanted,
  wanted,
  status,
  target: status === 'found' ? wanted : null,
});

export function file(path, { nodes = [], edges = [], checks = {}, ...fields } = {}) {
  const schema = { declared: ['NUTS'], checkedAs: null };
  return {
    path,
    verdict: 'valid',
    schema,
    findings: [],
    checks: { ...ALL_DONE, ...checks },
    graph: { nodes, edges },
    ...fields,
  };
}

export const packageReport = (fields = {}) => ({
  links: [],
  roots: [],
  unreferenced: [],
  findings: [],
  contents: [],
  ...fields,
});

export const report = (files, fields = {}) => ({ format: 1, verdict: 'valid', files, package: null, ...fields });

export function indexOf(nodes, edges, fields = {}) {
  const only = file('a.stp', { nodes, edges, ...fields });
  return FileIndex.of(report([only]), only);
}

/** The rows of a generator, without the `undefined` that it yields to let the browser work. */
export const rowsOf = (generator) => [...generator].filter((row) => row !== undefined);
