/** Whether a server's answer is HTML. In place of a file, that is usually a login page. */
export async function isWebPage(body: Blob): Promise<boolean> {
  const start = await body.slice(0, 2048).text();
  // '<<<' begins a Git conflict marker, for which the core has a better message.
  if (!/^\s*</.test(start) || start.startsWith('<<<')) return false;
  return /<(!doctype html|html|head|body|form)\b/i.test(start) || body.type.startsWith('text/html');
}
