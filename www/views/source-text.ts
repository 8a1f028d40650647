// A row of source text, in which instance names are links.

import { html } from 'lit';
import type { Workspace } from '../state/workspace.js';
import { type Content, pick } from './view.js';
import { shown } from './words.js';

/** Marks each occurrence of `sought`, which is in lower case. */
function marked(text: string, sought: string): Content {
  const lower = text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const at = sought ? lower.indexOf(sought) : -1;
  if (at < 0) return shown(text);
  const end = at + sought.length;
  return [
    shown(text.slice(0, at)),
    html`<mark class="found">${shown(text.slice(at, end))}</mark>`,
    marked(text.slice(end), sought),
  ];
}

export function sourceText(workspace: Workspace, text: string, query = ''): Content {
  const sought = query.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return text.split(/('[^']*'|\/\*.*?\*\/|#\d+)/).map((piece, number) => {
    if (number % 2 === 0) return marked(piece, sought);
    if (piece.startsWith('#')) return pick(workspace, piece.replace(/^#0+(?=\d)/, '#'), marked(piece, sought), 'link');
    return html`<span class=${piece.startsWith("'") ? 'string' : 'weak'}>${marked(piece, sought)}</span>`;
  });
}
