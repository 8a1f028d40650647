// The service worker. It asks the server first, so a new deployment shows at once, and keeps a copy
// of the site's own files for when the server is down, hangs, or asks for a login.

import { namesInListing, schemasIn } from '../input/schema-folder.js';
import { isWebPage } from '../input/web-page.js';
import { type Download, download } from './download.js';

/** How long the server may take before a cached copy is used. */
const PATIENCE_MS = 3000;

/** The build fills these in. */
declare const SITE_FILES: string[];
declare const SITE_VERSION: string;

// TypeScript cannot have the types of a page and of a service worker in one project.
interface ExtendableEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}
interface FetchEvent extends ExtendableEvent {
  request: Request;
  clientId: string;
  resultingClientId: string;
  respondWith(response: Promise<Response>): void;
}
interface Scope {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: 'install' | 'activate', listener: (event: ExtendableEvent) => void): void;
  addEventListener(type: 'fetch', listener: (event: FetchEvent) => void): void;
}

const worker = globalThis as unknown as Scope;
const { scope } = worker.registration;
const cachePrefix = `steplens ${scope} `;
const cacheName = cachePrefix + SITE_VERSION;
const ownFiles = SITE_FILES.map((file) => new URL(file, scope).href);
const pageKey = `${scope}index.html`;
const schemaFolder = new URL('schemas/', scope);
const profileKey = `${scope}profile.toml`;

/** The open pages for which the server was too slow. Their other files do not wait for it again. */
const pagesFromCache = new Set<string>();

/** The address under which the cache keeps a response. */
function keyOf(url: string): string {
  const [address = ''] = url.split(/[?#]/);
  return address === scope ? pageKey : address;
}

/** Whether this is the file that was asked for. A login page may come in its place, with status 200 and no redirect. */
async function isRealFile(key: string, { response, body }: Download): Promise<boolean> {
  if (!response.ok || (response.redirected && keyOf(response.url) !== key)) return false;
  if (key === pageKey) return (await body.text()).includes('<step-lens');
  if (key === schemaFolder.href) return namesInListing(await body.text()).length > 0;
  return !(await isWebPage(body));
}

/** It never fails: without a cache, as when the disk is full, the site still works online. */
async function keep(key: string, { response, body }: Download): Promise<void> {
  const copy = new Response(body, { headers: response.headers });
  await caches
    .open(cacheName)
    .then((cache) => cache.put(key, copy))
    .catch(() => undefined);
}

async function forget(key: string): Promise<void> {
  await caches
    .open(cacheName)
    .then((cache) => cache.delete(key))
    .catch(() => undefined);
}

async function fetchAndKeep(request: Request): Promise<Download & { isReal: boolean }> {
  const key = keyOf(request.url);
  const answer = await download(request);
  const isReal = await isRealFile(key, answer);
  if (isReal) await keep(key, answer);
  // Terms that were withdrawn must not come back when the site is used offline.
  if (key === profileKey && answer.response.status === 404) await forget(key);
  return { ...answer, isReal };
}

async function fetchRealFile(url: URL | string): Promise<Blob> {
  const { body, isReal } = await fetchAndKeep(new Request(url));
  if (!isReal) throw new Error(`The server did not send ${url}.`);
  return body;
}

/** If this fails, the browser keeps the previous service worker and its cache. */
async function install(): Promise<void> {
  await Promise.all(ownFiles.map(fetchRealFile));
  const schemas = await schemasIn(schemaFolder, fetchRealFile).catch(() => []);
  await Promise.allSettled([...schemas, profileKey].map(fetchRealFile));
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

const timeout = (milliseconds: number): Promise<'timeout'> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds, 'timeout'));

async function respond(event: FetchEvent): Promise<Response> {
  const { request } = event;
  const key = keyOf(request.url);
  const isNavigation = request.mode === 'navigate';
  const page = isNavigation ? event.resultingClientId : event.clientId;
  const cached = await caches.match(key, { cacheName, ignoreVary: true }).catch(() => undefined);
  const fetching = fetchAndKeep(request).catch(() => 'failed' as const);
  // A slow answer still updates the cache for the next visit.
  event.waitUntil(fetching);

  // A check waits for the folder's listing and the profile, which are not cached if the site has none.
  const canDoWithout = cached !== undefined || key === schemaFolder.href || key === profileKey;
  const patience = pagesFromCache.has(page) ? 0 : PATIENCE_MS;
  const answer = await (canDoWithout ? Promise.race([fetching, timeout(patience)]) : fetching);
  if (answer === 'timeout') pagesFromCache.add(page);
  if (answer === 'timeout' || answer === 'failed') return cached ?? Response.error();

  const { response, isReal } = answer;
  if (isReal || !cached) return response;
  if (response.status >= 500) return cached;
  // The user must see a login page to log in, and a file that was removed is gone.
  return isNavigation || response.status === 404 ? response : cached;
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('fetch', (event) => {
  const key = keyOf(event.request.url);
  // A user's data that is served from the same folder is never kept.
  const isOwn = ownFiles.includes(key) || key === profileKey || key.startsWith(schemaFolder.href);
  if (event.request.method === 'GET' && isOwn) event.respondWith(respond(event));
});
