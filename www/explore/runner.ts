/** One study at a time, with its progress bar and its button to cancel or run again. */
import * as wasm from "#wasm";
import { call, collect, toJson } from "../../js/api/boundary.js";
import type { Request } from "../../js/api/types.js";
import { whileBusy } from "../core/busy.js";
import { afterStudy } from "../core/labels.js";
import type { Page } from "../core/page.js";
import type { Pool } from "../core/pool.js";
import type { Session } from "../core/session.js";
import type { Offer } from "../dialogs/export.js";
import type { Figure } from "../parts/plot.js";
import { button, h } from "../ui/dom.js";
import { ErrorMessage, notify } from "../ui/notice.js";
import { Signal } from "../ui/signal.js";

export class Runner {
  readonly element: HTMLElement;
  readonly errorMessage = new ErrorMessage();
  /** Emitted at most once a frame, as results come in. */
  readonly filled = new Signal();
  study: wasm.Study | undefined;
  readonly #pool: Pool;
  readonly #bar = h("progress", { max: 1, value: 0, "aria-label": "Progress" });
  readonly #status = h("span", { class: "status", role: "status" });
  readonly #button = button("Cancel", () => (this.#running || this.#planning ? this.cancel() : this.#again?.()));
  #running: AbortController | undefined;
  /** A request that a worker is checking. The study before goes on meanwhile. */
  #planning: { identity: string; controller: AbortController; accepted: Promise<boolean>; again(): void } | undefined;
  /** How the study on screen stands, in a word and for the user. */
  #standing: [state: "running" | "done" | "cancelled", status: string] = ["cancelled", ""];
  #again: (() => void) | undefined;
  /** The study that is running or complete. */
  #current = "";
  #frameDue = false;

  constructor(pool: Pool) {
    this.#pool = pool;
    this.element = h("div", { class: "progress" }, this.#bar, this.#status, this.#button);
  }

  get done(): boolean {
    return this.element.dataset.state === "done";
  }

  /** Of whichever study is on screen when it is drawn: one that has been replaced is freed. */
  get figure(): Figure | undefined {
    const study = (): wasm.Study => this.study as wasm.Study;
    return this.study && { draw: (canvas, sheet) => study().draw(canvas, sheet), svg: (sheet) => study().svg(sheet) };
  }

  offer(name: string): Offer[] {
    const { figure } = this;
    return figure ? [{ name, figure, csv: async () => collect((sink) => this.study?.csv(sink)) }] : [];
  }

  /** Shows a cell's run in the animation. */
  async open(cell: number, page: Page, session: Session): Promise<void> {
    const found: [string, number] | null = this.study?.open(cell) ?? null;
    if (found && (await this.errorMessage.attempt(() => session.open(afterStudy(found[0]), found[1]))))
      page.set({ view: "watch", measure: page.view === "explore" ? page.measure : "sample" });
  }

  /** Starts a study unless it is the current one. A refused one leaves the last on screen. */
  async start(scenario: string, request: Request): Promise<boolean> {
    const identity = scenario + toJson(request);
    if (identity === this.#planning?.identity) return this.#planning.accepted;
    this.#planning?.controller.abort();
    this.#planning = undefined;
    if (identity === this.#current) {
      this.errorMessage.clear();
      this.#show();
      return true;
    }
    const again = (): void => {
      this.#current = "";
      void this.start(scenario, request);
    };
    const controller = new AbortController();
    const begin = async (): Promise<boolean> => {
      const plan = await this.#pool.use(controller.signal, (remote) => remote.ask("planStudy", scenario, request));
      if (!plan || controller.signal.aborted) return false;
      const study = call(() => new wasm.Study(scenario, plan));
      this.#running?.abort();
      this.study?.free();
      [this.study, this.#current, this.#again] = [study, identity, again];
      void this.#run(study, scenario, plan);
      return true;
    };
    const accepted = whileBusy(() => this.errorMessage.attempt(begin)).finally(() => {
      if (controller.signal.aborted) return;
      this.#planning = undefined;
      this.#show();
    });
    this.#planning = { identity, controller, accepted, again };
    this.#show();
    return accepted;
  }

  cancel(): void {
    if (!this.#running && !this.#planning) return;
    this.#again = this.#planning?.again ?? this.#again;
    for (const controller of [this.#running, this.#planning?.controller]) controller?.abort();
    [this.#running, this.#planning, this.#current] = [undefined, undefined, ""];
    this.#show(["cancelled", "Cancelled"]);
  }

  #show(standing = this.#standing): void {
    this.#standing = standing;
    const [state, status] = this.#planning ? ["running", "Computing"] : standing;
    this.element.dataset.state = state;
    this.#status.textContent = status;
    this.#button.textContent = state === "running" ? "Cancel" : "Run again";
    this.filled.emit();
  }

  async #run(study: wasm.Study, scenario: string, plan: Uint8Array): Promise<void> {
    const [controller, started] = [new AbortController(), performance.now()];
    [this.#running, this.#bar.value] = [controller, 0];
    this.#show(["running", "Computing"]);
    const advanced = (share: number, isFirstRound: boolean): void => {
      this.#bar.value = share;
      if (!isFirstRound && this.#standing[1] !== "Refining") this.#show(["running", "Refining"]);
      if (this.#frameDue) return;
      this.#frameDue = true;
      requestAnimationFrame(() => {
        this.#frameDue = false;
        this.filled.emit();
      });
    };
    try {
      await this.#pool.complete(study, scenario, plan, controller.signal, advanced);
    } catch (error) {
      this.cancel();
      notify(`The study stopped: ${error instanceof Error ? error.message : String(error)}`);
    }
    if (controller.signal.aborted) return;
    this.element.dataset.milliseconds = String(performance.now() - started);
    this.#running = undefined;
    this.#show(["done", `Done in ${((performance.now() - started) / 1000).toFixed(1)} s`]);
  }
}
