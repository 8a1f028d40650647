// The frame around the views: the layout, and where the focus and the scroll position go.

import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { needsFolderInput } from '../input/drop.js';
import type { Place } from '../state/workspace.js';
import { DropTarget } from './drop-target.js';
import { menus } from './menus.js';
import { pickers } from './pickers.js';
import { type Content, failure } from './pieces.js';
import { progress } from './progress.js';
import { question } from './question.js';
import { restoreScroll, scrollOf } from './scrolling.js';
import { start } from './start.js';
import { summary } from './summary.js';
import { tabsAndPanes } from './tabs.js';
import { define, View } from './view.js';

class App extends View {
  #drop = new DropTarget(this);
  /** What had the focus when the Inspector took it. */
  #opener: Element | null = null;
  #inspected: string | null = null;
  #hadFocus = false;
  #place: Place | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.workspace.readScroll = () => scrollOf(this);
  }

  /** Back returns to where the user was. Any other move to a view starts at its top. */
  #followScroll(): void {
    const { place, restoredScroll } = this.workspace;
    const before = this.#place;
    this.#place = place;
    if (place === before) return;
    const tabs = this.querySelector('.tabs');
    if (restoredScroll) restoreScroll(this, restoredScroll.page, () => this.workspace.place === place);
    else if (this.#hadFocus && place.tab !== before?.tab && tabs && tabs.getBoundingClientRect().top < 0)
      tabs.scrollIntoView();
  }

  get #focused(): Element | null {
    return (this.getRootNode() as ShadowRoot).activeElement;
  }

  protected override willUpdate(): void {
    this.#hadFocus = this.#focused !== null;
  }

  /** The focus follows the selection into the Inspector and back, and is never left on something that is gone. */
  protected override updated(): void {
    this.#followScroll();
    const { file, selected: id } = this.workspace.place;
    const selected = id && `${file} ${id}`;
    const inspector = this.querySelector<HTMLElement>('.inspector');
    const focused = this.#focused;
    if (selected !== this.#inspected && this.#hadFocus) {
      if (inspector && !inspector.contains(focused)) this.#opener = focused;
      const next = inspector ?? (this.#opener?.isConnected ? this.#opener : null);
      if (next instanceof HTMLElement || next instanceof SVGElement) next.focus({ preventScroll: true });
      inspector?.scrollTo(0, 0);
    }
    this.#inspected = selected;
    if (this.#hadFocus && !this.#focused) this.querySelector<HTMLElement>('.app')?.focus({ preventScroll: true });
  }

  override render(): Content {
    const { workspace } = this;
    const { checker, all, report } = workspace;
    const isWorking = checker.stage !== 'idle';
    return html`
      <div class="app ${this.#drop.isDraggedOver ? 'dragged-over' : ''}" tabindex="-1" @dragenter=${this.#drop.dragged} @dragover=${this.#drop.dragged} @dragleave=${this.#drop.dragged} @drop=${this.#drop.dragged} @pointermove=${this.#drop.pointerMoved} @paste=${this.#drop.pasted}>
        <div class="bar" part="bar">
          <strong class="brand">steplens</strong>
          <span class="weak grow"><span>Checked in this browser.</span> Nothing is uploaded.</span>
          ${all ? menus(workspace, all) : nothing}
        </div>
        ${pickers(workspace)}
        ${needsFolderInput() ? html`<input type="file" class="folder-input" webkitdirectory multiple tabindex="-1" aria-hidden="true" />` : nothing}
        ${checker.error ? html`<div class="alert" part="error">${failure(checker.error)}</div>` : nothing}
        ${checker.hostProfileError && !checker.setup.profile ? html`<div class="alert" part="error">${failure(`${checker.hostProfileError} Deliveries are judged without this profile.`)}</div>` : nothing}
        ${checker.question ? question(workspace, checker.question) : nothing}
        ${report ? summary(workspace, report) : nothing}
        ${isWorking ? progress(checker) : nothing}
        ${report ? keyed(checker.delivery, tabsAndPanes(workspace, report)) : isWorking ? nothing : start(workspace)}
        <div class="dialogs"></div>
      </div>`;
  }
}

define('steplens-app', App);
