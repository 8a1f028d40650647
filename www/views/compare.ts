// The dialog that asks for an earlier delivery.

import { html } from 'lit';
import { fromTransfer } from '../input/drop.js';
import type { Workspace } from '../state/workspace.js';
import { shown } from '../words.js';
import { openDialog } from './dialog.js';
import { choose, type Picker } from './pickers.js';

export function askForEarlier(workspace: Workspace): (event: Event) => void {
  const { checker } = workspace;
  return (event) => {
    const dialog = openDialog(event.target as Element, 'Compare with an earlier delivery', (close) => {
      const choosing = (picker: Picker) => (click: Event) => {
        close();
        choose(picker)(click);
      };
      return html`<div class="target">
        <p><strong>Drop the earlier file, folder or archive here</strong></p>
        <p class="weak">See what has changed in ${shown(checker.delivery?.name ?? '', 120)}, and which changes came with no new version.</p>
        <div class="buttons">
          <button type="button" class="button primary" @click=${choosing('earlier-files')}>Choose files</button>
          <button type="button" class="button" @click=${choosing('earlier-folder')}>Choose a folder</button>
        </div>
      </div>`;
    });
    dialog.addEventListener('drop', (drop) => {
      if (!drop.dataTransfer?.types.includes('Files')) return;
      // The page would open it in place of the newer delivery.
      drop.stopPropagation();
      drop.preventDefault();
      dialog.close();
      fromTransfer(drop.dataTransfer).then(
        (given) => workspace.compareWith(given),
        (error: unknown) => checker.fail(error),
      );
    });
  };
}
