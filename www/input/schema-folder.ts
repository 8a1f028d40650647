// Finds the schema files that a deployer has put in a folder. The service worker uses this too.

import { isWebPage } from './web-page.js';

export const LOGIN_PAGE = 'the server sent a web page instead, probably a login page. Log in and try again.';

/** Fetches a URL. It rejects, with the reason as its message, unless the server answers with success. */
type Download = (url: URL) => Promise<Blob>;

function namesInIndex(text: string): string[] {
  const lines = text.split('\n').map((line) => line.trim());
  return lines.filter((line) => /^[^#<].*\.exp$/i.test(line)).map(encodeURIComponent);
}

export function namesInListing(html: string): string[] {
  const links = html.matchAll(/href=["']?(?:[^"'>]*\/)?([^"'/>]+\.exp)["'\s>]/gi);
  return [...links].map((link) => link[1] ?? '');
}

async function namesIn(folder: URL, download: Download): Promise<string[]> {
  const index = await download(new URL('index.txt', folder)).catch(() => undefined);
  const hasIndex = index !== undefined && !(await isWebPage(index));
  if (hasIndex) {
    const named = namesInIndex(await index.text());
    if (named.length > 0) return named;
    // The folder exists, so a server that does not list it is no fault.
    const listing = await download(folder).catch(() => new Blob());
    return namesInListing(await listing.text());
  }
  const listing = await (await download(folder)).text();
  const listed = namesInListing(listing);
  const isLoginPage = index !== undefined || /<input\b[^>]*\btype=["']?password/i.test(listing);
  if (listed.length === 0 && isLoginPage) throw new Error(LOGIN_PAGE);
  return listed;
}

/**
 * The schema files that the folder's index.txt names, or else those in the server's listing of the
 * folder. It rejects if neither can be read.
 */
export async function schemasIn(folder: URL, download: Download): Promise<URL[]> {
  return [...new Set(await namesIn(folder, download))].map((name) => new URL(`./${name}`, folder));
}
