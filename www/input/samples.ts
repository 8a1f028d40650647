import type { JobFile } from '../core/job.js';

const texts = import.meta.glob<string>('../../samples/**/*', { query: '?raw', import: 'default', eager: true });

function filesOf(name: string): JobFile[] {
  const all = Object.entries(texts).map(([path, text]) => ({ path: path.replace('../../samples/', ''), text }));
  return all
    .filter(({ path }) => path === name || path.startsWith(`${name}/`))
    .map(({ path, text }) => ({ path, data: new Blob([text]), isInFolder: path !== name }));
}

export const SAMPLES: { title: string; about: string; files: () => JobFile[] }[] = [
  {
    title: 'A clean file',
    about: 'A valve with drawings, a manual in three versions, and where each file lives',
    files: () => filesOf('valve.stp'),
  },
  {
    title: 'A faulty file',
    about: 'Mistakes in syntax, schema and documents, each with what to write instead',
    files: () => filesOf('bracket-faulty.stp'),
  },
  {
    title: 'A delivery',
    about: 'An assembly in several files, one of which did not arrive',
    files: () => filesOf('gearbox'),
  },
];
