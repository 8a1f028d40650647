/** Whether a server's answer is HTML. In place of a file, that is usually a login page. */
export async function isWebPage(body: Blob): Promise<boolean> {
  const start = await body.slice(0, 2048).text();
  // Some STEP files begin with a '<<<' banner, and a server may send them with any media type.
  if (!/^\s*</.test(start) || start.startsWith('<<<')) return false;
  return /<(!doctype html|html|head|body|form)\b/i.test(start) || body.type.startsWith('text/html');
}
