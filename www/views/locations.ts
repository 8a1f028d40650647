// Where a file is said to be.

import { html, nothing, type TemplateResult } from 'lit';
import type { Location, Node } from '../generated/report.js';
import { shown } from '../words.js';
import { type Content, weak } from './pieces.js';

/** Only addresses that a browser can safely follow become links. */
export function address(text: string): TemplateResult {
  const isLink = /^(https?|ftp):\/\/[^\s\p{C}][^\p{C}]*$/iu.test(text) && URL.canParse(text);
  return isLink
    ? html`<a class="code" href=${text} target="_blank" rel="noopener noreferrer">${shown(text)}</a>`
    : html`<span class="code">${shown(text)}</span>`;
}

function located({ address: text, path, mechanism, context }: Location): TemplateResult {
  const isBeside = path?.trim() && !text.includes(path);
  const how = mechanism === 'external document id and location' ? 'external reference' : mechanism;
  return html`<div class="stack">${address(text)}${weak(how, context, isBeside && path, path === null && 'its path could not be read')}</div>`;
}

export function locationsOf(node: Node): Content {
  const source = node.inferredAddress === node.label ? 'id' : 'name';
  return [
    node.locations.map(located),
    hasInferredAddress(node)
      ? html`<div class="stack">${address(node.inferredAddress ?? '')}${weak(`inferred from its ${source}`)}</div>`
      : nothing,
  ];
}

/** A physical document's id is no address. */
function hasInferredAddress(node: Node): boolean {
  return node.inferredAddress !== undefined && node.medium !== 'physical';
}

export function hasLocation(node: Node): boolean {
  return node.locations.length > 0 || hasInferredAddress(node);
}
