/** One study at a time, with its progress bar and its button to cancel or run again. */
import * as wasm from "#wasm";
import { call, toJson } from "../../js/api/boundary.js";
import type { Job, Request } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import type { Session } from "../core/session.js";
import { Signal } from "../core/signal.js";
import type { Offer } from "../dialogs/export.js";
import { button, h } from "../ui/dom.js";
import { Complaint, notify } from "../ui/notice.js";
import type { Figure } from "../ui/plot.js";
import type { Pool } from "./pool.js";

export class Runner {
  readonly element: HTMLElement;
  readonly complaint = new Complaint();
  /** Emitted at most once a frame, as results come in. */
  readonly filled = new Signal();
  study: wasm.Study | undefined;
  readonly #pool: Pool;
  readonly #bar = h("progress", { max: 1, value: 0, "aria-label": "Progress" });
  readonly #status = h("span", { class: "status", role: "status" });
  readonly #button = button("Cancel", () => (this.#running ? this.cancel() : this.#again?.()));
  #running: AbortController | undefined;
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

  get figure(): Figure | undefined {
    const { study } = this;
    return study && { draw: (canvas, sheet) => study.draw(canvas, sheet), svg: (sheet) => study.svg(sheet) };
  }

  offer(name: string): Offer[] {
    const { study, figure } = this;
    return study ? [{ name, figure, csv: (sink) => study.csv(sink) }] : [];
  }

  /** Shows a cell's run in the animation. */
  open(cell: number, page: Page, session: Session): void {
    const found: [string, number] | null = this.study?.open(cell) ?? null;
    if (found && this.complaint.attempt(() => session.open(...found))) page.set({ view: "watch" });
  }

  /** Starts a study unless it is the current one. A refused one leaves the last on screen. */
  start(scenario: string, wanted: Request): void {
    const request = toJson(wanted);
    if (scenario + request === this.#current) {
      this.complaint.clear();
      return;
    }
    this.complaint.attempt(() => {
      const study = call(() => new wasm.Study(scenario, request));
      this.cancel();
      this.study?.free();
      [this.study, this.#current] = [study, scenario + request];
      this.#again = () => {
        this.#current = "";
        this.start(scenario, wanted);
      };
      void this.#run(study, scenario, request);
    });
  }

  cancel(): void {
    if (!this.#running) return;
    this.#running.abort();
    this.#current = "";
    this.#show("cancelled", "Cancelled");
  }

  #show(state: "running" | "done" | "cancelled", status: string): void {
    if (state !== "running") this.#running = undefined;
    this.element.dataset.state = state;
    this.#status.textContent = status;
    this.#button.textContent = state === "running" ? "Cancel" : "Run again";
    this.filled.emit();
  }

  async #run(study: wasm.Study, scenario: string, request: string): Promise<void> {
    const [jobs, controller, started] = [study.jobs() as Job[], new AbortController(), performance.now()];
    [this.#running, this.#bar.value] = [controller, 0];
    this.#show("running", "Computing");
    const accept = (job: number, outcomes: string): void => {
      study.accept(job, outcomes);
      this.#bar.value += jobs[job]?.share ?? 0;
      if (this.#frameDue) return;
      this.#frameDue = true;
      requestAnimationFrame(() => {
        this.#frameDue = false;
        this.filled.emit();
      });
    };
    try {
      await this.#pool.run({ study: { scenario, request }, jobs, accept }, controller.signal);
    } catch (error) {
      this.cancel();
      notify(`The study stopped: ${error instanceof Error ? error.message : String(error)}`);
    }
    if (controller.signal.aborted) return;
    this.element.dataset.milliseconds = String(performance.now() - started);
    this.#show("done", `Done in ${((performance.now() - started) / 1000).toFixed(1)} s`);
  }
}
