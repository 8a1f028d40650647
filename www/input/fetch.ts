// Loads what the host page names in `src`, `schema` and `profile`. Nothing else is ever fetched.

import { type JobFile, messageOf } from '../core/job.js';
import { LOGIN_PAGE, schemasIn } from './schema-folder.js';
import { isWebPage } from './web-page.js';

/** The server has no such file, or cannot say. Servers answer 403, or with a web page, for a file that they lack. */
export class NotThere extends Error {}

function nameOf(response: Response, url: URL): string {
  const disposition = response.headers.get('content-disposition') ?? '';
  const named = /filename\*=UTF-8''([^;]+)/i.exec(disposition) ?? /filename="?([^";]+)/i.exec(disposition);
  const name = named?.[1] ?? (/^(https?|file):$/.test(url.protocol) ? url.pathname.split('/').at(-1) : undefined);
  try {
    return decodeURIComponent(name || 'file');
  } catch {
    return name ?? 'file';
  }
}

async function request(url: URL, signal: AbortSignal): Promise<Response> {
  try {
    return await fetch(url, { credentials: 'include', signal });
  } catch (error) {
    // A server that allows every origin refuses requests with cookies.
    if (url.origin === location.origin || signal.aborted) throw error;
    return fetch(url, { credentials: 'omit', signal });
  }
}

function urlOf(address: string): URL {
  if (!URL.canParse(address, document.baseURI)) throw new Error('that is not a URL.');
  return new URL(address, document.baseURI);
}

/** An error's message is the reason, written to follow "Could not load …:". */
async function download(url: URL, signal: AbortSignal): Promise<{ name: string; data: Blob }> {
  const response = await request(url, signal).catch(() => {
    const isSameOrigin = url.origin === location.origin;
    const cause = isSameOrigin ? 'redirects to a login on another origin' : 'does not allow this origin (CORS)';
    throw new NotThere(`the server cannot be reached or ${cause}, or this page's connect-src policy forbids it.`);
  });
  const { status } = response;
  if (status === 401 || status === 403) {
    throw new NotThere(`the server refused access (${status}). Log in, or ask for the right to read it.`);
  }
  if (status === 404) throw new NotThere('the server answered 404, not found.');
  if (!response.ok) throw new Error(`the server answered ${status}.`);
  const data = await response.blob().catch(() => {
    throw new Error('the download was interrupted.');
  });
  return { name: nameOf(response, url), data };
}

export async function fetchFile(address: string, signal: AbortSignal): Promise<JobFile> {
  try {
    const { name, data } = await download(urlOf(address), signal);
    if (await isWebPage(data)) throw new NotThere(LOGIN_PAGE);
    return { path: name, data, isInFolder: false };
  } catch (error) {
    signal.throwIfAborted();
    throw new Error(`Could not load ${address}: ${messageOf(error)}`, { cause: error });
  }
}

export async function fetchSchemaFolder(address: string, signal: AbortSignal): Promise<URL[]> {
  try {
    return await schemasIn(urlOf(address), async (url) => (await download(url, signal)).data);
  } catch (error) {
    signal.throwIfAborted();
    throw new Error(`Could not load the schema folder ${address} or its index.txt: ${messageOf(error)}`);
  }
}
