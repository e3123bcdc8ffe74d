/** The theorem for the selected method, with the current numbers in it. */
import type { LeadTheory, Method, MethodSummary, Theory } from "../../js/api/types.js";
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

const CI = t`\term{CI}{C(I)}\term{Ts}{T_s^I}`;
const [DP, DC, S] = [t`\term{deltaP}{\delta_p}`, t`\term{deltaC}{\delta_c}`, t`\term{ahead}{s}`];
const LEAD = t`\dfrac{${ZC}[${ZP}\term{C0}{C_0}\term{Ts}{T_s} + \term{xi}{\xi(N_p)}${DP}] + \term{xiNc}{\xi(N_c)}${DC}}{\term{mu}{\mu}\,[1 - ${ZC}${ZP}]}`;
const REMAINDERS = t`${DP} = \binom{${S} + I}{I}${CI},\ \ ${DC} = \binom{${S} + I - 1}{I}${CI}`;

function withNumbers(theory: Theory, order: number): string {
  const { mu, dual, driftTerm, predictionTerm, pathChange, lead } = theory;
  const [zetaNp, zetaNc] = [theory.zetaNp ?? 1, theory.zetaNc ?? 1];
  const n = (value: number | null): string => texNumber(value, 2);
  if (pathChange !== null) return t`= \dfrac{${n(zetaNc)}\cdot ${n(pathChange)}}{1 - ${n(zetaNc * (2 ** order - 1))}}`;
  if (lead)
    return t`= \dfrac{${n(zetaNc)}\,[${n(driftTerm)} + ${n(predictionTerm)}] + ${n(lead.correctionTerm)}}{${n(mu)}\,[1 - ${n(zetaNc * zetaNp)}]}`;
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
    ["ahead", theory.lead?.ahead],
    ["C0", theory.c0],
    ["CI", theory.ci],
    ["radiusW", dual?.boundW],
    ["radiusBy", dual?.boundBy ?? undefined],
  ];
}

/** The shares of two terms in a bound. */
function balance(drift: number, other: number, name: string): HTMLElement {
  const meter = h("div", { class: "meter", "aria-hidden": "true" });
  meter.style.setProperty("--share", `${(100 * drift) / (drift + other || 1)}%`);
  return h("div", { class: "balance" }, h("span", {}, "drift"), meter, h("span", {}, name));
}

const bold = (value: number | null): HTMLElement => h("b", {}, ...shortNodes(value));

function roundingIn(bound: number, { rounding }: Theory): string {
  return (rounding ?? 0) > 0.005 * bound ? `, with ${short(rounding, 2)} for rounding` : "";
}

export class BoundPanel {
  readonly element = h("div", { id: "bound", class: "scrolling", tabindex: 0 });
  readonly #session: Session;
  readonly #lines = [h("div"), h("div"), h("div")] as const;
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

  /** Our bound for a lead on the cost is on the error when ready, to the true optimum. The others follow from it. */
  #ofLead({ theory, bound, deliveredBound, deliveredAsymptotic }: MethodSummary, lead: LeadTheory): Child[] {
    const [truth, zetaNc] = [this.#session.scenario.against === "truth", theory.zetaNc ?? 1];
    const radius = lead.radius + (theory.rounding ?? 0);
    const ratio =
      truth && deliveredAsymptotic && radius > deliveredAsymptotic
        ? `, ${short(radius / deliveredAsymptotic, 2)} times the error when ready`
        : " when ready, to the true optimum";
    const widened =
      this.#page.measure === "sample"
        ? ["At the sample it is ", bold(bound), ", since the method aims past it."]
        : !truth &&
          deliveredBound !== null && [
            "To the samples' optima it is ",
            bold(deliveredBound),
            ", since they are interpolated.",
          ];
    return [
      h("div", { class: "formula" }, typeset(this.#lines[0], LEAD), typeset(this.#lines[1], withNumbers(theory, 0))),
      h("p", {}, "= ", bold(radius), roundingIn(radius, theory), ratio),
      lead.ahead > 0 && widened && h("p", {}, ...widened),
      h("div", { class: "formula" }, typeset(this.#lines[2], REMAINDERS)),
      h("p", { class: "aside" }, "This bound is ours, and not the paper's. At s = 0 it is the paper's Theorem 1."),
      balance(
        zetaNc * (theory.driftTerm ?? 0),
        zetaNc * (theory.predictionTerm ?? 0) + lead.correctionTerm,
        "extrapolation",
      ),
    ];
  }

  #verdict(summary: MethodSummary, order: number): Child[] {
    const { theory, bound, asymptotic, deliveredBound, delay } = summary;
    const [advice, ours] = [
      theory.advice !== null && h("p", { class: "advice" }, theory.advice),
      theory.pathChange !== null,
    ];
    if (bound === null) return [h("p", { class: "caveat" }, `No bound. ${theory.reason}`), advice];
    if (theory.lead) return [...this.#ofLead(summary, theory.lead), advice];
    const ratio =
      asymptotic && bound > asymptotic ? `, ${short(bound / asymptotic, 2)} times the error at the sample` : "";
    const widened = this.#page.measure === "ready" && deliveredBound !== null && delay > 0;
    return [
      h(
        "div",
        { class: "formula" },
        typeset(this.#lines[0], ours ? OURS : theory.dual ? DUAL : PRIMAL),
        typeset(this.#lines[1], withNumbers(theory, order)),
      ),
      h("p", {}, "= ", bold(bound), roundingIn(bound, theory), ratio),
      widened && h("p", {}, "When ready it is ", bold(deliveredBound), ", since the optimum moves during the delay."),
      widened &&
        deliveredBound > 2 * bound &&
        h(
          "p",
          { class: "advice" },
          "The delay is most of that. Fewer correction steps shorten it, and a lead aims past it.",
        ),
      !ours && balance(theory.driftTerm ?? 0, theory.predictionTerm ?? 0, "prediction"),
      advice,
    ];
  }

  update(): void {
    const { summaries, focus } = this.#session;
    const summary = summaries[focus];
    if (this.element.hidden || !summary || (summary === this.#shown[0] && this.#page.measure === this.#shown[1]))
      return;
    this.#shown = [summary, this.#page.measure];
    const [{ theory, label }, { predictor, lead, program }] = [
      summary,
      this.#session.scenario.methods[focus] as Method,
    ];
    const ours = lead === "cost" || (predictor.kind === "solution" && !theory.dual);
    const source = ours ? "Our bound" : `Theorem ${theory.dual ? 2 : 1}`;
    // Neither the paper nor we have a bound for these.
    const title =
      program || lead === "answer" || (predictor.span && summary.bound === null) ? label : `${source} for ${label}`;
    fill(
      this.element,
      h("p", { class: "who" }, swatch(this.#session.style(focus)), h("span", {}, title)),
      ...this.#verdict(summary, predictor.order ?? 2),
      h("dl", { class: "constants" }, ...constants(theory).map((constant) => this.#constant(constant))),
      theory.estimated &&
        h("p", { class: "aside" }, "μ and L are estimates, and so is everything that follows from them."),
      this.#choice,
    );
  }
}
