import { html } from 'lit';
import type { Workspace } from '../state/workspace.js';
import { openDialog } from './dialog.js';

/** The text is shown too: the user should see what they send, and over plain http a page has no clipboard. */
export function copyReply({ checker, comparer }: Workspace): (event: Event) => void {
  const copyAndShow = async (opener: Element): Promise<void> => {
    const isComparing = comparer.state?.stage === 'running';
    const changes = comparer.result?.comparison.changes ?? [];
    const unversioned = changes.filter((change) => change.unversioned).map(({ message }) => message);
    const text = await checker.ask((remote) => remote.reply(checker.delivery?.name ?? '', unversioned));
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    const advice = isCopied
      ? 'It is copied. Paste it into your message.'
      : 'The browser did not allow copying. Press Ctrl+C, or ⌘C on a Mac.';
    const dialog = openDialog(
      opener,
      'Reply to the sender',
      () =>
        html`<p role="status">${advice} ${isComparing ? 'The comparison has not finished, so the text has none of its changes.' : ''}</p><textarea readonly rows="16" aria-label="Text of the reply" .value=${text}></textarea>`,
    );
    if (isCopied) return;
    dialog.querySelector('textarea')?.focus();
    dialog.querySelector('textarea')?.select();
  };
  return (event) => void copyAndShow(event.target as Element).catch((error: unknown) => checker.fail(error));
}
