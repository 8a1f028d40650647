// The tabs, with the view that is open and the Inspector beside it.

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
import type { Report } from '../generated/report.js';
import { isReadable } from '../rows/verdict.js';
import type { Tab, Workspace } from '../state/workspace.js';
import { grouped, needsAttention } from '../words.js';
import { fileSwitcher } from './file-switcher.js';
import { failure, hasModifier } from './pieces.js';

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

function tabList(workspace: Workspace, report: Report, tabs: Tab[], current: Tab): TemplateResult {
  const counts: Partial<Record<Tab, number>> = {
    findings: report.causes.filter(needsAttention).length,
    changes: workspace.comparer.result?.comparison.changes.length ?? 0,
  };
  const arrowed = (event: KeyboardEvent): void => {
    const at = tabs.indexOf(current);
    const next = { ArrowRight: (at + 1) % tabs.length, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    const tab = next === undefined ? undefined : tabs.at(next);
    if (!tab || hasModifier(event)) return;
    event.preventDefault();
    (event.currentTarget as Element).querySelector<HTMLElement>(`#tab-${tab}`)?.focus();
    workspace.go({ tab });
  };
  const button = (tab: Tab): TemplateResult =>
    html`<button type="button" role="tab" id="tab-${tab}" aria-selected=${tab === current} aria-controls="view" tabindex=${tab === current ? 0 : -1}
      @click=${() => workspace.go({ tab })}>${TABS[tab].title}${counts[tab] ? html` <span class="count">${grouped(counts[tab])}</span>` : nothing}</button>`;
  return html`<div role="tablist" aria-label="Views" @keydown=${arrowed}>${tabs.map(button)}</div>`;
}

function inspector(workspace: Workspace): TemplateResult {
  const keyed = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') workspace.go({ selected: null });
  };
  return html`<section class="card inspector" part="inspector" aria-label="Inspector" tabindex="0" @keydown=${keyed}>
    <steplens-inspector .workspace=${workspace}></steplens-inspector>
  </section>`;
}

export function tabsAndPanes(workspace: Workspace, report: Report): TemplateResult {
  const isOffered: Partial<Record<Tab, boolean>> = {
    findings: true,
    changes: workspace.comparer.state !== null,
    package: report.package !== null,
  };
  const tabs = (Object.keys(TABS) as Tab[]).filter((tab) => isOffered[tab] ?? isReadable(report));
  const current = tabs.includes(workspace.place.tab) ? workspace.place.tab : 'findings';
  const isInspecting = workspace.place.selected !== null && isReadable(report);
  return html`
    <div class="tabs" part="tabs">
      ${tabList(workspace, report, tabs, current)}
      ${workspace.history.canGoBack ? html`<button type="button" class="link back" @click=${() => workspace.history.back()}><span aria-hidden="true">←</span> Back</button>` : nothing}
    </div>
    <div class="panes ${isInspecting ? 'inspecting' : ''}">
      <div class="card view" part="view" id="view" role="tabpanel" aria-labelledby="tab-${current}">${TABS[current].draw(workspace)}</div>
      ${isInspecting ? inspector(workspace) : nothing}
    </div>`;
}
