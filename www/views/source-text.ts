// A row of source text, in which instance names and uids are links, and faults and hits of a search are marked.

import { html } from 'lit';
import type { Workspace } from '../state/workspace.js';
import { instanceName, shown } from '../words.js';
import { type Content, pick } from './pieces.js';

/** Offsets into the row's string. */
interface Marking {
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

const PART_21_TOKEN = /('[^']*'|\/\*.*?\*\/|#\d+)/;
/** A comment, or the value of an attribute. */
const XML_TOKEN = /(<!--.*?-->|(?<==\s?)(?:"[^"<]*"|'[^'<]*'))/;
const UID_ATTRIBUTE = /(?:^|\s)(?:uid|uidRef|idRoleRef|idContextRef)\s?=\s?$/;

/** Opens the element with this uid in the Inspector. Returns whether there is one. */
export async function goToUid(workspace: Workspace, uid: string): Promise<boolean> {
  const { file } = workspace.place;
  const selected = await workspace.checker.ask((remote) => remote.elementWithUid(file, uid));
  if (selected) workspace.go({ file, selected });
  return selected !== undefined;
}

function part21Token(workspace: Workspace, token: string, content: Content): Content {
  if (token.startsWith('#')) return pick(workspace, instanceName(token) ?? token, content, 'link');
  return html`<span class=${token.startsWith("'") ? 'string' : 'weak'}>${content}</span>`;
}

function xmlToken(workspace: Workspace, token: string, textBefore: string, content: Content): Content {
  if (token.startsWith('<')) return html`<span class="weak">${content}</span>`;
  if (!UID_ATTRIBUTE.test(textBefore)) return html`<span class="string">${content}</span>`;
  // A uid that is not defined leads nowhere, and has a finding that says so.
  const follow = (): void =>
    void goToUid(workspace, token.slice(1, -1).trim()).catch((error: unknown) => workspace.checker.fail(error));
  return html`<button type="button" class="link" @click=${follow}>${content}</button>`;
}

export function sourceText(workspace: Workspace, text: string, markings: Marking[] = []): Content {
  const isXml = workspace.index?.file.format === 'xml';
  let offset = 0;
  return text.split(isXml ? XML_TOKEN : PART_21_TOKEN).map((piece, number, pieces) => {
    const content = marked(piece, offset, markings);
    offset += piece.length;
    if (number % 2 === 0) return content;
    return isXml
      ? xmlToken(workspace, piece, pieces[number - 1] ?? '', content)
      : part21Token(workspace, piece, content);
  });
}
