/** Keeps the URL and the page in step, so that back and forward undo and redo. */

import * as wasm from "#wasm";
import { call, toJson } from "../../js/api/boundary.js";
import { matrixNames } from "../../js/api/matrix-names.js";
import { notify } from "../ui/notice.js";
import { decode, encode, LONGEST_STATE, stateJson } from "../worker/fragment.js";
import { archive, retrieve } from "./archive.js";
import { whileBusy } from "./busy.js";
import { HistoryWriter } from "./history.js";
import { START } from "./lesson.js";
import { parseState, type State } from "./link.js";
import { numbersIn } from "./matrices.js";
import { EMBEDDED_PRESET, OPENING_PRESET } from "./opening.js";
import { openingMeasure, type Page } from "./page.js";
import type { Player } from "./player.js";
import { helperWorker } from "./remote.js";
import type { Session } from "./session.js";
import { welcomesMotion } from "./speed.js";

/** The fragment of a state that is too large for a link. The history entry holds it, with its matrices by name. */
const LOCAL = "local";

export class Router {
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  readonly #history = new HistoryWriter();
  /** What the current history entry holds, apart from the playhead and the selection. */
  #recorded = "";
  /** Matrices that have been found too large for a link. */
  #unlinkable: string | undefined;
  #saves = Promise.resolve();
  #saveDue = false;
  /** Counts the moves through the history. Each makes the work for those before it pointless. */
  #moves = 0;
  #restoring = true;

  constructor(page: Page, session: Session, player: Player) {
    [this.#page, this.#session, this.#player] = [page, session, player];
    for (const signal of [page.changed, session.committed, player.settled]) signal.listen(() => this.#scheduleSave());
    addEventListener("popstate", () => void whileBusy(() => this.#restore()));
  }

  async start(): Promise<void> {
    const state = await this.#restore();
    await this.#session.settled();
    this.#restoring = true;
    this.#player.setOpeningSpeed(this.#page.measure);
    this.#player.play(state?.k === undefined && welcomesMotion());
    this.#restoring = false;
  }

  /** The fragment that holds the present state, or undefined if that is too large. */
  async fragment(): Promise<string | undefined> {
    await this.#session.settled();
    return this.#encode(this.#session.text, this.#rest());
  }

  async #encode(scenario: string, rest: object): Promise<string | undefined> {
    const names = matrixNames(scenario);
    if (names.length === 0) return encode(stateJson(scenario, rest));
    // A number takes a digit and a comma at least.
    const hopeless = 2 * names.reduce((total, name) => total + numbersIn(name), 0) > LONGEST_STATE;
    const fragment = hopeless ? undefined : await helperWorker.ask("fragment", scenario, rest);
    if (!fragment) this.#unlinkable = names.join();
    return fragment;
  }

  #rest(): Omit<State, "scenario"> {
    return {
      ...this.#page.place,
      focus: this.#session.focus,
      k: this.#player.playing ? undefined : this.#player.wantedK,
    };
  }

  #identity(): string {
    return this.#session.text + JSON.stringify(this.#page.place);
  }

  /** Changes made together, such as a scenario and a view, become one entry. */
  #scheduleSave(delay = this.#history.delay): void {
    if (this.#restoring || this.#saveDue) return;
    this.#saveDue = true;
    const save = (): void => {
      this.#saves = this.#saves.then(() => this.#save()).catch(reportError);
    };
    if (delay > 0) setTimeout(save, delay);
    else save();
  }

  async #save(): Promise<void> {
    await this.#session.settled();
    this.#saveDue = false;
    if (this.#restoring || this.#page.place.lesson?.startsWith(START)) return;
    const [{ text }, rest, identity, moves] = [this.#session, this.#rest(), this.#identity(), this.#moves];
    const fragment = matrixNames(text).join() === this.#unlinkable ? undefined : await this.#encode(text, rest);
    if (!fragment) await archive(text);
    if (moves !== this.#moves) return;
    const method = identity === this.#recorded ? "replaceState" : "pushState";
    const outcome = this.#history.write(method, fragment ? null : stateJson(text, rest), fragment ?? LOCAL);
    if (outcome === true) this.#recorded = identity;
    else if (outcome !== undefined) this.#scheduleSave(outcome);
  }

  async #read(): Promise<State> {
    const [fragment, { state }] = [location.hash.slice(1), history];
    if (fragment === "") return this.#initial(this.#page.query.get("preset") ?? this.#usualPreset);
    if (fragment !== LOCAL) return parseState(await decode(fragment));
    if (typeof state !== "string")
      throw new Error("its scenario was too large for a link. Ask its sender for the scenario file");
    await retrieve(state);
    return parseState(state);
  }

  get #usualPreset(): string {
    return this.#page.embedded ? EMBEDDED_PRESET : OPENING_PRESET;
  }

  #initial(preset: string): State {
    const [scenario, asked] = [JSON.parse(call(() => wasm.preset(preset))), this.#page.query.get("measure")];
    return {
      scenario,
      view: "watch",
      measure: asked === "ready" || asked === "sample" ? asked : openingMeasure(scenario),
    };
  }

  async #apply(state: State, move: number): Promise<State | undefined> {
    const { scenario, focus, k, ...place } = state;
    if (move !== this.#moves || !(await this.#session.open(toJson(scenario), focus))) return undefined;
    this.#page.set({ lesson: undefined, own: undefined, study: undefined, metric: undefined, ...place });
    if (k !== undefined) this.#player.seek(k);
    // A lesson may open its own scenario in turn.
    await this.#session.settled();
    this.#recorded = this.#identity();
    return state;
  }

  async #restore(): Promise<State | undefined> {
    const move = ++this.#moves;
    this.#restoring = true;
    try {
      return await this.#apply(await this.#read(), move);
    } catch (error) {
      const reason =
        error instanceof Error && !(error instanceof SyntaxError || error instanceof TypeError)
          ? error.message
          : "it is damaged";
      notify(`This link cannot be opened: ${reason}. Here is the default scene.`);
      return await this.#apply(this.#initial(this.#usualPreset), move);
    } finally {
      if (move === this.#moves) this.#restoring = false;
    }
  }
}
