// Builds dist/ from www/ and the core in build/wasm.

import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'vite';
import { wasmFile } from './build-wasm.mjs';
import { notices } from './notices.mjs';
import { page } from './page.mjs';
import { announce, root, runTool } from './shell.mjs';
import { plainScript } from './vite-plugins.mjs';

const NOTICES = 'THIRD-PARTY-NOTICES.txt';
const BASE_POLICY = "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:";

/** @param {string} path */
const read = (path) => readFileSync(join(root, path), 'utf8');

/** @param {string} path @param {string | Buffer} content */
function write(path, content) {
  mkdirSync(dirname(join(root, 'dist', path)), { recursive: true });
  writeFileSync(join(root, 'dist', path), content);
}

/** @param {string} text */
const hashOf = (text) => createHash('sha256').update(text).digest('base64');

/** @param {string} entry @param {Record<string, string>} [define] */
const script = async (entry, define = {}) => (await plainScript(entry, { define })).code;

/** @param {string} element @param {string} licences */
async function library(element, licences) {
  const outDir = 'dist/lib';
  await build({
    root,
    build: { outDir, lib: { entry: { index: 'www/index.ts', element: 'www/element.ts' }, formats: ['es'] } },
  });
  // A CommonJS worker starts sooner, and a CommonJS module can be loaded again to get a new core.
  for (const lib of /** @type {import('vite').LibraryOptions[]} */ ([
    { entry: { node: 'www/node.ts' }, formats: ['es'] },
    { entry: { 'node-worker': 'www/core/node-worker.ts' }, formats: ['cjs'] },
    { entry: { 'node-run': 'www/core/node-run.ts' }, formats: ['cjs'] },
  ])) {
    const rolldownOptions = { external: [/^node:/] };
    await build({ root, build: { outDir, minify: false, target: 'node20', lib, rolldownOptions } });
  }
  write('lib/core.wasm', readFileSync(wasmFile));
  write('lib/steplens.js', element);
  write(`lib/${NOTICES}`, licences);

  runTool('typescript/bin/tsc', [
    '--project',
    'www',
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--outDir',
    'build/types',
  ]);
  for (const name of ['index', 'element', 'api', 'generated/report', 'generated/comparison']) {
    // The element's imports for their side effects are not part of its type.
    write(`lib/types/${name}.d.ts`, read(`build/types/${name}.d.ts`).replace(/^import ['"].*\n/gm, ''));
  }
}

/** @param {string} element @param {string} pageScript @param {string} licences */
async function site(element, pageScript, licences) {
  const policy = `${BASE_POLICY}; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; style-src 'self'; connect-src 'self'`;
  const html = page({
    policy,
    style: '<link rel="stylesheet" href="page.css" />',
    scripts: '<script src="steplens.js"></script>\n    <script src="page.js"></script>',
  });
  const files = {
    'index.html': html.replace('<html', '<html data-site'),
    'steplens.js': element,
    'page.js': pageScript,
    'page.css': read('www/site/page.css'),
  };
  for (const [name, content] of Object.entries(files)) write(`site/${name}`, content);
  const offline = {
    SITE_FILES: JSON.stringify(Object.keys(files)),
    SITE_VERSION: JSON.stringify(hashOf(Object.values(files).join())),
  };
  write('site/offline.js', await script('www/site/offline.ts', offline));
  write(`site/${NOTICES}`, licences);

  const schemas = existsSync(join(root, 'schemas'))
    ? readdirSync(join(root, 'schemas')).filter((name) => /\.exp$/i.test(name))
    : [];
  for (const name of schemas) write(`site/schemas/${name}`, readFileSync(join(root, 'schemas', name)));
  const advice =
    '# Put schema files (.exp) in this folder. If the server does not list folders, name them here, one on each line.';
  write('site/schemas/index.txt', `${[advice, ...schemas].join('\n')}\n`);

  cpSync(join(root, 'examples/portal'), join(root, 'dist/site/portal'), { recursive: true });
  write('site/portal/valve.stp', read('samples/valve.stp'));
}

/** @param {string} code @param {string} licences */
function singleFile(code, licences) {
  // The HTML parser would end or confuse a script at these, and changes line ends and NUL before it hashes.
  const inline = code
    .replace(/<(?=\/script|!--)/gi, '\\x3c')
    .replaceAll('\0', '\\x00')
    .replace(/\r\n?/g, '\n');
  const style = read('www/site/page.css').replace(/\r\n?/g, '\n');
  const policy = `${BASE_POLICY}; connect-src 'none'; script-src 'sha256-${hashOf(inline)}' 'wasm-unsafe-eval'; worker-src blob:; style-src 'sha256-${hashOf(style)}'`;
  const html = page({ policy, style: `<style>${style}</style>`, scripts: `<script>${inline}</script>` });
  write('steplens.html', `${html}<!--\n${licences.replace(/-{2,}/g, '-')}-->\n`);
}

export async function buildWeb() {
  announce('building dist/');
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  const element = await script('www/element.ts');
  const pageScript = await script('www/site/page.ts');
  const licences = notices();
  await library(element, licences);
  await site(element, pageScript, licences);
  singleFile(`${element};\n${pageScript}`, licences);
}
