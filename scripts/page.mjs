import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.mjs';

/** Fills in www/site/page.html. @param {{ policy: string, style: string, scripts: string }} parts */
export function page({ policy, style, scripts }) {
  return readFileSync(join(root, 'www/site/page.html'), 'utf8')
    .replace('{policy}', policy)
    .replace('<!-- {style} -->', () => style)
    .replace('<!-- {scripts} -->', () => scripts);
}
