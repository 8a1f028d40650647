// What every view is built on.

import { LitElement } from 'lit';
import type { Workspace } from '../state/workspace.js';

/** A view draws into the element's one shadow root, so that one style sheet and one set of parts apply to all views. */
export class View extends LitElement {
  declare workspace: Workspace;
  #redraw = (): void => this.requestUpdate();

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.workspace.addEventListener('change', this.#redraw);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.workspace.removeEventListener('change', this.#redraw);
  }
}

/** A page may load the script twice. */
export function define(name: string, element: CustomElementConstructor): void {
  if (!customElements.get(name)) customElements.define(name, element);
}
