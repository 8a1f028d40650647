// What the page asks before it gives up a result or a dictionary that fits.

import { html, type TemplateResult } from 'lit';
import type { Question } from '../state/checker.js';
import { withSchemas } from '../state/setup.js';
import type { Workspace } from '../state/workspace.js';
import { shown } from '../words.js';

interface Wording {
  text: string;
  answers: Record<string, () => void>;
}

function wordingOf(workspace: Workspace, asked: Question): Wording {
  const { checker } = workspace;
  if (asked.kind === 'unusable') {
    const { delivery, why } = asked;
    return {
      text: `${delivery.name} has no STEP data that can be read. ${why} The result below is still that of ${checker.delivery?.name}.`,
      answers: {
        'Add it to this delivery': () => workspace.addFiles(delivery.files),
        'Check it by itself': () => void checker.open(() => delivery).catch(() => undefined),
        Dismiss: () => checker.dismissQuestion(),
      },
    };
  }
  const { schema, dictionary } = asked;
  return {
    text: `${schema.path} holds the schema ${schema.title}, which this delivery does not name. It is still checked as ${dictionary}, which it names.`,
    answers: {
      [`Use ${schema.path} instead`]: () =>
        workspace.checkAgain({ schemas: withSchemas(checker.setup, [schema], { isByNameOnly: false }).schemas }),
      [`Keep ${dictionary}`]: () => checker.dismissQuestion(),
    },
  };
}

export function question(workspace: Workspace, asked: Question): TemplateResult {
  const { text, answers } = wordingOf(workspace, asked);
  return html`<div class="question" role="alert">
    <p class="grow">${shown(text)}</p>
    <div class="actions">
      ${Object.entries(answers).map(([label, answer]) => html`<button type="button" class="button" @click=${answer}>${shown(label, 50)}</button>`)}
    </div>
  </div>`;
}
