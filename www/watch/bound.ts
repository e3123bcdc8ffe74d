/** The theorem for the selected method, with the current numbers in it. */
import type { MethodSummary, Theory } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import type { Session } from "../core/session.js";
import { term, typeset } from "../parts/maths.js";
import { type Child, fill, h } from "../ui/dom.js";
import { short, shortNodes, texNumber } from "../ui/format.js";
import { swatch } from "../ui/icons.js";

const t = String.raw;
const [ZP, ZC] = [t`\term{zetaNp}{\zeta(N_p)}`, t`\term{zetaNc}{\zeta(N_c)}`];
const FRACTION = t`\dfrac{${ZP}\term{C0}{C_0}\term{Ts}{T_s} + \term{xi}{\xi(N_p)}\term{CI}{C(I)}\term{Ts}{T_s^I}}{1 - ${ZC}${ZP}}`;
const PRIMAL = t`\dfrac{${ZC}}{\term{mu}{\mu}}\,${FRACTION}`;
const DUAL = t`\dfrac{\term{normA}{\|A\|}^2${ZC}}{\term{mu}{\mu}^2\term{muBar}{\bar\mu}}\,${FRACTION}`;

const OURS = t`\dfrac{${ZC}\max\|\Delta^I\term{optimum}{x^*}\|}{1 - ${ZC}(2^I - 1)}`;

function withNumbers(theory: Theory, order: number): string {
  const { mu, dual, driftTerm, predictionTerm, pathChange } = theory;
  const [zetaNp, zetaNc] = [theory.zetaNp ?? 1, theory.zetaNc ?? 1];
  const n = (value: number | null): string => texNumber(value, 2);
  if (pathChange !== null) return t`= \dfrac{${n(zetaNc)}\cdot ${n(pathChange)}}{1 - ${n(zetaNc * (2 ** order - 1))}}`;
  const factor = dual
    ? t`\dfrac{${n(dual.normA ** 2 * zetaNc)}}{${n(mu ** 2 * dual.mu)}}`
    : t`\dfrac{${n(zetaNc)}}{${n(mu)}}`;
  return t`= ${factor}\cdot\dfrac{${n(driftTerm)} + ${n(predictionTerm)}}{1 - ${n(zetaNc * zetaNp)}}`;
}

function constants(theory: Theory): [key: string, value: number | null | undefined][] {
  const { dual } = theory;
  return [
    ["mu", theory.mu > 0 ? theory.mu : null],
    ["L", theory.L],
    ["muBar", dual?.mu],
    ["LBar", dual?.L],
    ["normA", dual?.normA],
    [
      "rho",
      theory.lambda === null && theory.optimalStep === null && theory.limitingStep === null ? undefined : theory.step,
    ],
    ["lambda", theory.lambda ?? undefined],
    ["zetaNp", theory.zetaNp ?? undefined],
    ["zetaNc", theory.zetaNc ?? undefined],
    ["xi", theory.xiNp ?? undefined],
    ["C0", theory.c0],
    ["CI", theory.ci],
    ["radiusW", dual?.boundW],
    ["radiusBy", dual?.boundBy ?? undefined],
  ];
}

export class BoundPanel {
  readonly element = h("div", { id: "bound", class: "scrolling", tabindex: 0 });
  readonly #session: Session;
  readonly #lines = [h("div"), h("div")] as const;
  readonly #terms = new Map<string, HTMLElement>();
  readonly #page: Page;
  readonly #all = h("input", { type: "checkbox" });
  readonly #choice = h("label", { class: "row" }, this.#all, "Draw every method's bound");
  #shown: unknown[] = [];

  constructor(page: Page, session: Session, redraw: () => void) {
    [this.#page, this.#session] = [page, session];
    this.#all.addEventListener("change", redraw);
  }

  get showsAll(): boolean {
    return this.#all.checked;
  }

  #constant([key, value]: [string, number | null | undefined]): Child {
    const symbol = this.#terms.get(key) ?? term(key);
    this.#terms.set(key, symbol);
    return value !== undefined && h("div", {}, h("dt", {}, symbol), h("dd", {}, ...shortNodes(value)));
  }

  #verdict({ theory, bound, asymptotic, deliveredBound }: MethodSummary, order: number): Child[] {
    const [advice, ours] = [
      theory.advice !== null && h("p", { class: "advice" }, theory.advice),
      theory.pathChange !== null,
    ];
    if (bound === null) return [h("p", { class: "caveat" }, `No bound. ${theory.reason}`), advice];
    const rounding = (theory.rounding ?? 0) > 0.005 * bound ? `, with ${short(theory.rounding, 2)} for rounding` : "";
    const [drift, prediction] = [theory.driftTerm ?? 0, theory.predictionTerm ?? 0];
    const meter = h("div", { class: "meter", "aria-hidden": "true" });
    meter.style.setProperty("--share", `${(100 * drift) / (drift + prediction || 1)}%`);
    const ratio =
      asymptotic && bound > asymptotic ? `, ${short(bound / asymptotic, 2)} times the error at the sample` : "";
    const widened = this.#page.measure === "ready" && deliveredBound !== null;
    return [
      h(
        "div",
        { class: "formula" },
        typeset(this.#lines[0], ours ? OURS : theory.dual ? DUAL : PRIMAL),
        typeset(this.#lines[1], withNumbers(theory, order)),
      ),
      h("p", {}, "= ", h("b", {}, ...shortNodes(bound)), rounding, ratio),
      widened &&
        h(
          "p",
          {},
          "When ready it is ",
          h("b", {}, ...shortNodes(deliveredBound)),
          ", since the optimum moves during the delay.",
        ),
      !ours && h("div", { class: "balance" }, h("span", {}, "drift"), meter, h("span", {}, "prediction")),
      advice,
    ];
  }

  update(): void {
    const { summaries, focus } = this.#session;
    const summary = summaries[focus];
    if (this.element.hidden || !summary || (summary === this.#shown[0] && this.#page.measure === this.#shown[1]))
      return;
    this.#shown = [summary, this.#page.measure];
    const [{ theory, label }, predictor] = [summary, this.#session.scenario.methods[focus]?.predictor];
    const source = predictor?.kind === "solution" && !theory.dual ? "Our bound" : `Theorem ${theory.dual ? 2 : 1}`;
    fill(
      this.element,
      h("p", { class: "who" }, swatch(this.#session.style(focus)), h("span", {}, `${source} for ${label}`)),
      ...this.#verdict(summary, predictor?.order ?? 2),
      h("dl", { class: "constants" }, ...constants(theory).map((constant) => this.#constant(constant))),
      theory.estimated &&
        h("p", { class: "aside" }, "μ and L are estimates, and so is everything that follows from them."),
      this.#choice,
    );
  }
}
