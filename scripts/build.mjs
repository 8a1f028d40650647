// npm run build

import { buildWasm } from './build-wasm.mjs';
import { installNodeModules } from './setup.mjs';

installNodeModules();
buildWasm();
// It needs the npm packages, so it is loaded only now.
await (await import('./build-web.mjs')).buildWeb();
