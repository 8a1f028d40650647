import { html, type TemplateResult } from 'lit';
import type { ExportFormat } from '../core/worker.js';
import { printable } from '../export/printable.js';
import { download, save } from '../export/save.js';
import { completenessOf } from '../rows/verdict.js';
import type { DeliveryIndex } from '../state/delivery-index.js';
import type { Workspace } from '../state/workspace.js';
import { choose } from './pickers.js';

/** Excel reads a CSV as UTF-8 only with this mark. */
const BYTE_ORDER_MARK = '\ufeff';

type Item = [label: string, action: (event: Event) => unknown];

function menu(title: string, items: Item[]): TemplateResult {
  const close = (event: Event): void => {
    const details = event.currentTarget as HTMLDetailsElement;
    const isLeft = event instanceof FocusEvent && !details.contains(event.relatedTarget as Element | null);
    const isDone =
      event instanceof KeyboardEvent
        ? event.key === 'Escape'
        : event.type === 'click' && (event.target as Element).matches('button');
    if (!details.open || !(isLeft || isDone)) return;
    if (isDone) details.querySelector('summary')?.focus();
    details.open = false;
  };
  // Safari gives a button no focus on a click, which would close the menu before the click lands.
  const keepFocus = (event: Event): void => event.preventDefault();
  return html`<details class="menu" @click=${close} @keydown=${close} @focusout=${close}>
    <summary class="button">${title} <span aria-hidden="true">▾</span></summary>
    <div class="card" @mousedown=${keepFocus}>${items.map(([label, action]) => html`<button type="button" @click=${action}>${label}</button>`)}</div>
  </details>`;
}

export function menus(workspace: Workspace, all: DeliveryIndex): TemplateResult {
  const { checker } = workspace;
  const fromCore = async (format: ExportFormat): Promise<BlobPart> =>
    (await checker.ask((remote) => remote.export(format))) as BlobPart;
  const saving = (ending: string, type: string, parts: () => Promise<BlobPart[]>) => (): Promise<void> =>
    parts().then(
      (content) => save(workspace, ending, type, content),
      (error: unknown) => checker.fail(error),
    );
  const profile = checker.profileInUse;
  const saveProfile: Item[] = profile
    ? [['Profile (TOML)', () => download(profile.path, new Blob([profile.data], { type: 'application/toml' }))]]
    : [];
  const compared = workspace.comparer.result;
  const saveChanges: Item[] = compared
    ? [
        ['Changes (CSV)', () => save(workspace, 'changes.csv', 'text/csv', [BYTE_ORDER_MARK, compared.csv])],
        [
          'Changes (JSON)',
          () => save(workspace, 'changes.json', 'application/json', [JSON.stringify(compared.comparison), '\n']),
        ],
      ]
    : [];
  const removeProfile: Item[] = checker.setup.profile
    ? [['Stop using my profile', () => workspace.checkAgain({ profile: null })]]
    : [];
  return html`
    ${menu('Export', [
      [
        'Printable report (HTML)',
        saving('report.html', 'text/html', () =>
          printable(all, {
            name: checker.delivery?.name ?? '',
            completeness: completenessOf(checker),
            date: new Date(),
          }),
        ),
      ],
      ['Parts (CSV)', saving('parts.csv', 'text/csv', async () => [BYTE_ORDER_MARK, await fromCore('parts')])],
      [
        'References (CSV)',
        saving('references.csv', 'text/csv', async () => [BYTE_ORDER_MARK, await fromCore('references')]),
      ],
      ['Findings (CSV)', saving('findings.csv', 'text/csv', async () => [BYTE_ORDER_MARK, await fromCore('findings')])],
      ['Whole report (JSON)', saving('report.json', 'application/json', async () => [await fromCore('json'), '\n'])],
      ...saveChanges,
      ...saveProfile,
    ])}
    ${menu('Open', [
      ['Files or an archive…', choose('files')],
      ['A folder…', choose('folder')],
      ['A schema file…', choose('schema')],
      ['A profile…', choose('profile')],
      ...removeProfile,
      ['Start over', () => checker.clear()],
    ])}`;
}
