/** Ways back to an earlier scenario: undo, redo and reset. */
import * as wasm from "#wasm";
import type { Preset } from "../../js/api/types.js";
import { notify } from "../ui/notice.js";
import { retrieve } from "./archive.js";
import type { Page } from "./page.js";
import type { Session } from "./session.js";

/** The most changes that can be undone. */
const DEPTH = 200;

type Entry = [scenario: string, focus: number];

export class Undo {
  readonly #page: Page;
  readonly #session: Session;
  readonly #entries: Entry[] = [];
  /** Each scenario as it was first opened, by its title. */
  readonly #origins = new Map<string | undefined, string>();
  /** The entry that is on screen. */
  #at = -1;
  #moves = Promise.resolve();

  constructor(page: Page, session: Session) {
    [this.#page, this.#session] = [page, session];
    session.committed.listen(() => this.#record());
    // After a reload the address holds the user's changes, and a preset is no longer as it was first opened.
    const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    if (load && load.type !== "navigate")
      for (const { name, title } of wasm.presets() as Preset[]) this.#origins.set(title, wasm.preset(name));
    session.opened.listen(() => {
      if (page.view !== "learn" && !this.#origins.has(session.scenario.title)) this.markOrigin();
    });
  }

  /** Makes the scenario on screen the one that a reset returns to. */
  markOrigin(): void {
    this.#origins.set(this.#session.scenario.title, this.#session.text);
  }

  /** −1 undoes a change, and 1 makes it again. */
  move(by: -1 | 1): void {
    this.#moves = this.#moves.then(async () => {
      await this.#session.settled();
      const [from, entry] = [this.#at, this.#entries[this.#at + by]];
      if (!entry || this.#page.view === "learn") return;
      this.#at += by;
      if (!(await this.#open(...entry))) this.#at = from;
    });
  }

  async reset(): Promise<void> {
    await this.#session.settled();
    const origin = this.#origins.get(this.#session.scenario.title);
    if (origin) await this.#open(origin);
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

  /** A lesson's scenarios are its own. */
  #record(): void {
    const { text, focus } = this.#session;
    if (this.#page.view === "learn" || this.#entries[this.#at]?.[0] === text) return;
    this.#entries.splice(this.#at + 1, Number.POSITIVE_INFINITY, [text, focus]);
    if (this.#entries.length > DEPTH) this.#entries.shift();
    this.#at = this.#entries.length - 1;
  }
}
