// npm run build

import { buildWasm } from './build-wasm.mjs';
import { checkVersions, installNodeModules } from './setup.mjs';

checkVersions();
installNodeModules();
buildWasm();
// It needs the npm packages, so it is loaded only now.
await (await import('./build-web.mjs')).buildWeb();
