import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { ref } from 'lit/directives/ref.js';
import type { Workspace } from '../state/workspace.js';
import { MARKS, shown } from '../words.js';
import { type Content, entered } from './pieces.js';

const PREFIXES = { accept: '', review: `${MARKS.warning} `, reject: `${MARKS.error} ` };

/** Chooses the STEP file that Source and Header show. */
export function fileSwitcher(workspace: Workspace): Content {
  const { report, place } = workspace;
  if (!report?.package) return nothing;
  const options = (): Content =>
    report.files.map(
      ({ path, decision }) => html`<option value=${path}>${PREFIXES[decision]}${shown(path, 200)}</option>`,
    );
  // The value can be set only once the options are there.
  const showCurrent = (select?: Element): void =>
    queueMicrotask(() => {
      if (select instanceof HTMLSelectElement) select.value = place.file;
    });
  return html`<div class="toolbar"><label class="labelled">STEP file
    <select ${ref(showCurrent)} @change=${(event: Event) => workspace.go({ file: entered(event) })}>${guard([report], options)}</select>
  </label></div>`;
}
