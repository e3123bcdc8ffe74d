/** The methods from best to worst, with their errors, bounds and work. */
import type { MethodSummary } from "../../js/api/types.js";
import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import { button, byId, fill, h, setText } from "../ui/dom.js";
import { short, shortNodes, whole } from "../ui/format.js";
import { swatch } from "../ui/icons.js";

const HEADINGS: [name: string, help: string][] = [
  ["Now", "The distance from the method's x to the optimum at this sample."],
  ["Asymptotic", "The largest error over the second half of the run. The methods are ranked by it."],
  [
    "Bound",
    "The paper's guarantee on the asymptotic error. A dash means that its assumptions fail; the Bound tab says which.",
  ],
  ["∇ / prox", "Gradient and prox evaluations for each sample, on average."],
];

interface Row {
  element: HTMLElement;
  pick: HTMLElement;
  cells: HTMLElement[];
}

function showNumber(cell: HTMLElement, value: number | "diverged" | null): void {
  const text = value === "diverged" || Number.isFinite(value) ? String(value) : "";
  if (cell.dataset.value === text) return;
  cell.dataset.value = text;
  fill(cell, ...(value === "diverged" ? [h("em", {}, value)] : shortNodes(value, 2)));
}

export class Standings {
  readonly #session: Session;
  readonly #player: Player;
  readonly #list = h("ol");
  readonly #advice = h("p", { class: "aside" });
  #rows: Row[] = [];
  #signature = "";
  /** What the rows show, apart from the errors now. */
  #shown: { summaries: MethodSummary[]; focus: number } | undefined;

  constructor(session: Session, player: Player) {
    [this.#session, this.#player] = [session, player];
    const headings = HEADINGS.map(([name, help]) =>
      h("button", { type: "button", class: "term", "data-help": help }, name),
    );
    byId("standings").append(h("div", { class: "figures headings" }, ...headings), this.#list, this.#advice);
  }

  #build({ label }: MethodSummary, method: number): Row {
    const cells = ["now", "asymptotic", "bound", "work"].map((name) => h("span", { class: name }));
    const name = h("span", { class: "who" }, swatch(this.#session.style(method)), h("span", {}, label));
    const pick = button(name, () => this.#session.select(method), { class: "pick" });
    pick.append(h("span", { class: "figures" }, ...cells));
    return { element: h("li", { "data-method": method }, pick), pick, cells };
  }

  update(): void {
    const { summaries, lab, focus } = this.#session;
    if (summaries !== this.#shown?.summaries || focus !== this.#shown.focus) this.#rank();
    this.#shown = { summaries, focus };
    for (const [m, error] of lab.errors(this.#player.k).entries())
      showNumber(this.#rows[m]?.cells[0] as HTMLElement, error);
  }

  #rank(): void {
    const { summaries, lab, focus } = this.#session;
    const signature = JSON.stringify(summaries.map(({ label }, m) => [label, this.#session.style(m)]));
    if (signature !== this.#signature) this.#rows = summaries.map((summary, m) => this.#build(summary, m));
    this.#signature = signature;
    for (const [m, { asymptotic, bound, status, gradients, proxes, divergedAt }] of summaries.entries()) {
      const { pick, cells } = this.#rows[m] as Row;
      pick.setAttribute("aria-pressed", String(m === focus));
      showNumber(cells[1] as HTMLElement, status === "diverged" ? status : asymptotic);
      showNumber(cells[2] as HTMLElement, bound);
      const samples = Math.max(1, divergedAt ?? lab.reachedBy(m));
      setText(cells[3] as HTMLElement, `${short(gradients / samples, 2)} / ${short(proxes / samples, 2)}`);
      cells[3]?.setAttribute("data-help", `${whole(gradients)} gradients and ${whole(proxes)} proxes over the run`);
    }
    const { label, theory } = summaries[focus] as MethodSummary;
    setText(
      this.#advice,
      theory.advice ? `From the bound on ${label}: ${theory.advice}` : `No bound on ${label}. ${theory.reason}`,
    );
    const score = (m: number): number => summaries[m]?.asymptotic ?? Number.MAX_VALUE;
    const ranked = [...summaries.keys()].sort((a, b) => score(a) - score(b)).map((m) => (this.#rows[m] as Row).element);
    if (ranked.length !== this.#list.children.length || ranked.some((row, i) => row !== this.#list.children[i]))
      fill(this.#list, ...ranked);
  }
}
