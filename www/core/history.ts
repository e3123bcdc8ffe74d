/**
 * Writes history entries no faster than browsers allow. Safari throws after 100 calls in half a minute,
 * and Chrome ignores calls without a word, so a write is checked, and tried again if it failed.
 */

/** Writes that may come at once, and milliseconds for each one after that: 90 in half a minute. */
const BURST = 30;
const INTERVAL = 500;
/** Milliseconds before each further try. A frame that has no history of its own never accepts. */
const RETRIES = [1000, 2000, 4000, 8000, 16_000, 32_000];

export class HistoryWriter {
  /** When the writes so far would have been over, had they come one interval apart. */
  #paidUntil = 0;
  #failures = 0;

  /** Milliseconds until the next write is allowed. */
  get delay(): number {
    return Math.max(0, this.#paidUntil - (BURST - 1) * INTERVAL - performance.now());
  }

  /** True if the entry was written, and otherwise the milliseconds after which to try again, if at all. */
  write(method: "pushState" | "replaceState", state: string | null, fragment: string): true | number | undefined {
    this.#paidUntil = Math.max(this.#paidUntil, performance.now()) + INTERVAL;
    try {
      history[method](state, "", `#${fragment}`);
    } catch {
      return RETRIES[this.#failures++];
    }
    if (location.hash !== `#${fragment}` || history.state !== state) return RETRIES[this.#failures++];
    this.#failures = 0;
    return true;
  }
}
