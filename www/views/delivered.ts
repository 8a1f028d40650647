// Saving a file of the delivery, and looking at a picture. Nothing that was delivered may run in the page's origin.

import { html, nothing, type TemplateResult } from 'lit';
import { download } from '../export/save.js';
import type { Workspace } from '../state/workspace.js';
import { fileName, shown } from '../words.js';
import { openDialog } from './dialog.js';

const PICTURE_TYPES = new Map(
  Object.entries({ png: 'png', jpg: 'jpeg', jpeg: 'jpeg', gif: 'gif', webp: 'webp', bmp: 'bmp', svg: 'svg+xml' }),
);
const PICTURE_BYTES = 50_000_000;

/** A `blob:` URL has the page's origin, so an SVG's script would run there if the user opened it in a tab. A `data:` URL has none. */
function dataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = (): void => resolve(String(reader.result));
    reader.onerror = (): void => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

async function showPicture(opener: Element, name: string, picture: Blob): Promise<void> {
  if (picture.size > PICTURE_BYTES)
    throw new Error(`${name} is too large to show here. Save it, and open it in another program.`);
  const source = await dataUrl(picture);
  const failed = ({ target }: Event): void =>
    (target as Element).replaceWith('This picture cannot be shown here. Save it, and open it in another program.');
  openDialog(
    opener,
    shown(name),
    () => html`<div><img class="picture" alt=${shown(name)} src=${source} @error=${failed} /></div>`,
  );
}

export function fileActions({ checker }: Workspace, path: string): TemplateResult {
  const name = fileName(path);
  const pictureType = PICTURE_TYPES.get(/\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '');
  const action = (label: string, type: string, use: (blob: Blob, opener: Element) => unknown): TemplateResult => {
    const run = ({ target }: Event): void =>
      void checker
        .ask((remote) => remote.content(path))
        .then((bytes) => use(new Blob([bytes as BlobPart], { type }), target as Element))
        .catch((error: unknown) => checker.fail(error));
    return html` <button type="button" class="link small" aria-label=${`${label} ${shown(name)}`} @click=${run}>${label}</button>`;
  };
  return html`<span class="file-actions">
    ${pictureType ? action('View', `image/${pictureType}`, (blob, opener) => showPicture(opener, name, blob)) : nothing}
    ${action('Save', 'application/octet-stream', (blob) => download(name, blob))}
  </span>`;
}
