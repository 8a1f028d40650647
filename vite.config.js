import { defineConfig } from 'vite';
import { asciiOnly, litPolicy, workerScript } from './scripts/vite-plugins.mjs';

// For older browsers Vite would rewrite light-dark(), and --steplens-color-scheme would then have no effect.
const BROWSERS = ['chrome123', 'firefox120', 'safari17.5'];

// scripts/build-web.mjs adds the entries and outputs.
export default defineConfig(({ command }) => ({
  logLevel: 'warn',
  publicDir: false,
  appType: 'mpa',
  plugins: [workerScript(BROWSERS, command === 'serve'), litPolicy(), asciiOnly()],
  build: { outDir: 'dist/site', target: BROWSERS, emptyOutDir: false, chunkSizeWarningLimit: 2000 },
  preview: { host: '127.0.0.1' },
}));
