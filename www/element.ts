// `import 'steplens/element'`

import './views/app.js';
import type { Input } from './api.js';
import { asBlobs, type JobProfile, type JobSchema, messageOf } from './core/job.js';
import { isPolicyRefused, POLICY_REFUSED } from './core/trusted-types.js';
import type { Report } from './generated/report.js';
import { asData, asDelivery } from './input/delivery.js';
import { fetchFile, NotThere } from './input/fetch.js';
import { fetchHostSchemas } from './input/host-schemas.js';
import { Workspace } from './state/workspace.js';
import { styleSheet } from './styles/sheet.js';
import { errorNotice } from './views/notice.js';
import { define } from './views/view.js';

/** By then, the host page's deferred scripts have added their listeners. */
function afterPageLoad(action: () => void): void {
  if (document.readyState === 'complete') setTimeout(action);
  else addEventListener('load', action, { once: true });
}

/**
 * The whole viewer. docs/portal.md describes it for those who embed it.
 *
 * @attr src - The URL of a file or archive to open.
 * @attr schema - URLs of schema files, separated by spaces. One that ends in `/` is a folder of them.
 * @attr profile - The URL of a profile: the receiver's own terms.
 * @fires steplens-report - A check has ended, or its findings were graded again. `detail` is the report.
 * @fires steplens-error - Something could not be loaded or checked. `detail.message` says why.
 * @csspart bar, start, error, summary, progress, tabs, view, inspector
 * @cssprop --steplens-font, --steplens-accent, --steplens-background, --steplens-surface, --steplens-text,
 *   --steplens-border, --steplens-pane-height, --steplens-color-scheme
 */
export class StepLens extends HTMLElement {
  static readonly observedAttributes = ['src', 'schema', 'profile'];

  readonly #workspace = new Workspace({
    finished: (report) => this.#fire('steplens-report', report),
    failed: (message) => this.#fire('steplens-error', { message }),
  });
  /** The attributes that have changed since they were last acted on. */
  readonly #pending = new Set<string>();
  #fetchingSchemas = new AbortController();
  #fetchingProfile = new AbortController();
  readonly #isBlocked = isPolicyRefused();

  constructor() {
    super();
    const root = this.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [styleSheet()];
    if (this.#isBlocked) root.append(errorNotice(POLICY_REFUSED));
    else root.append(Object.assign(document.createElement('steplens-app'), { workspace: this.#workspace }));
    this.#adoptEarlyProperty('src');
    this.#adoptEarlyProperty('schema');
    this.#adoptEarlyProperty('profile');
  }

  /** A value that was assigned before this script ran is a plain property, which would hide the setter for ever. */
  #adoptEarlyProperty(name: 'src' | 'schema' | 'profile'): void {
    if (!Object.hasOwn(this, name)) return;
    const value: string | null | undefined = this[name];
    Reflect.deleteProperty(this, name);
    if (value === null || value === undefined) return;
    this[name] = value;
    // The browser does not call attributeChangedCallback for a change that the constructor makes.
    this.#pending.add(name);
  }

  /** The latest report, or null. */
  get report(): Report | null {
    return this.#workspace.checker.report;
  }

  get src(): string {
    return this.getAttribute('src') ?? '';
  }

  set src(url: string) {
    this.setAttribute('src', url);
  }

  get schema(): string {
    return this.getAttribute('schema') ?? '';
  }

  set schema(urls: string) {
    this.setAttribute('schema', urls);
  }

  get profile(): string {
    return this.getAttribute('profile') ?? '';
  }

  set profile(url: string) {
    this.setAttribute('profile', url);
  }

  /** Our own site and single file set this attribute. It is not part of the element's interface. */
  get #isWholePage(): boolean {
    return this.hasAttribute('data-whole-page');
  }

  /**
   * Opens files as if they were dropped: an .exp among them is a schema, and a .toml alone is a profile. It
   * resolves to the report, or to null if there is no delivery so far, and rejects if it fails or is cancelled.
   */
  load(input: Input): Promise<Report | null> {
    this.#pending.delete('src');
    this.#followAttributes();
    return this.#workspace.checker.open(() => asDelivery(asBlobs(input)));
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (before !== now || name === 'src') this.#pending.add(name);
    queueMicrotask(() => this.#followAttributes());
  }

  connectedCallback(): void {
    if (this.#isWholePage) this.#workspace.history.followBrowser();
    if (this.#isBlocked) afterPageLoad(() => this.#workspace.checker.fail(POLICY_REFUSED));
    this.#followAttributes();
  }

  disconnectedCallback(): void {
    // An element that is only moved is back before this runs.
    queueMicrotask(() => {
      if (this.isConnected) return;
      const { checker, comparer } = this.#workspace;
      if (checker.stage !== 'idle' && this.src) this.#pending.add('src');
      checker.suspend();
      comparer.cancel();
    });
  }

  #fire(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #followAttributes(): void {
    if (!this.isConnected || this.#isBlocked) return;
    const { checker } = this.#workspace;
    const hasNewSchema = this.#pending.delete('schema');
    const hasNewSource = this.#pending.delete('src');
    const hasNewProfile = this.#pending.delete('profile');
    if (hasNewSchema) checker.hostSchemas = this.#fetchSchemas();
    if (hasNewProfile) checker.hostProfile = this.#fetchProfile();
    if (hasNewSource) checker.clear();
    if (hasNewSource && this.src) this.#openSource();
    else if ((hasNewSchema || hasNewProfile) && checker.hasDelivery) this.#workspace.checkAgain({});
  }

  #openSource(): void {
    const opening = this.#workspace.checker.open(async (signal) => {
      const files = [await fetchFile(this.src, signal)];
      const given = asDelivery(files);
      // The sender may have named the file, so it is never taken as a profile.
      return given.profile ? asData(files) : given;
    });
    // A failure is shown, and sent as an event.
    opening.catch(() => undefined);
  }

  async #fetchProfile(): Promise<JobProfile | null> {
    this.#fetchingProfile.abort();
    this.#fetchingProfile = new AbortController();
    const { signal } = this.#fetchingProfile;
    const { checker } = this.#workspace;
    checker.hostProfileError = null;
    try {
      return this.profile ? await fetchFile(this.profile, signal) : null;
    } catch (error) {
      // A deployed site need not have a profile.
      const isAbsent = this.#isWholePage && error instanceof Error && error.cause instanceof NotThere;
      if (!signal.aborted && !isAbsent) checker.failToLoadProfile(messageOf(error));
      return null;
    }
  }

  #fetchSchemas(): Promise<JobSchema[]> {
    this.#fetchingSchemas.abort();
    this.#fetchingSchemas = new AbortController();
    return fetchHostSchemas(this.schema, this.#fetchingSchemas.signal, (error) => this.#workspace.checker.fail(error));
  }
}

define('step-lens', StepLens);

declare global {
  interface HTMLElementTagNameMap {
    'step-lens': StepLens;
  }

  interface GlobalEventHandlersEventMap {
    'steplens-report': CustomEvent<Report>;
    'steplens-error': CustomEvent<{ message: string }>;
  }
}
