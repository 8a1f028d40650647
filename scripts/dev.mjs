// npm run dev

import { compileCore } from './build-wasm.mjs';
import { checkVersions, installNodeModules } from './setup.mjs';
import { fail } from './shell.mjs';

checkVersions();
installNodeModules();
if (!compileCore()) fail('the core could not be built.');
// It needs the npm packages, so it is loaded only now.
const server = await (await import('./dev-server.mjs')).startDevServer();
console.log(`\nsteplens is at ${server.resolvedUrls?.local[0]}, and follows your changes to www/ and src/.`);
