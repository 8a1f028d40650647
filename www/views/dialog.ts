import { html, render } from 'lit';
import type { Content } from './pieces.js';

/** Shows a modal dialog in the viewer that holds `opener`. The browser returns the focus when it closes. */
export function openDialog(opener: Element, title: string, draw: (close: () => void) => Content): HTMLDialogElement {
  const dialog = Object.assign(document.createElement('dialog'), { className: 'card', ariaLabel: title });
  const close = (): void => dialog.close();
  render(
    html`<div class="inspector-head"><h3>${title}</h3><button type="button" class="button" aria-label="Close" @click=${close}>✕</button></div>
      ${draw(close)}`,
    dialog,
  );
  dialog.addEventListener('close', () => dialog.remove());
  opener.closest('.app')?.querySelector('.dialogs')?.append(dialog);
  if (dialog.isConnected) dialog.showModal();
  return dialog;
}
