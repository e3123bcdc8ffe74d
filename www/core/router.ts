/** Keeps the URL and the page in step, so that back and forward undo and redo. */
import * as wasm from "#wasm";
import { call, toJson } from "../../js/api/boundary.js";
import { notify } from "../ui/notice.js";
import { decode, encode, parseState, type State } from "./link.js";
import type { Page } from "./page.js";
import { type Player, welcomesMotion } from "./player.js";
import type { Session } from "./session.js";

/** The fragment of a state that is too large for a link. The history entry holds it instead. */
const LOCAL = "local";

export class Router {
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  /** What the current history entry holds, apart from the playhead and the selection. */
  #recorded = "";
  #queue = Promise.resolve();
  #restoring = true;
  #saveDue = false;

  constructor(page: Page, session: Session, player: Player) {
    [this.#page, this.#session, this.#player] = [page, session, player];
    for (const signal of [page.changed, session.committed, player.settled]) signal.listen(() => this.#scheduleSave());
    addEventListener("popstate", () => {
      this.#queue = this.#queue.then(async () => void (await this.#restore()));
    });
  }

  async start(): Promise<void> {
    const state = await this.#restore();
    this.#restoring = true;
    this.#player.play(state.k === undefined && welcomesMotion());
    this.#restoring = false;
  }

  /** The fragment that holds the present state, or undefined if that is too large. */
  fragment(): Promise<string | undefined> {
    return encode(this.#json());
  }

  #json(): string {
    const { scenario, focus } = this.#session;
    return JSON.stringify({
      scenario,
      ...this.#page.place,
      focus,
      k: this.#player.playing ? undefined : this.#player.k,
    } satisfies State);
  }

  #identity(): string {
    return this.#session.text + JSON.stringify(this.#page.place);
  }

  /** Changes made together, such as a scenario and a view, become one entry. */
  #scheduleSave(): void {
    if (this.#restoring || this.#saveDue) return;
    this.#saveDue = true;
    this.#queue = this.#queue.then(async () => {
      this.#saveDue = false;
      const [json, identity] = [this.#json(), this.#identity()];
      const fragment = await encode(json);
      const method = identity === this.#recorded ? "replaceState" : "pushState";
      this.#recorded = identity;
      try {
        history[method](fragment ? null : json, "", `#${fragment ?? LOCAL}`);
      } catch {
        // Browsers limit the size and the rate of entries. The page works on without this one.
      }
    });
  }

  async #read(): Promise<State> {
    const fragment = location.hash.slice(1);
    if (fragment === "") return this.#initial(this.#page.query.get("preset") ?? "orbit");
    if (fragment !== LOCAL) return parseState(await decode(fragment));
    if (typeof history.state === "string") return parseState(history.state);
    throw new Error("its scenario was too large for a link. Ask its sender for the scenario file");
  }

  #initial(preset: string): State {
    return { scenario: JSON.parse(call(() => wasm.preset(preset))), view: "watch" };
  }

  #apply(state: State): State {
    const { scenario, focus, k, ...place } = state;
    this.#restoring = true;
    try {
      this.#session.open(toJson(scenario), focus);
      this.#page.set({ lesson: undefined, study: undefined, ...place });
      if (k !== undefined) this.#player.seek(k);
      this.#recorded = this.#identity();
    } finally {
      this.#restoring = false;
    }
    return state;
  }

  async #restore(): Promise<State> {
    try {
      return this.#apply(await this.#read());
    } catch (error) {
      const reason =
        error instanceof Error && !(error instanceof SyntaxError || error instanceof TypeError)
          ? error.message
          : "it is damaged";
      notify(`This link cannot be opened: ${reason}. Here is the default scene.`);
      return this.#apply(this.#initial("orbit"));
    }
  }
}
