import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { defineConfig } from 'vite';

/**
 * The core as a module. It is gzipped before it is encoded, since Base64 of plain WebAssembly packs badly.
 * @returns {import('vite').Plugin}
 */
function inlineCore() {
  const wasm = new URL('build/wasm/steplens_bg.wasm', import.meta.url);
  return {
    name: 'inline-core',
    resolveId: (id) => (id === 'virtual:core' ? '\0core' : null),
    load: (id) =>
      id === '\0core' ? `export default "${gzipSync(readFileSync(wasm), { level: 9 }).toString('base64')}";` : null,
  };
}

// scripts/build.mjs adds the entries and outputs.
export default defineConfig({
  logLevel: 'warn',
  publicDir: false,
  appType: 'mpa',
  worker: { format: 'iife', plugins: () => [inlineCore()] },
  // Older browsers get light-dark() rewritten, which --steplens-color-scheme could then not steer.
  build: {
    outDir: 'dist/site',
    target: ['chrome123', 'firefox120', 'safari17.5'],
    emptyOutDir: false,
    chunkSizeWarningLimit: 2000,
  },
  preview: { host: '127.0.0.1' },
});
