/** The methods from best to worst, with their errors and work, and the verdict on the race. */
import type { MethodSummary, MethodWork } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import type { Player } from "../core/player.js";
import type { Pool } from "../core/pool.js";
import type { Session } from "../core/session.js";
import { AGAINST_HELP } from "../parts/choice.js";
import { MEASURES, type Score, score, scoresAt, TO_THE_TRUTH } from "../parts/measure.js";
import { button, byId, fill, h, setHidden, setText } from "../ui/dom.js";
import { short, shortNodes, whole } from "../ui/format.js";
import { swatch } from "../ui/icons.js";
import { buildProcessor } from "./processor.js";
import { RivalSearch } from "./rival-search.js";
import { buildShorterSteps } from "./round-bowl.js";
import { verdict } from "./verdict.js";

const CELLS = ["steps", "asymptotic", "now", "bound", "work", "distance"] as const;

interface Row {
  element: HTMLElement;
  pick: HTMLElement;
  cells: Record<(typeof CELLS)[number], HTMLElement>;
}

function showNumber(cell: HTMLElement, value: Score): void {
  const text = String(value ?? "");
  if (cell.dataset.value === text) return;
  cell.dataset.value = text;
  fill(cell, ...(typeof value === "string" ? [h("em", {}, value)] : shortNodes(value, 2)));
}

function heading(name: string, help: string): HTMLElement {
  return h("button", { type: "button", class: "term", "data-help": help }, name);
}

export class Standings {
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  readonly #list = h("ol");
  readonly #error = heading(
    "",
    "The largest error over the second half of the run, also called the asymptotic error. The methods are ranked by it.",
  );
  readonly #result = h("p");
  readonly #remarks = h("div");
  readonly #showShorter: () => void;
  readonly #against = heading(TO_THE_TRUTH, AGAINST_HELP);
  readonly #search: RivalSearch;
  #rows: Row[] = [];
  #signature = "";
  /** What the rows show, apart from the errors now. */
  #shown: unknown[] = [];

  constructor(page: Page, session: Session, player: Player, pool: Pool) {
    [this.#page, this.#session, this.#player] = [page, session, player];
    this.#search = new RivalSearch(page, session, pool);
    this.#search.found.listen(() => this.#rank());
    const steps = heading("Steps", "Solver steps for each sample: Np before it arrives, plus Nc after.");
    const headings = h("div", { class: "headings" }, this.#against, steps, this.#error);
    const more = h("details", {}, h("summary", {}, "More on this result"), this.#remarks, buildProcessor(session));
    const [shorter, showShorter] = buildShorterSteps(session);
    this.#showShorter = showShorter;
    const race = h("div", { id: "race" }, this.#result, more);
    byId("standings").append(
      h("div", { class: "scrolling" }, headings, this.#list, race, shorter, this.#search.element),
    );
  }

  #build({ label, meanDistance }: MethodSummary, method: number): Row {
    const cells = Object.fromEntries(CELLS.map((name) => [name, h("span", { class: name })])) as Row["cells"];
    const name = h("span", { class: "who" }, swatch(this.#session.style(method)), h("span", {}, label));
    const pick = button(name, () => this.#session.select(method), { class: "pick" });
    const detail = (words: string, cell: HTMLElement): HTMLElement => h("span", {}, `${words} `, cell);
    const details = h(
      "span",
      { class: "details" },
      detail("now", cells.now),
      meanDistance === undefined ? detail("bound", cells.bound) : detail("distance", cells.distance),
      detail("work", cells.work),
    );
    pick.append(cells.steps, cells.asymptotic, details);
    return { element: h("li", { "data-method": method }, pick), pick, cells };
  }

  update(): void {
    const [session, { measure }] = [this.#session, this.#page];
    const shown = [session.summaries, session.focus, measure];
    if (shown.some((part, i) => part !== this.#shown[i])) this.#rank();
    this.#shown = shown;
    for (const [m, error] of scoresAt(session, this.#player.k, measure).entries())
      showNumber((this.#rows[m] as Row).cells.now, error);
  }

  #rank(): void {
    const [session, { measure }] = [this.#session, this.#page];
    const { summaries, runPlots, focus, description } = session;
    const signature = JSON.stringify(
      summaries.map(({ label, meanDistance }, m) => [label, session.style(m), meanDistance === undefined]),
    );
    if (signature !== this.#signature) this.#rows = summaries.map((summary, m) => this.#build(summary, m));
    this.#signature = signature;
    setText(this.#error, `Worst error ${MEASURES[measure].words}`);
    const scores = summaries.map((_, m) => score(session, m, measure));
    for (const [m, { bound, deliveredBound, gradients, proxes, divergedAt, meanDistance }] of summaries.entries()) {
      const [{ pick, cells }, { np, nc }] = [this.#rows[m] as Row, description.methodWork[m] as MethodWork];
      pick.setAttribute("aria-pressed", String(m === focus));
      setText(cells.steps, `${np} + ${nc}`);
      showNumber(cells.asymptotic, scores[m] ?? null);
      showNumber(cells.bound, measure === "ready" ? deliveredBound : bound);
      showNumber(cells.distance, meanDistance ?? null);
      cells.distance.dataset.help = "The vehicle's mean distance to the reference, over the second half of the run";
      const samples = Math.max(1, divergedAt ?? runPlots.reachedBy(m));
      setText(cells.work, `${short(gradients / samples, 2)} / ${short(proxes / samples, 2)}`);
      cells.work.dataset.help = `Gradients / proxes for each sample: ${whole(gradients)} gradients and ${whole(proxes)} proxes over the run`;
    }
    const [result = "", ...remarks] = verdict(session, measure, this.#search.best);
    setText(this.#result, result);
    if (this.#remarks.textContent !== remarks.join("")) fill(this.#remarks, ...remarks.map((text) => h("p", {}, text)));
    this.#showShorter();
    setHidden(this.#against, session.scenario.against !== "truth");
    const rank = (m: number): number => (typeof scores[m] === "number" ? scores[m] : Number.MAX_VALUE);
    const ranked = [...summaries.keys()].sort((a, b) => rank(a) - rank(b)).map((m) => (this.#rows[m] as Row).element);
    if (ranked.length !== this.#list.children.length || ranked.some((row, i) => row !== this.#list.children[i]))
      fill(this.#list, ...ranked);
  }
}
