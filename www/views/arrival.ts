import { html, nothing } from 'lit';
import type { Link } from '../generated/report.js';
import { arrivalOf } from '../rows/package.js';
import type { Workspace } from '../state/workspace.js';
import { fileActions } from './delivered.js';
import { type Content, status, weak } from './pieces.js';

/** Whether the file of a link arrived, with the way to its findings or to the file itself. */
export function arrival(workspace: Workspace, link: Link): Content {
  const findings = workspace.all?.findingsAboutLink(link) ?? [];
  const isStep = workspace.all?.files.has(link.target ?? '');
  const showFindings = (): void => workspace.showFindings({ path: link.damage && link.target, link });
  const ofTarget = link.damage && link.target ? (workspace.all?.findingsAboutFile(link.target) ?? []) : [];
  const text = status(arrivalOf(link, undefined, [...findings, ...ofTarget]));
  return [
    findings.length + ofTarget.length > 0
      ? html`<button type="button" class="pick leads" @click=${showFindings}>${text}</button>`
      : text,
    link.target !== null && !link.damage && !isStep ? fileActions(workspace, link.target) : nothing,
    weak(link.status === 'outside' && 'on the web or on paper, so not checked'),
  ];
}
