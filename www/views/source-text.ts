// A row of source text, in which instance names are links, and faults and hits of a search are marked.

import { html } from 'lit';
import type { Workspace } from '../state/workspace.js';
import { type Content, pick } from './view.js';
import { shown } from './words.js';

/** Offsets into the row's string. */
export interface Marking {
  start: number;
  end: number;
  style: string;
}

/** The core's search ignores only the case of ASCII letters. */
const lowered = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

export function hitsOf(text: string, query: string): Marking[] {
  const lower = lowered(text);
  const sought = lowered(query);
  const hits: Marking[] = [];
  for (
    let start = sought ? lower.indexOf(sought) : -1;
    start >= 0;
    start = lower.indexOf(sought, start + sought.length)
  ) {
    hits.push({ start, end: start + sought.length, style: 'found' });
  }
  return hits;
}

/** `piece` starts at `offset` of its row. Where markings overlap, the first one counts. */
function marked(piece: string, offset: number, markings: Marking[]): Content {
  const ends = markings
    .flatMap(({ start, end }) => [start - offset, end - offset])
    .filter((at) => at > 0 && at < piece.length);
  const cuts = [...new Set([0, ...ends])].sort((one, other) => one - other);
  return cuts.map((cut, number) => {
    const text = shown(piece.slice(cut, cuts[number + 1]));
    const marking = markings.find(({ start, end }) => start <= offset + cut && offset + cut < end);
    return marking && text ? html`<mark class=${marking.style}>${text}</mark>` : text;
  });
}

export function sourceText(workspace: Workspace, text: string, markings: Marking[] = []): Content {
  let offset = 0;
  return text.split(/('[^']*'|\/\*.*?\*\/|#\d+)/).map((piece, number) => {
    const content = marked(piece, offset, markings);
    offset += piece.length;
    if (number % 2 === 0) return content;
    if (piece.startsWith('#')) return pick(workspace, piece.replace(/^#0+(?=\d)/, '#'), content, 'link');
    return html`<span class=${piece.startsWith("'") ? 'string' : 'weak'}>${content}</span>`;
  });
}
