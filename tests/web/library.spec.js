import { execFileSync } from 'node:child_process';
import { openAsBlob, readFileSync, rmSync, truncateSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { check } from '../../dist/lib/node.js';
import { documents, writePackage, writeTiled } from '../../scripts/bench/generate.mjs';
import { expect, filesBelow, NUTS, serveLibrary, stepFile, test, VALVE } from './support.js';

const bytes = (path, text) => ({ path, data: new TextEncoder().encode(text) });

test('check() in Node takes a File, bytes, or several', async () => {
  const report = await check(new File([VALVE], 'a.stp'));
  expect([report.verdict, report.package, report.files[0].instances]).toEqual(['valid', null, 110]);
  expect(await check({ path: 'a.stp', data: bytes('', VALVE).data.buffer })).toEqual(report);
  expect((await check([bytes('a.stp', VALVE), bytes('manual/manual.odt', '')])).package.links[0].status).toBe('found');
});

test('check() takes schemas and an encoding, and rejects what it cannot use', async () => {
  const nut = bytes('a.stp', stepFile('NUTS', '#1=NUT(-1.);'));
  expect((await check(nut, { schemas: [bytes('nuts.exp', NUTS)] })).files[0].findings[0].code).toBe('where-rule');
  expect((await check(nut, { encoding: 'sjis' })).files[0].encoding).toBe('shift_jis');
  await expect(check(nut, { schemas: bytes('b.exp', '\nENTITY') })).rejects.toThrow('b.exp:2:1');
  await expect(check(nut, { encoding: 'morse' })).rejects.toThrow('no encoding');
  await expect(check({ path: 'a.stp', data: VALVE })).rejects.toThrow(TypeError);
});

test('check() in Node reads a file from disk', async ({ save }) => {
  const file = save('valve.stp', VALVE);
  const expected = await check(bytes('a.stp', VALVE));
  expect(await check({ path: 'a.stp', file })).toEqual(expected);
  expect(await check([{ path: 'a.stp', file: pathToFileURL(file) }])).toEqual(expected);
  expect(await check({ path: 'a.stp', data: await openAsBlob(file) })).toEqual(expected);
  await expect(check({ path: 'a.stp', file: `${file}.absent` })).rejects.toThrow('ENOENT');
  await expect(check({ path: 'a.stp', file: dirname(file) })).rejects.toThrow('is not a file');
});

test('check() in Node never takes the start of a file above 4 GiB for the whole file', async ({ save }) => {
  test.skip(process.platform === 'win32', 'The file would not be sparse.');
  const file = save('huge.stp', VALVE);
  const size = 2 ** 32 + Buffer.byteLength(VALVE);
  truncateSync(file, size);
  try {
    const report = await check([{ path: 'huge.stp', file }, bytes('a.txt', 'Hello')]);
    expect(report.package.contents).toContainEqual(expect.objectContaining({ path: 'huge.stp', size }));
    expect(report.files[0].verdict).toBe('unreadable');

    const blob = await openAsBlob(file);
    const checking = check(new File([blob], 'huge.stp'));
    // A later Node may give the right size.
    if (blob.size === size) expect((await checking).verdict).toBe('unreadable');
    else await expect(checking).rejects.toThrow('Pass { path, file }');
  } finally {
    rmSync(file);
  }
});

test('check() tells of progress, and stops when aborted', async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => {
    seen.push(progress.path);
    controller.abort(new Error('enough'));
  };
  await expect(check(bytes('a.stp', VALVE), { signal: controller.signal, onProgress })).rejects.toThrow('enough');
  expect(seen[0]).toBe('a.stp');
  const faulty = () => new Array(-1);
  await expect(check(bytes('a.stp', VALVE), { onProgress: faulty })).rejects.toThrow(RangeError);
  await expect(check(bytes('a.stp', VALVE), { signal: controller.signal })).rejects.toThrow('enough');
});

/** The workers that were sent a job, once for each job. */
async function workersUsedBy(work) {
  const used = [];
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (...message) {
    used.push(this);
    postMessage.apply(this, message);
  };
  try {
    await work();
  } finally {
    Worker.prototype.postMessage = postMessage;
  }
  return used;
}

