// Loads what the host page names in `src` and `schema`. Nothing else is ever fetched.

import type { JobFile } from '../core/job.js';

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

export async function fetchFile(address: string, signal: AbortSignal): Promise<JobFile> {
  const fault = (reason: string): Error => new Error(`Could not load ${address}: ${reason}`);
  if (!URL.canParse(address, document.baseURI)) throw fault('that is no URL.');
  const url = new URL(address, document.baseURI);
  const response = await request(url, signal).catch(() => {
    signal.throwIfAborted();
    const cause =
      url.origin === location.origin ? 'redirects to a login on another origin' : 'does not allow this origin (CORS)';
    throw fault(`the server cannot be reached or ${cause}, or this page's connect-src policy forbids it.`);
  });
  if (response.status === 401 || response.status === 403) {
    throw fault(`the server refused access (${response.status}). Log in, or ask for the right to read it.`);
  }
  if (!response.ok)
    throw fault(`the server answered ${response.status}${response.status === 404 ? ', not found' : ''}.`);
  const data = await response.blob().catch(() => {
    signal.throwIfAborted();
    throw fault('the download broke off.');
  });
  const start = await data.slice(0, 2048).text();
  if (
    /^\s*</.test(start) &&
    (/<(!doctype html|html|head|body|form)\b/i.test(start) || data.type.startsWith('text/html')) &&
    !start.startsWith('<<<')
  ) {
    throw fault('the server sent a web page instead, probably a login page. Log in and try again.');
  }
  return { path: nameOf(response, url), data, isInFolder: false };
}
