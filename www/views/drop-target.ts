// Opens what is dropped on the viewer or pasted into it.

import { fromFolderInput, fromTransfer, isOneFolder } from '../input/drop.js';
import type { View } from './view.js';

/** Part 21, or the root element of AP242 XML. */
const STEP_START = /^\s*(ISO-10303-21|<[\s\S]{0,2000}?\bUos\s)/i;

export class DropTarget {
  isDraggedOver = false;

  constructor(private readonly host: View) {}

  dragged = (event: DragEvent): void => {
    const transfer = event.dataTransfer;
    if (!transfer?.types.includes('Files')) return;
    const { target } = event;
    if ((target as Element).closest('dialog')) {
      // A dialog that wants a drop takes it itself. Here it would open a new delivery behind the dialog.
      event.preventDefault();
      return;
    }
    const isOnFolderInput = target instanceof HTMLInputElement && target.matches('.folder-input');
    if (event.type === 'drop' && isOnFolderInput && isOneFolder(transfer)) {
      this.host.workspace.open(fromFolderInput(target, transfer));
    } else if (event.type === 'drop') {
      event.preventDefault();
      this.host.workspace.open(fromTransfer(transfer));
    } else if (!isOnFolderInput) {
      // The input accepts a drop by itself, and would not get it if the default were prevented.
      event.preventDefault();
    }
    const isMovingInside = event.type === 'dragleave' && this.host.contains(event.relatedTarget as Node | null);
    this.isDraggedOver = event.type === 'dragenter' || event.type === 'dragover' || isMovingInside;
    this.host.requestUpdate();
  };

  /** Pointer events pause during a drag. One shows that the drag is over, even if no `dragleave` came. */
  pointerMoved = (): void => {
    if (!this.isDraggedOver) return;
    this.isDraggedOver = false;
    this.host.requestUpdate();
  };

  pasted = (event: ClipboardEvent): void => {
    const transfer = event.clipboardData;
    const isTyping = (event.target as Element).closest('input, textarea, dialog') !== null;
    // With a report open, stray text on the clipboard must not replace it.
    const isWanted =
      transfer?.files.length ||
      (this.host.workspace.report ? STEP_START : /\S/).test(transfer?.getData('text/plain') ?? '');
    if (!transfer || isTyping || !isWanted) return;
    event.preventDefault();
    this.host.workspace.open(fromTransfer(transfer));
  };
}
