// The browser's dialogs for files, a folder and a schema.

import { html, type TemplateResult } from 'lit';
import { asBlobs } from '../core/job.js';
import type { Workspace } from '../state/workspace.js';

export type Picker = 'files' | 'folder' | 'schema';

export function pickers(workspace: Workspace): TemplateResult {
  const chosen = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    if (input.files?.length) workspace.openFiles(asBlobs([...input.files]));
    // The same file may be chosen again after it is fixed.
    input.value = '';
  };
  return html`
    <input type="file" id="files" hidden multiple @change=${chosen} />
    <input type="file" id="folder" hidden webkitdirectory @change=${chosen} />
    <input type="file" id="schema" hidden multiple accept=".exp" @change=${chosen} />`;
}

export function choose(picker: Picker): (event: Event) => void {
  return (event) => ((event.target as Element).getRootNode() as ShadowRoot).getElementById(picker)?.click();
}
