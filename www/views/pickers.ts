// The browser's dialogs for a delivery, for late files, for an earlier delivery, for a schema and for a profile.

import { html, type TemplateResult } from 'lit';
import { asBlobs } from '../core/job.js';
import { asData } from '../input/delivery.js';
import type { Workspace } from '../state/workspace.js';

export type Picker = 'files' | 'folder' | 'late' | 'earlier-files' | 'earlier-folder' | 'schema' | 'profile';

export function pickers(workspace: Workspace): TemplateResult {
  const chosen = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    const files = asBlobs([...(input.files ?? [])]);
    if (files.length > 0 && input.id === 'late') workspace.addFiles(files);
    else if (files.length > 0 && input.id.startsWith('earlier')) workspace.compareWith(asData(files));
    else if (files.length > 0) workspace.openFiles(files);
    // The same file may be chosen again after it is fixed.
    input.value = '';
  };
  return html`
    <input type="file" id="files" hidden multiple @change=${chosen} />
    <input type="file" id="folder" hidden webkitdirectory @change=${chosen} />
    <input type="file" id="schema" hidden multiple accept=".exp" @change=${chosen} />
    <input type="file" id="late" hidden multiple @change=${chosen} />
    <input type="file" id="earlier-files" hidden multiple @change=${chosen} />
    <input type="file" id="earlier-folder" hidden webkitdirectory @change=${chosen} />
    <input type="file" id="profile" hidden accept=".toml" @change=${chosen} />`;
}

export function choose(picker: Picker): (event: Event) => void {
  return (event) => ((event.target as Element).getRootNode() as ShadowRoot).getElementById(picker)?.click();
}
