// Uses steplens as others would, outside the checkout: from npm pack's tarball, or with --git from a git URL.

import assert from 'node:assert/strict';
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { preview, version as viteVersion } from 'vite';
import { openPage } from './bench/browser.mjs';
import { output, root, run } from './shell.mjs';

const app = mkdtempSync(join(tmpdir(), 'steplens-app-'));
process.on('exit', () => rmSync(app, { recursive: true, force: true }));

function tarball() {
  run('npm', ['pack', '--silent', '--pack-destination', app]);
  return `./${readdirSync(app).find((name) => name.endsWith('.tgz'))}`;
}

const source = process.argv.includes('--git') ? `git+${pathToFileURL(root).href}` : tarball();
const files = {
  'package.json': '{ "private": true, "type": "module" }',
  'in-node.js': `import { readFileSync } from 'node:fs';
    import { check } from 'steplens';
    console.log((await check({ path: 'valve.stp', data: readFileSync('valve.stp') })).files[0].graph.nodes[0].label);`,
  'index.html': '<!doctype html><step-lens></step-lens><script type="module" src="main.ts"></script>',
  'main.ts': `import 'steplens/element';
    import { check, type Report } from 'steplens';
    const lens = document.querySelector('step-lens');
    const file = new File([await (await fetch(new URL('valve.stp', import.meta.url))).blob()], 'valve.stp');
    const report: Report = await check(file);
    lens?.addEventListener('steplens-report', (event) => { document.title = report.verdict + ' ' + event.detail.verdict; });
    await lens?.load(file);`,
};
for (const [name, text] of Object.entries(files)) writeFileSync(join(app, name), text);
copyFileSync(join(root, 'samples/valve.stp'), join(app, 'valve.stp'));
run('npm', ['install', '--no-audit', '--no-fund', source, `vite@${viteVersion}`], { cwd: app });

assert.equal(output(process.execPath, ['in-node.js'], { cwd: app }), 'BV-40');
const strictly = ['--noEmit', '--strict', '--target', 'es2022', '--module', 'nodenext', 'main.ts'];
run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...strictly], { cwd: app });
run('npm', ['exec', '--', 'vite', 'build', '--logLevel', 'error'], { cwd: app });

const server = await preview({ root: app, configFile: false, preview: { host: '127.0.0.1' } });
const { browser, page } = await openPage();
await page.goto(server.resolvedUrls?.local[0] ?? '');
await page.getByText('BV-40 ball valve DN40').first().waitFor({ timeout: 60_000 });
await page.waitForFunction(() => document.title === 'valid valid', null, { timeout: 60_000 });
await Promise.all([browser.close(), server.close()]);
console.log(
  `steplens works from ${process.argv.includes('--git') ? 'a git URL' : 'its tarball'}: in Node, in TypeScript and in a Vite app.`,
);
