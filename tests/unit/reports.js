// Small reports for unit tests, with only the fields that a test cares about written out.

import { DeliveryIndex } from '../../www/state/delivery-index.js';
import { append, FileIndex } from '../../www/state/file-index.js';

const ALL_DONE = { syntax: 'done', schema: 'done', rules: 'done', guide: 'done', package: 'done' };

// The browsers that the page supports have this, but Node 20 does not.
Map.groupBy ??= (items, keyOf) => {
  const groups = new Map();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
};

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
  subject: '',
  impact: { error: 'blocks', warning: 'review', note: 'harmless' }[severity],
  message: severity,
  help: '',
  count: 1,
  fixable: 0,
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
    decision: 'accept',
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

export const part = (id, fields = {}) => ({
  id,
  version: '',
  name: '',
  file: 'a.stp',
  node: id,
  quantity: 1,
  documents: [],
  ...fields,
});

export const structure = (fields = {}) => ({ parts: [], uses: [], roots: [], orphans: [], documents: [], ...fields });

/** Each finding is a cause of its own. */
export function report(files, fields = {}) {
  const causesOf = (findings, file) => findings.map((found, finding) => ({ ...found, findings: [{ file, finding }] }));
  const causes = [
    ...files.flatMap(({ findings }, number) => causesOf(findings, number)),
    ...causesOf(fields.package?.findings ?? [], null),
  ];
  return {
    format: 1,
    verdict: 'valid',
    decision: 'accept',
    files,
    causes,
    package: null,
    structure: structure(),
    ...fields,
  };
}

export const indexOf = (nodes, edges, fields = {}) => FileIndex.of(file('a.stp', { nodes, edges, ...fields }));

export const deliveryOf = (nodes, edges, fields = {}) =>
  DeliveryIndex.of(report([file('a.stp', { nodes, edges, ...fields })]));

/** The rows of a generator, without the `undefined` that it yields to let the browser work. */
export const rowsOf = (generator) => [...generator].filter((row) => row !== undefined);
