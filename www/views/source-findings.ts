// The bar above the source that leads from one marked place to the next.

import { html, nothing } from 'lit';
import { comparePositions, type Fault } from '../rows/faults.js';
import type { Workspace } from '../state/workspace.js';
import { grouped, IMPACTS, shown } from '../words.js';
import { type Content, status } from './pieces.js';

export type Direction = 'next' | 'previous';

/** After the last place comes the first again. */
function step(workspace: Workspace, faults: Fault[], direction: Direction): void {
  const { spot } = workspace.place;
  const ordered = direction === 'next' ? faults : faults.toReversed();
  const sign = direction === 'next' ? 1 : -1;
  const next = ordered.find(({ place }) => spot && sign * comparePositions(place, spot) > 0) ?? ordered[0];
  if (next) workspace.go({ spot: { line: next.place.line, column: next.place.column } });
}

export function findingBar(workspace: Workspace, faults: Fault[]): Content {
  if (faults.length === 0) return nothing;
  const { spot } = workspace.place;
  const isHere = ({ place }: Fault): boolean => Boolean(spot && comparePositions(place, spot) === 0);
  const number = faults.findIndex(isHere);
  return html`<div class="toolbar">
    <div class="joined">
      <button type="button" class="button" @click=${() => step(workspace, faults, 'previous')}>Previous finding</button>
      <button type="button" class="button" @click=${() => step(workspace, faults, 'next')}>Next finding</button>
    </div>
    <div class="small at-hand" role="status">
      <span class="weak">${number < 0 ? `Marked places: ${grouped(faults.length)}` : `${grouped(number + 1)} of ${grouped(faults.length)}`}</span>
      ${faults.filter(isHere).map(({ finding }) => html` ${status(IMPACTS[finding.impact])}: ${shown(finding.message)}`)}
    </div>
  </div>`;
}
