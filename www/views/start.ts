import { html, type TemplateResult } from 'lit';
import { fromText } from '../input/delivery.js';
import { SAMPLES } from '../input/samples.js';
import type { Workspace } from '../state/workspace.js';
import { choose } from './pickers.js';
import { suppliedProfile, suppliedSchemas } from './supplied.js';

export function start(workspace: Workspace): TemplateResult {
  const checkText = (event: SubmitEvent): void => {
    event.preventDefault();
    workspace.openFiles(fromText(String(new FormData(event.target as HTMLFormElement).get('text'))));
  };
  return html`
    <div class="start" part="start">
      <div class="target">
        <h2>Drop a STEP file, a folder or an archive here</h2>
        <p class="weak">See whether you can use the delivery: which files belong to which part, whether they all arrived, and what to ask the sender for.</p>
        <div class="buttons">
          <button type="button" class="button primary" @click=${choose('files')}>Choose files</button>
          <button type="button" class="button" @click=${choose('folder')}>Choose a folder</button>
        </div>
        <details>
          <summary>Or paste its text</summary>
          <form @submit=${checkText}>
            <textarea name="text" aria-label="Part 21 text or AP242 XML" rows="7" required spellcheck="false" placeholder="ISO-10303-21;"></textarea>
            <button class="button">Check this text</button>
          </form>
        </details>
      </div>
      <h3>Or try a sample</h3>
      <div class="samples">
        ${SAMPLES.map(
          ({
            title,
            about,
            delivery,
          }) => html`<button type="button" class="card" @click=${() => workspace.open(delivery())}>
            <strong>${title}</strong><span class="weak small">${about}</span>
          </button>`,
        )}
      </div>
      <p class="weak small">
        Part 21 files (.stp) and AP242 XML (.stpx) are read. AP203, AP214, AP232, AP242 and the PDM Schema are built in. For any other schema, or to evaluate a schema's own rules,
        <button type="button" class="link" @click=${choose('schema')}>add its schema file</button>.
      </p>
      ${suppliedSchemas(workspace)}
      ${suppliedProfile(workspace)}
    </div>`;
}
