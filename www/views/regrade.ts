// The dialog that gives a cause another impact, by adding an entry to the profile.

import { html, nothing } from 'lit';
import type { Finding, Impact } from '../generated/report.js';
import type { Workspace } from '../state/workspace.js';
import { IMPACTS, shown } from '../words.js';
import { openDialog } from './dialog.js';

export function regrade({ checker }: Workspace, { code, subject, impact, regraded }: Finding): (event: Event) => void {
  const submit = (event: SubmitEvent, close: () => void): void => {
    event.preventDefault();
    const form = new FormData(event.target as HTMLFormElement);
    close();
    // A failure is shown on the page and sent as an event.
    checker
      .regrade({ code, subject, impact: form.get('impact') as Impact, reason: String(form.get('reason')) })
      .catch(() => undefined);
  };
  return (event) =>
    void openDialog(
      event.target as Element,
      'Re-grade this finding',
      (close) => html`<form @submit=${(submitted: SubmitEvent) => submit(submitted, close)}>
        <p>This applies to every <span class="code">${code}</span> finding${subject ? html` about <span class="code">${shown(subject)}</span>` : nothing},
          in this delivery and the next ones. It can change whether a delivery is accepted. It does not change the
          result under “By the standards”.</p>
        <fieldset>
          <legend>Impact</legend>
          ${Object.entries(IMPACTS).map(
            ([value, { text }]) =>
              html`<label><input type="radio" name="impact" value=${value} ?checked=${value === impact} /> ${text}</label>`,
          )}
        </fieldset>
        <label class="labelled">Reason <input type="text" name="reason" required maxlength="500" .value=${regraded?.reason ?? ''} /></label>
        <p class="weak small">The entry is added to your profile. To keep it, save the profile from the Export menu, and drop that file here next time.</p>
        <button class="button primary">Apply</button>
      </form>`,
    );
}
