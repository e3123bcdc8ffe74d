/** Ways back to an earlier scenario: undo, redo and reset. */
import type { Measure } from "../../js/api/types.js";
import { notify } from "../ui/notice.js";
import { recall, remember } from "../ui/storage.js";
import { retrieve } from "./archive.js";
import type { Page } from "./page.js";
import type { Player } from "./player.js";
import type { Session } from "./session.js";

/** The most changes that can be undone. */
const DEPTH = 200;

interface Entry {
  scenario: string;
  focus: number;
  measure: Measure;
  /** The scenario as it was opened, which a reset returns to. */
  origin: string;
}

const titleOf = (scenario: string): string | undefined => JSON.parse(scenario).title;

export class Undo {
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  readonly #entries: Entry[] = [];
  /** The entry that is on screen. */
  #at = -1;
  #moves = Promise.resolve();

  constructor(page: Page, session: Session, player: Player) {
    [this.#page, this.#session, this.#player] = [page, session, player];
    session.committed.listen(() => this.#record());
    page.changed.listen(() => {
      const entry = this.#entries[this.#at];
      if (entry?.scenario === session.text && page.view !== "learn") entry.measure = page.measure;
    });
  }

  /** Makes the scenario that has just been opened the one that a reset returns to. */
  markOrigin(): void {
    this.#record(this.#session.text);
  }

  /** −1 undoes a change, and 1 makes it again. */
  move(by: -1 | 1): void {
    this.#moves = this.#moves.then(async () => {
      await this.#session.settled();
      const [from, entry] = [this.#at, this.#entries[this.#at + by]];
      if (!entry || this.#page.view === "learn") return;
      const { scenario, focus, measure } = entry;
      this.#at += by;
      if (!(await this.#open(scenario, focus))) this.#at = from;
      else if (measure !== this.#page.measure) {
        this.#page.set({ measure });
        this.#player.setOpeningSpeed(measure);
      }
    });
  }

  async reset(): Promise<void> {
    await this.#session.settled();
    this.#record();
    const entry = this.#entries[this.#at];
    if (entry) await this.#open(entry.origin);
  }

  async #open(scenario: string, focus?: number): Promise<boolean> {
    try {
      await retrieve(scenario);
      return await this.#session.open(scenario, focus);
    } catch (error) {
      notify(`That scenario cannot be brought back: ${(error as Error).message}.`);
      return false;
    }
  }

  /** A change keeps the title, and so the origin. After a reload, the tab remembers it. */
  #originOf(scenario: string): string {
    const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    const kept = load?.type === "reload" && this.#at < 0 ? [recall("origin", "sessionStorage")] : [];
    const earlier = this.#entries.slice(0, this.#at + 1).map(({ origin }) => origin);
    const title = this.#session.scenario.title;
    return [...kept, ...earlier].reverse().find((origin) => origin && titleOf(origin) === title) ?? scenario;
  }

  /** A lesson's scenarios are its own. */
  #record(origin?: string): void {
    const { text: scenario, focus } = this.#session;
    if (this.#page.view === "learn") return;
    if (this.#entries[this.#at]?.scenario !== scenario) {
      const entry = { scenario, focus, measure: this.#page.measure, origin: this.#originOf(scenario) };
      this.#entries.splice(this.#at + 1, Number.POSITIVE_INFINITY, entry);
      if (this.#entries.length > DEPTH) this.#entries.shift();
      this.#at = this.#entries.length - 1;
    }
    const entry = this.#entries[this.#at] as Entry;
    entry.origin = origin ?? entry.origin;
    if (!this.#page.embedded) remember("origin", entry.origin, "sessionStorage");
  }
}
