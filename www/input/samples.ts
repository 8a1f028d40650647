import type { JobFile } from '../core/job.js';

const texts = import.meta.glob<string>('../../samples/**/*', { query: '?raw', import: 'default', eager: true });

function filesOf(name: string): JobFile[] {
  const all = Object.entries(texts).map(([path, text]) => ({ path: path.replace('../../samples/', ''), text }));
  return all
    .filter(({ path }) => path === name || path.startsWith(`${name}/`))
    .map(({ path, text }) => ({ path, data: new Blob([text]), isInFolder: path !== name }));
}

/** One for each decision, and one with faults inside a file. */
export const SAMPLES: { title: string; about: string; files: () => JobFile[] }[] = [
  {
    title: 'A complete delivery',
    about: 'Ready to use: a hand winch whose models and drawings have all arrived',
    files: () => filesOf('winch'),
  },
  {
    title: 'A clean file',
    about: 'Check first: a valve with drawings and a manual, which came without them',
    files: () => filesOf('valve.stp'),
  },
  {
    title: 'A delivery with a gap',
    about: 'Send back: a gearbox in several files, one of which did not arrive',
    files: () => filesOf('gearbox'),
  },
  {
    title: 'A faulty file',
    about: 'Mistakes in syntax, schema and documents, each with what to write instead',
    files: () => filesOf('bracket-faulty.stp'),
  },
];
