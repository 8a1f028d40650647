// The places that Back returns to. On our own pages the browser's Back and Forward move through them too.

interface BrowserState {
  /** Tells this delivery's entries from those of an earlier delivery or page load. */
  visit: number;
  position: number;
}

export class History<Entry> {
  #entries: Entry[] = [];
  #position = 0;
  #visit = Math.random();
  #isFollowingBrowser = false;

  constructor(
    private readonly current: () => Entry,
    private readonly restore: (entry: Entry) => void,
  ) {}

  /** An embedded element never calls this, and so leaves its host's history alone. */
  followBrowser(): void {
    if (this.#isFollowingBrowser) return;
    this.#isFollowingBrowser = true;
    history.scrollRestoration = 'manual';
    addEventListener('popstate', ({ state }: { state: BrowserState | null }) => {
      if (state?.visit === this.#visit) this.#moveTo(state.position);
    });
  }

  get canGoBack(): boolean {
    return this.#position > 0;
  }

  clear(): void {
    this.#entries = [];
    this.#position = 0;
    this.#visit = Math.random();
  }

  /** Call it before the current place is left. */
  push(): void {
    this.#entries.splice(this.#position, Number.POSITIVE_INFINITY, this.current());
    this.#position++;
    if (!this.#isFollowingBrowser) return;
    try {
      history.replaceState({ visit: this.#visit, position: this.#position - 1 }, '');
      history.pushState({ visit: this.#visit, position: this.#position }, '');
    } catch {
      // Browsers limit how often a page may do this. `back` then moves without the browser.
    }
  }

  back(): void {
    if (!this.canGoBack) return;
    const state: BrowserState | null = this.#isFollowingBrowser ? history.state : null;
    if (state?.visit === this.#visit && state.position === this.#position) history.back();
    else this.#moveTo(this.#position - 1);
  }

  #moveTo(position: number): void {
    const entry = this.#entries[position];
    if (!entry) return;
    this.#entries[this.#position] = this.current();
    this.#position = position;
    this.restore(entry);
  }
}
