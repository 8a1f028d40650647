// Serves the page from its sources, and updates it in the browser when they change.

import { relative } from 'node:path';
import { createServer, normalizePath } from 'vite';
import { compileCore } from './build-wasm.mjs';
import { page } from './page.mjs';
import { announce, root } from './shell.mjs';

/** Saving or formatting several files starts only one build. */
const QUIET_MS = 200;

/** @returns {import('vite').Plugin} */
function servePage() {
  return {
    name: 'serve-page',
    configureServer(server) {
      server.middlewares.use(async (request, response, next) => {
        if (request.url?.split('?')[0] !== '/') return next();
        const html = page({
          // Vite needs a socket and inline styles. The built pages have a far stricter policy.
          policy: "default-src 'self' blob: data: ws: 'unsafe-inline' 'wasm-unsafe-eval'",
          style: '<link rel="stylesheet" href="/www/site/page.css" />',
          scripts:
            '<script type="module" src="/www/element.ts"></script><script type="module" src="/www/site/page.ts"></script>',
        });
        response.writeHead(200, { 'content-type': 'text/html' }).end(await server.transformIndexHtml('/', html));
      });
    },
  };
}

/** The page reloads by itself afterwards, because the worker's module watches the core. @returns {import('vite').Plugin} */
function rebuildCore() {
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  const rebuild = () => {
    if (!compileCore()) announce('the core could not be built. The page keeps the previous one.');
  };
  return {
    name: 'rebuild-core',
    watchChange(path) {
      if (!/^(src\/|Cargo\.toml$)/.test(normalizePath(relative(root, path)))) return;
      clearTimeout(timer);
      timer = setTimeout(rebuild, QUIET_MS);
    },
  };
}

export async function startDevServer() {
  const server = await createServer({
    root,
    plugins: [servePage(), rebuildCore()],
    optimizeDeps: { entries: ['www/element.ts'] },
    server: { host: '127.0.0.1', watch: { ignored: ['**/target/**', '**/dist/**', '**/.fuzz/**'] } },
  });
  return server.listen();
}
