/** The search for the selected method's best rival: its button, its progress, and what it has found. */
import * as wasm from "#wasm";
import { call } from "../../js/api/boundary.js";
import type { Measure, RivalReport, Scenario } from "../../js/api/types.js";
import { whileBusy } from "../core/busy.js";
import { OPENING_PRESET } from "../core/opening.js";
import type { Page } from "../core/page.js";
import type { Pool } from "../core/pool.js";
import type { Session } from "../core/session.js";
import { button, h, setHidden, setText } from "../ui/dom.js";
import { short } from "../ui/format.js";
import { ErrorMessage } from "../ui/notice.js";
import { Signal } from "../ui/signal.js";
import { sharesSolver } from "./rivalry.js";

const identity = (scenario: Scenario, measure: Measure): string => measure + JSON.stringify(scenario);

export class RivalSearch {
  readonly element: HTMLElement;
  /** A search has ended with its rival in the race. */
  readonly found = new Signal();
  readonly #page: Page;
  readonly #session: Session;
  readonly #pool: Pool;
  /** The best rivals in each race and measure that was searched, one for each solver. Undo returns to them. */
  readonly #known = new Map([[identity(JSON.parse(wasm.preset(OPENING_PRESET)), "ready"), [1]]]);
  readonly #bar = h("progress", { max: 1, "aria-label": "Search for the best rival" });
  readonly #progress: HTMLElement;
  readonly #offer = button("Race it against its best rival", () => void this.#start(), {
    "data-help":
      "Tries the methods that do not extrapolate the cost, with the selected method's solver and on this processor, and adds the closest",
  });
  readonly #status = h("p", { class: "caveat", role: "status" });
  readonly #errorMessage = new ErrorMessage();
  #running: AbortController | undefined;
  /** The race that the search, or what is said of it, belongs to. */
  #searched = "";

  constructor(page: Page, session: Session, pool: Pool) {
    [this.#page, this.#session, this.#pool] = [page, session, pool];
    const cancel = button("Cancel", () => this.#running?.abort());
    this.#progress = h("div", { class: "progress" }, "Trying rivals", this.#bar, cancel);
    this.element = h("div", { id: "rival" }, this.#offer, this.#progress, this.#status, this.#errorMessage.element);
    for (const signal of [session.changed, page.changed]) signal.listen(() => this.#follow());
  }

  /** The selected method's best rival, if this very race was searched on this measure. */
  get best(): number | undefined {
    const session = this.#session;
    return this.#known.get(this.#identity)?.find((rival) => sharesSolver(session, rival, session.focus));
  }

  get #identity(): string {
    return identity(this.#session.scenario, this.#page.measure);
  }

  #follow(): void {
    if (!this.#session.text) return;
    if (this.#searched !== this.#identity || this.#page.view !== "watch") {
      this.#running?.abort();
      setText(this.#status, "");
      this.#errorMessage.clear();
    }
    this.#show();
  }

  #show(): void {
    const held = this.element.contains(document.activeElement);
    setHidden(this.#progress, !this.#running);
    setHidden(this.#offer, this.#running !== undefined || this.#page.embedded || this.best !== undefined);
    // The keyboard's place must not go with a button that is hidden.
    if (!held) return;
    const next = this.#running ? this.#progress.querySelector("button") : this.#offer.hidden ? null : this.#offer;
    (next ?? this.element.parentElement?.querySelector<HTMLElement>("[aria-pressed=true]"))?.focus();
  }

  async #start(): Promise<void> {
    await this.#session.settled();
    if (this.#running) return;
    const controller = new AbortController();
    [this.#running, this.#searched, this.#bar.value] = [controller, this.#identity, 0];
    setText(this.#status, "");
    this.#show();
    try {
      await this.#errorMessage.attempt(() => this.#search(controller.signal));
    } finally {
      // If one worker has failed, the others are still running.
      controller.abort();
      this.#running = undefined;
      this.#show();
    }
  }

  async #search(signal: AbortSignal): Promise<void> {
    const [{ text, focus }, { measure }] = [this.#session, this.#page];
    const plan = await whileBusy(() =>
      this.#pool.use(signal, (remote) => remote.ask("planStudy", text, { kind: "rival", method: focus, measure })),
    );
    if (!plan || signal.aborted) return;
    const study = call(() => new wasm.Study(text, plan));
    try {
      await this.#pool.complete(study, text, plan, signal, (share) => {
        this.#bar.value = share;
      });
      // A change that is still on its way cancels the search too.
      await this.#session.settled();
      if (signal.aborted) return;
      const { best }: RivalReport = study.report();
      const opened: [string, number] | null = best && study.open(best.cell);
      if (opened) return await this.#enter(...opened, measure);
      const words = best
        ? `The best rival is “${best.label}”, with an error of ${short(best.asymptotic, 2)}. The race is full: remove a method to make room.`
        : "No rival gives a finite error.";
      setText(this.#status, words);
    } finally {
      study.free();
    }
  }

  async #enter(text: string, rival: number, measure: Measure): Promise<void> {
    const [session, { methods }] = [this.#session, JSON.parse(text) as Scenario];
    const earlier = this.#known.get(this.#searched) ?? [];
    const add = (scenario: Scenario): undefined => void Object.assign(scenario, { methods });
    if (rival === session.scenario.methods.length && !(await session.change(session.focus, add))) return;
    this.#known.set(identity(session.scenario, measure), [...earlier, rival]);
    this.found.emit();
  }
}
