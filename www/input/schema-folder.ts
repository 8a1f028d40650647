// Finds the .exp files that a deployer has put in a folder. The service worker uses this too.

type Fetch = (url: URL) => Promise<Response>;

async function textAt(url: URL, get: Fetch): Promise<string> {
  const response = await get(url).catch(() => undefined);
  return response?.ok ? response.text() : '';
}

/** Those named in the folder's index.txt, or else those in the server's own listing of it. */
export async function schemasIn(folder: URL, get: Fetch): Promise<URL[]> {
  const lines = (await textAt(new URL('index.txt', folder), get)).split('\n').map((line) => line.trim());
  let names = lines.filter((line) => /^[^#<].*\.exp$/i.test(line)).map(encodeURIComponent);
  if (names.length === 0) {
    const links = (await textAt(folder, get)).matchAll(/href=["']?(?:[^"'>]*\/)?([^"'/>]+\.exp)["'\s>]/gi);
    names = [...links].map((link) => link[1] ?? '');
  }
  return [...new Set(names)].map((name) => new URL(`./${name}`, folder));
}
