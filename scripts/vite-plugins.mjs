// The project's own Vite plugins.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { gzipAsync } from '@gfx/zopfli';
import { build, normalizePath } from 'vite';
import { wasmFile } from './build-wasm.mjs';
import { root } from './shell.mjs';

/** @typedef {import('vite').Plugin} Plugin */

/**
 * A module that exports one string.
 * @param {string} name @param {(watch: (path: string) => void) => string | Promise<string>} makeText
 * @returns {Plugin}
 */
function textModule(name, makeText) {
  return {
    name,
    resolveId: (id) => (id === name ? `\0${name}` : null),
    async load(id) {
      if (id !== `\0${name}`) return null;
      return `export default ${JSON.stringify(await makeText((path) => this.addWatchFile(path)))};`;
    },
  };
}

/** Builds one entry as one plain script. @param {string} entry @param {import('vite').InlineConfig} [config] */
export async function plainScript(entry, config = {}) {
  const lib = { entry, formats: [/** @type {const} */ ('iife')], name: 'steplens' };
  const [result] = [await build({ root, ...config, build: { ...config.build, write: false, lib } })].flat();
  if (!result || !('output' in result)) throw new Error(`${entry} gave no script.`);
  return result.output[0];
}

/** @type {{ core: Buffer, base64: string } | undefined} */
let lastPacked;

/** Zopfli packs the core 5% smaller than zlib does. It takes seconds, so the result is kept for the next script. */
async function smallestCore() {
  const core = readFileSync(wasmFile);
  if (!lastPacked?.core.equals(core)) {
    lastPacked = { core, base64: Buffer.from(await gzipAsync(core, { numiterations: 1 })).toString('base64') };
  }
  return lastPacked.base64;
}

const quickCore = () => gzipSync(readFileSync(wasmFile)).toString('base64');

/**
 * The worker's script, with the core inside, as the string `virtual:worker`. Vite's own inline
 * worker cannot be used, because it gives no way to pass its URL through a Trusted Types policy.
 * @param {string[]} target the browsers to build for
 * @param {boolean} isForDevServer
 */
export function workerScript(target, isForDevServer) {
  // The core is gzipped before it is encoded, because Base64 of plain WebAssembly compresses badly.
  const core = textModule('virtual:core', isForDevServer ? quickCore : smallestCore);
  return textModule('virtual:worker', async (watch) => {
    const config = { configFile: /** @type {const} */ (false), plugins: [core], build: { target } };
    const { code, moduleIds } = await plainScript('www/core/worker.ts', { ...config, logLevel: 'warn' });
    for (const path of [wasmFile, ...moduleIds.filter((id) => !id.startsWith('\0'))]) watch(path);
    return code;
  });
}

/**
 * Escapes every character outside ASCII. A browser reads a plain script in the encoding of the host
 * page, so UTF-8 would be garbled, or be a syntax error, on a page in Shift_JIS or GBK.
 * @returns {Plugin}
 */
export function asciiOnly() {
  /** @param {string} character */
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return {
    name: 'ascii-only',
    // This hook runs after the minifier, which would undo the escapes.
    generateBundle(_, bundle) {
      for (const file of Object.values(bundle)) {
        if (file.type === 'chunk') file.code = file.code.replace(/[\u0080-\uffff]/g, escaped);
      }
    },
  };
}

/**
 * Makes our copy of Lit use our Trusted Types policy. Lit's own policy would be a second name for a
 * host page to allow, would clash with the host's Lit, and throws while the script loads if it is refused.
 * @returns {Plugin}
 */
export function litPolicy() {
  const ownPolicy = /[\w$]+\.createPolicy\("lit-html",\{createHTML:[\w$]+=>[\w$]+\}\)/;
  const ourModule = JSON.stringify(normalizePath(join(root, 'www/core/trusted-types.ts')));
  return {
    name: 'lit-policy',
    apply: 'build',
    enforce: 'pre',
    transform(code, id) {
      if (!id.endsWith('/lit-html/lit-html.js')) return null;
      if (!ownPolicy.test(code))
        this.error('This version of Lit creates its policy in another way. Update litPolicy().');
      return `import { trustedHtml } from ${ourModule};${code.replace(ownPolicy, '{createHTML:trustedHtml}')}`;
    },
  };
}
