import { asData, type Delivery } from './delivery.js';

const texts = import.meta.glob<string>('../../samples/**/*', { query: '?raw', import: 'default', eager: true });

function deliveryOf(name: string): Delivery {
  const all = Object.entries(texts).map(([path, text]) => ({ path: path.replace('../../samples/', ''), text }));
  const files = all
    .filter(({ path }) => path === name || path.startsWith(`${name}/`))
    .map(({ path, text }) => ({ path, data: new Blob([text]), isInFolder: path !== name }));
  return asData(files);
}

/** One for each decision, one with faults inside a file, and a comparison. */
export const SAMPLES: { title: string; about: string; delivery: () => Delivery }[] = [
  {
    title: 'A complete delivery',
    about: 'Ready to use: a hand winch whose models and drawings have all arrived',
    delivery: () => deliveryOf('winch'),
  },
  {
    title: 'A file sent alone',
    about: 'Check first: a valve with drawings and a manual, which came without them',
    delivery: () => deliveryOf('valve.stp'),
  },
  {
    title: 'A delivery with a gap',
    about: 'Send back: a gearbox in several files, one of which did not arrive',
    delivery: () => deliveryOf('gearbox'),
  },
  {
    title: 'A faulty file',
    about: 'Mistakes in syntax, schema and documents, each with what to write instead',
    delivery: () => deliveryOf('bracket-faulty.stp'),
  },
  {
    title: 'A second delivery',
    about: 'The winch compared with its first delivery: some changes came with no new version',
    delivery: () => ({ ...deliveryOf('winch'), earlier: deliveryOf('winch-earlier') }),
  },
];
