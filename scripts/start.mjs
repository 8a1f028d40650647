// npm start

import { root } from './shell.mjs';

await import('./build.mjs');
const { preview } = await import('vite');
const server = await preview({ root });
console.log(`\nsteplens is at ${server.resolvedUrls?.local[0]}`);
