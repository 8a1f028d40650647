import { html, type TemplateResult } from 'lit';
import { IMPACTS } from '../words.js';

const BOXES = { part: 'part', document: 'document', file: 'file' };
const LINES = {
  usage: 'uses a part',
  'reference mandatory': 'mandatory',
  reference: 'other reference',
  version: 'has, or consists of',
  relationship: 'related',
};

/** It uses the graph's own classes and marks. */
export function legend(): TemplateResult {
  return html`<ul class="legend small weak" aria-label="Legend">
    ${Object.entries(BOXES).map(
      ([kind, text]) =>
        html`<li><svg aria-hidden="true" viewBox="0 0 26 14"><g class="key ${kind}"><rect x="1" y="1" width="24" height="12" rx=${kind === 'file' ? 0 : 4}></rect></g></svg>${text}</li>`,
    )}
    ${Object.entries(LINES).map(
      ([kind, text]) =>
        html`<li><svg aria-hidden="true" viewBox="0 0 26 14"><g class="edge ${kind}"><path d="M0,7H26"></path></g></svg>${text}</li>`,
    )}
    <li><strong class="error" aria-hidden="true">${IMPACTS.blocks.mark}</strong>blocks use</li>
    <li><strong class="warning" aria-hidden="true">${IMPACTS.review.mark}</strong>check</li>
  </ul>`;
}
