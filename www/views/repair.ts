// The dialog that repairs the delivery, hands out the copy, and shows what changed and what is left.

import { html, LitElement, nothing, type TemplateResult } from 'lit';
import type { Repaired } from '../api.js';
import { messageOf } from '../core/job.js';
import { repaired } from '../core/repaired.js';
import { Session } from '../core/session.js';
import { download } from '../export/save.js';
import type { Cause, ChangedLine, FileRepair, Progress, Report } from '../generated/report.js';
import { causesLeft, fixedIn, lineParts } from '../rows/repair.js';
import type { Workspace } from '../state/workspace.js';
import { counted, firstSentence, grouped, IMPACTS, MARKS, shown } from '../words.js';
import { openDialog } from './dialog.js';
import { type Content, failure, status, weak } from './pieces.js';
import { repairingProgress } from './progress.js';
import { define } from './view.js';

const LISTED = 20;
const FILES_PER_STEP = 10;

function more(count: number, noun: string): Content {
  return weak(count > LISTED && `and ${counted(count - LISTED, `more ${noun}`)}`);
}

function changedLine(line: ChangedLine): TemplateResult {
  const { start, before, after, end } = lineParts(line);
  const form = (name: string, middle: Content): TemplateResult =>
    html`<span class="weak">${name}</span><span>${shown(start)}${middle}${shown(end)}</span>`;
  return html`<li class="code block changed-line">
    <span class="number">${grouped(line.line)}</span>
    ${form('before', html`<del>${shown(before)}</del>`)}${form('after', html`<ins>${shown(after)}</ins>`)}
  </li>`;
}

/** It shows only the first sentence of each message. The rest is about the file before the repair. */
function changedFile(file: FileRepair, number: number): TemplateResult {
  return html`<details ?open=${number === 0}>
    <summary>${shown(file.path, 200)} <span class="weak">${counted(fixedIn({ files: [file] }), 'fault')}</span></summary>
    <ul class="small">${file.fixed.slice(0, LISTED).map(({ message, count }) => html`<li>${shown(firstSentence(message))}${count > 1 ? ` (${counted(count, 'time')})` : ''}</li>`)}</ul>
    ${more(file.fixed.length, 'kind')}
    <ul class="plain">${file.lines.map(changedLine)}</ul>
    ${weak(file.hasMoreLines && 'More lines have changed than are shown here.')}
  </details>`;
}

/** A refusal comes first. */
function unchangedFiles(files: FileRepair[]): Content {
  const isRefused = ({ left }: FileRepair): number => Number(left?.reason === 'refused');
  const unchanged = files.filter(({ left }) => left).sort((one, other) => isRefused(other) - isRefused(one));
  if (unchanged.length === 0) return nothing;
  return html`<section>
    <h4>Not repaired</h4>
    ${unchanged.slice(0, LISTED).map(
      (file) => html`<p class="barred ${isRefused(file) ? 'error-bar' : ''}">
        <strong>${isRefused(file) ? status({ outcome: 'error', mark: MARKS.error, text: 'Refused: ' }) : nothing}${shown(file.path, 200)}</strong>
        is unchanged. ${shown(file.left?.message ?? '')}
      </p>`,
    )}
    ${more(unchanged.length, 'file')}
  </section>`;
}

function causeLeft(cause: Cause, report: Report): TemplateResult {
  const [first] = cause.findings;
  const file = first && first.file !== null ? report.files[first.file] : undefined;
  const finding = first && (file ?? report.package)?.findings[first.finding];
  const line = finding?.places[0]?.line;
  return html`<li class="barred ${IMPACTS[cause.impact].outcome}-bar">
    ${status(IMPACTS[cause.impact])}: ${shown(finding?.message ?? cause.code)}
    ${weak(report.package && file?.path, file && line !== undefined && `line ${grouped(line)}`, cause.count > 1 && counted(cause.count, 'time'))}
  </li>`;
}

function whatIsLeft(repair: Repaired): TemplateResult {
  const causes = causesLeft(repair);
  const links = repair.omitted.slice(0, LISTED).join(', ');
  return html`<section>
    <h4>What is left</h4>
    ${causes.length === 0 ? html`<p><span class="good">✓</span> No error or warning is left.</p>` : nothing}
    <ul class="plain">${causes.slice(0, LISTED).map((cause) => causeLeft(cause, repair.report))}</ul>
    ${more(causes.length, 'finding')}
    ${links ? html`<p>These symbolic or hard links are not in the copy: ${shown(links)}</p>${more(repair.omitted.length, 'link')}` : nothing}
  </section>`;
}

/** It repairs while it is in the page, so closing its dialog cancels the work. */
class RepairView extends LitElement {
  declare workspace: Workspace;
  declare close: () => void;
  #running = new AbortController();
  #progress: Progress | null = null;
  #repair: Repaired | null = null;
  #error: string | null = null;
  #filesListed = FILES_PER_STEP;

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#running.abort();
  }

  protected override firstUpdated(): void {
    this.#run()
      .catch((error: unknown) => {
        this.#error = messageOf(error);
      })
      .finally(() => this.requestUpdate());
  }

  async #run(): Promise<void> {
    const { job, delivery } = this.workspace.checker;
    if (!job || !delivery) throw new Error('No delivery is open.');
    const { repair, data } = await new Session().fix(job, this.#running.signal, (progress) => {
      this.#progress = progress;
      this.requestUpdate();
    });
    this.#repair = await repaired(repair, data, delivery.name);
    if (fixedIn(repair) > 0) download(this.#repair.path, data);
  }

  override render(): Content {
    const repair = this.#repair;
    if (this.#error !== null) return failure(`Nothing was downloaded. ${this.#error}`);
    if (!repair) return repairingProgress(this.#progress, this.close);
    const changed = repair.files.filter(({ fixed }) => fixed.length > 0);
    if (changed.length === 0) {
      return [failure('Nothing could be fixed safely, so there is no download.'), unchangedFiles(repair.files)];
    }
    const listMore = (): void => {
      this.#filesListed += FILES_PER_STEP;
      this.requestUpdate();
    };
    return html`
      <div class="answer">
        <p class="grow" role="status"><strong>Fixed ${counted(fixedIn(repair), 'fault')} in ${counted(changed.length, 'file')}.</strong>
          The copy is downloaded as ${shown(repair.path, 200)}. ${repair.form === 'zip' ? 'All other files in it are unchanged.' : ''}</p>
        <button type="button" class="button" @click=${() => download(repair.path, repair.data)}>Download again</button>
      </div>
      ${unchangedFiles(repair.files)}
      ${whatIsLeft(repair)}
      <section>
        <h4>What was changed</h4>
        ${changed.slice(0, this.#filesListed).map(changedFile)}
        ${changed.length > this.#filesListed ? html`<button type="button" class="link" @click=${listMore}>Show more files</button>` : nothing}
      </section>`;
  }
}

define('steplens-repair', RepairView);

export function downloadRepaired(workspace: Workspace): (event: Event) => void {
  return (event) =>
    void openDialog(
      event.target as Element,
      'Repaired files',
      (close) => html`<steplens-repair .workspace=${workspace} .close=${close}></steplens-repair>`,
    );
}
