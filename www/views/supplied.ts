// The schema files and the profile that the user has added.

import { html, nothing } from 'lit';
import type { Workspace } from '../state/workspace.js';
import { shown } from '../words.js';
import { choose } from './pickers.js';
import type { Content } from './pieces.js';

export function suppliedSchemas(workspace: Workspace): Content {
  const { schemas } = workspace.checker.setup;
  if (schemas.length === 0) return nothing;
  return html`<ul class="plain" aria-label="Supplied schemas">
    ${schemas.map(
      (schema) => html`<li>
        <span class="code">${shown(schema.path)}</span> <span class="weak small">is used for files that name ${shown(schema.title)}</span>
        <button type="button" class="link small" aria-label=${`Remove ${shown(schema.path)}`} @click=${() => workspace.checkAgain({ schemas: schemas.filter((other) => other !== schema) })}>remove</button>
      </li>`,
    )}
  </ul>`;
}

export function suppliedProfile(workspace: Workspace): Content {
  const { profile } = workspace.checker.setup;
  if (!profile) {
    return html`<p class="weak small">To judge deliveries on your own terms, <button type="button" class="link" @click=${choose('profile')}>add a profile</button>.</p>`;
  }
  return html`<p role="status">The profile <span class="code">${shown(profile.path)}</span> is used for the next deliveries.
    <button type="button" class="link small" aria-label="Remove the profile" @click=${() => workspace.checkAgain({ profile: null })}>remove</button></p>`;
}
