// The service worker. It asks the server first, so a new deployment shows at once, and keeps a copy
// of the site's own files for when there is no server.

import { schemasIn } from '../input/schema-folder.js';

/** The build fills these in. */
declare const SITE_FILES: string[];
declare const SITE_VERSION: string;

// TypeScript cannot have the types of a page and of a service worker in one project.
interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}
interface Scope {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: 'install' | 'activate', listener: (event: Lasting) => void): void;
  addEventListener(
    type: 'fetch',
    listener: (event: Lasting & { request: Request; respondWith(response: Promise<Response>): void }) => void,
  ): void;
}

const worker = globalThis as unknown as Scope;
const { scope } = worker.registration;
const cachePrefix = `steplens ${scope} `;
const cacheName = cachePrefix + SITE_VERSION;
const ownFiles = SITE_FILES.map((file) => new URL(file, scope).href);
const schemaFolder = new URL('schemas/', scope);

/** The address under which the cache keeps a response. */
function keyOf(url: string): string {
  const [address = ''] = url.split(/[?#]/);
  return address === scope ? `${scope}index.html` : address;
}

async function fetchAndKeep(request: Request | URL | string): Promise<Response> {
  const response = await fetch(request, { cache: 'no-cache' });
  const key = keyOf(request instanceof Request ? request.url : String(request));
  // A redirect may have led to a login page, which must not take the place of a file.
  if (response.ok && (!response.redirected || keyOf(response.url) === key)) {
    const copy = new Response(await response.clone().blob(), { headers: response.headers });
    await caches
      .open(cacheName)
      .then(
        (cache) => cache.put(key, copy),
        () => undefined,
      )
      .catch(() => undefined);
  }
  return response;
}

async function install(): Promise<void> {
  const responses = await Promise.all(ownFiles.map(fetchAndKeep));
  if (!responses.every((response) => response.ok)) throw new Error('The site is not whole.');
  const download = async (url: URL): Promise<Blob> => (await fetchAndKeep(url)).blob();
  await Promise.allSettled((await schemasIn(schemaFolder, download).catch(() => [])).map(fetchAndKeep));
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function respond(request: Request): Promise<Response> {
  const response = await fetchAndKeep(request).catch(() => undefined);
  if (response && response.status < 500) return response;
  return (await caches.match(keyOf(request.url), { cacheName, ignoreVary: true })) ?? response ?? Response.error();
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('fetch', (event) => {
  const key = keyOf(event.request.url);
  // A user's data that is served from the same folder is never kept.
  if (event.request.method === 'GET' && (ownFiles.includes(key) || key.startsWith(schemaFolder.href)))
    event.respondWith(respond(event.request));
});
