// The frame around the views: the bar, the tabs, the Inspector's place, and dropping and pasting.

import './changes.js';
import './documents.js';
import './findings.js';
import './graph.js';
import './header.js';
import './inspector.js';
import './package.js';
import './parts.js';
import './source.js';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Report } from '../generated/report.js';
import { fromFolderInput, fromTransfer, isOneFolder, needsFolderInput } from '../input/drop.js';
import type { Place, Tab, Workspace } from '../state/workspace.js';
import { grouped, needsAttention } from '../words.js';
import { fileSwitcher } from './file-switcher.js';
import { menus } from './menus.js';
import { pickers } from './pickers.js';
import { type Content, failure } from './pieces.js';
import { progress } from './progress.js';
import { question } from './question.js';
import { restoreScroll, scrollOf } from './scrolling.js';
import { start } from './start.js';
import { summary } from './summary.js';
import { define, View } from './view.js';

/** Part 21, or the root element of AP242 XML. */
const STEP_START = /^\s*(ISO-10303-21|<[\s\S]{0,2000}?\bUos\s)/i;

/** A view of one STEP file. */
function ofOneFile(workspace: Workspace, view: TemplateResult): TemplateResult {
  const file = workspace.index?.file;
  return html`${fileSwitcher(workspace)}${file?.verdict === 'unreadable' ? failure(file.findings[0]?.message) : view}`;
}

const TABS: Record<Tab, { title: string; draw: (workspace: Workspace) => TemplateResult }> = {
  findings: {
    title: 'Findings',
    draw: (workspace) => html`<steplens-findings .workspace=${workspace}></steplens-findings>`,
  },
  changes: {
    title: 'Changes',
    draw: (workspace) => html`<steplens-changes .workspace=${workspace}></steplens-changes>`,
  },
  parts: { title: 'Parts', draw: (workspace) => html`<steplens-parts .workspace=${workspace}></steplens-parts>` },
  documents: {
    title: 'Documents',
    draw: (workspace) => html`<steplens-documents .workspace=${workspace}></steplens-documents>`,
  },
  graph: { title: 'Graph', draw: (workspace) => html`<steplens-graph .workspace=${workspace}></steplens-graph>` },
  package: {
    title: 'Package',
    draw: (workspace) => html`<steplens-package .workspace=${workspace}></steplens-package>`,
  },
  source: {
    title: 'Source',
    draw: (workspace) => ofOneFile(workspace, html`<steplens-source .workspace=${workspace}></steplens-source>`),
  },
  header: {
    title: 'Header',
    draw: (workspace) => ofOneFile(workspace, html`<steplens-header .workspace=${workspace}></steplens-header>`),
  },
};

class App extends View {
  #isDraggedOver = false;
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

  #dragged = (event: DragEvent): void => {
    const transfer = event.dataTransfer;
    if (!transfer?.types.includes('Files')) return;
    const { target } = event;
    const isOnFolderInput = target instanceof HTMLInputElement && target.matches('.folder-input');
    if (event.type === 'drop' && isOnFolderInput && isOneFolder(transfer)) {
      this.workspace.open(fromFolderInput(target, transfer));
    } else if (event.type === 'drop') {
      event.preventDefault();
      this.workspace.open(fromTransfer(transfer));
    } else if (!isOnFolderInput) {
      // The input accepts a drop by itself, and would not get it if the default were prevented.
      event.preventDefault();
    }
    const isMovingInside = event.type === 'dragleave' && this.contains(event.relatedTarget as Node | null);
    this.#isDraggedOver = event.type === 'dragenter' || event.type === 'dragover' || isMovingInside;
    this.requestUpdate();
  };

  /** Pointer events pause during a drag. One shows that the drag is over, even if no `dragleave` came. */
  #pointerMoved = (): void => {
    if (!this.#isDraggedOver) return;
    this.#isDraggedOver = false;
    this.requestUpdate();
  };

  #pasted = (event: ClipboardEvent): void => {
    const transfer = event.clipboardData;
    const isTyping = (event.target as Element).closest('input, textarea, dialog') !== null;
    // With a report open, stray text on the clipboard must not replace it.
    const isWanted =
      transfer?.files.length || (this.workspace.report ? STEP_START : /\S/).test(transfer?.getData('text/plain') ?? '');
    if (!transfer || isTyping || !isWanted) return;
    event.preventDefault();
    this.workspace.open(fromTransfer(transfer));
  };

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
      <div class="app ${this.#isDraggedOver ? 'dragged-over' : ''}" tabindex="-1" @dragenter=${this.#dragged} @dragover=${this.#dragged} @dragleave=${this.#dragged} @drop=${this.#dragged} @pointermove=${this.#pointerMoved} @paste=${this.#pasted}>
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
        ${report ? keyed(checker.delivery, this.#results(report)) : isWorking ? nothing : start(workspace)}
        <div class="dialogs"></div>
      </div>`;
  }

  #results(report: Report): TemplateResult {
    const { workspace } = this;
    const isReadable = report.files.some((file) => file.verdict !== 'unreadable');
    const isOffered: Partial<Record<Tab, boolean>> = {
      findings: true,
      changes: workspace.comparer.state !== null,
      package: report.package !== null,
    };
    const tabs = (Object.keys(TABS) as Tab[]).filter((tab) => isOffered[tab] ?? isReadable);
    const current = tabs.includes(workspace.place.tab) ? workspace.place.tab : 'findings';
    const counts: Partial<Record<Tab, number>> = {
      findings: report.causes.filter(needsAttention).length,
      changes: workspace.comparer.result?.comparison.changes.length ?? 0,
    };
    const arrowed = (event: KeyboardEvent): void => {
      const at = tabs.indexOf(current);
      const next = { ArrowRight: (at + 1) % tabs.length, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
      const tab = next === undefined ? undefined : tabs.at(next);
      if (!tab) return;
      event.preventDefault();
      this.querySelector<HTMLElement>(`#tab-${tab}`)?.focus();
      workspace.go({ tab });
    };
    const escaped = (event: KeyboardEvent): void => void (event.key === 'Escape' && workspace.go({ selected: null }));
    const isInspecting = workspace.place.selected !== null && isReadable;
    return html`
      <div class="tabs" part="tabs">
        <div role="tablist" aria-label="Views" @keydown=${arrowed}>
          ${tabs.map(
            (
              tab,
            ) => html`<button type="button" role="tab" id="tab-${tab}" aria-selected=${tab === current} aria-controls="view" tabindex=${tab === current ? 0 : -1}
              @click=${() => workspace.go({ tab })}>${TABS[tab].title}${counts[tab] ? html` <span class="count">${grouped(counts[tab])}</span>` : nothing}</button>`,
          )}
        </div>
        ${workspace.history.canGoBack ? html`<button type="button" class="link back" @click=${() => workspace.history.back()}><span aria-hidden="true">←</span> Back</button>` : nothing}
      </div>
      <div class="panes ${isInspecting ? 'inspecting' : ''}">
        <div class="card view" part="view" id="view" role="tabpanel" aria-labelledby="tab-${current}">${TABS[current].draw(workspace)}</div>
        ${
          isInspecting
            ? html`<section class="card inspector" part="inspector" aria-label="Inspector" tabindex="0" @keydown=${escaped}>
              <steplens-inspector .workspace=${workspace}></steplens-inspector>
            </section>`
            : nothing
        }
      </div>`;
  }
}

define('steplens-app', App);