test('check() in Node keeps the calling thread only for a small check that nobody watches', async () => {
  const valve = bytes('a.stp', VALVE);
  const workersFor = (input, options) =>
    workersUsedBy(async () => expect((await check(input, options)).files[0].instances).toBe(110));
  expect(await workersFor(valve)).toHaveLength(0);
  expect(await workersFor(bytes('a.stp', `\ufeff${VALVE}`))).toHaveLength(0);
  for (const [input, options] of [
    [valve, { signal: new AbortController().signal }],
    [valve, { onProgress: () => {} }],
    [valve, { schemas: bytes('nuts.exp', NUTS) }],
    [new File([VALVE], 'a.stp')],
    [{ path: 'a.stp.gz', data: gzipSync(VALVE) }],
    [[valve, { path: 'setup.exe', data: Buffer.concat([Buffer.from('MZ'), Buffer.alloc(1000)]) }]],
    [bytes('a.stp', VALVE.replace('DATA;', `DATA;${' '.repeat(64_000)}`))],
  ]) {
    expect(await workersFor(input, options)).toHaveLength(1);
  }
});

test('check() in Node uses its worker again, but not after an error', async () => {
  const valve = new File([VALVE], 'a.stp');
  const [first, second, failed, next] = await workersUsedBy(async () => {
    await check(valve);
    await check(valve);
    await expect(check(valve, { encoding: 'morse' })).rejects.toThrow('no encoding');
    await check(valve);
  });
  expect([second === first, failed === first, next === first]).toEqual([true, true, false]);
});

test('many checks at once in Node share a few workers, and one that waits can be aborted', async () => {
  const most = Math.max(2, availableParallelism());
  const names = Array.from({ length: most + 5 }, (_, number) => `${number}.stp`);
  const controller = new AbortController();
  const used = await workersUsedBy(async () => {
    const onProgress = () => controller.abort(new Error('enough'));
    const checks = names.map((name) => check(new File([VALVE], name), { onProgress }));
    await expect(check(new File([VALVE], 'a.stp'), { signal: controller.signal })).rejects.toThrow('enough');
    expect((await Promise.all(checks)).map((report) => report.files[0].path)).toEqual(names);
  });
  expect([used.length, new Set(used).size]).toEqual([names.length, most]);
});

test('an idle worker does not keep Node alive', () => {
  const library = new URL('../../dist/lib/node.js', import.meta.url);
  const program = `const { check } = await import('${library}');
    for (const name of ['a', 'b']) console.log((await check(new File([''], name))).verdict);
    setTimeout(() => console.log('still alive'), 10_000).unref();`;
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', program], { encoding: 'utf8' });
  expect(output).toBe('unreadable\nunreadable\n');
});

test('check() in Node keeps no memory, and one check does not touch the next', async () => {
  const large = bytes('a.stp', VALVE.replace('DATA;', `DATA;/*${' '.repeat(20_000_000)}*/`));
  const first = await check(large);
  await expect(check(large, { encoding: 'morse' })).rejects.toThrow('no encoding');
  const before = process.memoryUsage().rss;
  for (let round = 0; round < 40; round++) expect(await check(large)).toEqual(first);
  expect(process.memoryUsage().rss - before).toBeLessThan(400e6);
});

test('check() in a browser gives the same report as in Node, however large', async ({ page, server, save }) => {
  const large = writeTiled(save('delivery/large.stp', ''), documents(), 1);
  const folder = writePackage(join(large, '..'), 600);
  const files = filesBelow(folder).map((path) => [path, readFileSync(join(folder, path), 'latin1')]);
  serveLibrary(server);
  server.routes.set('/empty.html', '<!doctype html>');
  await page.goto(`${server.origin}/empty.html`);
  const inBrowser = await page.evaluate(async (files) => {
    const { check } = await import('/dist/lib/index.js');
    return JSON.stringify(await check(files.map(([path, text]) => ({ path, data: new TextEncoder().encode(text) }))));
  }, files);
  expect(inBrowser === JSON.stringify(await check(files.map(([path, text]) => bytes(path, text))))).toBe(true);
  await expect.poll(() => page.workers().length).toBe(0);
});

test('a name with its accents stored apart, as on macOS, is the same name', async () => {
  const top = VALVE.replaceAll('manual.odt', 'Geh\\X2\\00E4\\X0\\use.odt');
  const report = await check([bytes('a.stp', top), bytes('manual/Geha\u0308use.odt', 'text')]);
  expect(report.package.links[0].status).toBe('found');
});
