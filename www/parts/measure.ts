/** The two moments at which an error can be taken, and the switch between them. */
import type { Measure, MethodSummary, Scenario } from "../../js/api/types.js";
import { type Page, usesDelay } from "../core/page.js";
import type { Shown } from "../core/session.js";
import { button, h } from "../ui/dom.js";

export const MEASURES: Record<Measure, { words: string; help: string }> = {
  sample: {
    words: "at the sample",
    help: "The distance to the optimum at the moment of the sample, however long the answer takes. The paper takes its errors then.",
  },
  ready: {
    words: "when ready",
    help: "The distance to the optimum at the moment when the answer is ready. The optimum moves on during any correction steps.",
  },
};

/** Whether some method aims past the sample. Without correction steps there is no delay to aim ahead by. */
export function aimsAhead({ methods }: Scenario): boolean {
  return methods.some((method) => usesDelay(method) && method.nc > 0);
}

export const TO_THE_TRUTH = "Errors are to the true optimum";

/** What the error plot's measure means in this scenario. */
export function measureNote(scenario: Scenario, measure: Measure): string {
  if (scenario.methods.every(({ nc }) => nc === 0)) return "With no correction steps, answers are ready at the sample.";
  if (measure === "ready") return "Measured once the answer is computed, to where the optimum is by then.";
  return aimsAhead(scenario)
    ? "Measured at the sample, which a lead aims past."
    : "Measured as if computing took no time.";
}

/** An error, or why there is none. Null while it is still being computed. */
export type Score = number | "diverged" | "overruns" | null;

/** A method's asymptotic error. */
export function score({ summaries, description }: Shown, method: number, measure: Measure): Score {
  const { status, asymptotic, deliveredAsymptotic } = summaries[method] as MethodSummary;
  if (status === "diverged") return status;
  if (measure === "sample") return asymptotic;
  return description.methodWork[method]?.fits ? deliveredAsymptotic : "overruns";
}

/** Each method's error at a sample. The last sample has no next one to deliver its answer against. */
export function scoresAt({ runPlots, summaries, description }: Shown, k: number, measure: Measure): Score[] {
  return [...runPlots.errors(k, measure === "ready")].map((error, m) => {
    if (Number.isFinite(error)) return error;
    if (k >= (summaries[m]?.divergedAt ?? Number.POSITIVE_INFINITY)) return "diverged";
    return measure === "ready" && !description.methodWork[m]?.fits ? "overruns" : null;
  });
}

/** It follows the `menu` that says what is plotted. */
export function measureSwitch(page: Page, menu: HTMLElement): HTMLElement {
  const measures = Object.keys(MEASURES) as Measure[];
  const buttons = measures.map((measure) =>
    button(MEASURES[measure].words, () => page.set({ measure }), { "data-help": MEASURES[measure].help }),
  );
  const update = (): void => {
    for (const [i, choice] of buttons.entries())
      choice.setAttribute("aria-pressed", String(measures[i] === page.measure));
  };
  page.changed.listen(update);
  update();
  return h(
    "div",
    { class: "measure", role: "group", "aria-label": "When the error is taken" },
    menu,
    h("span", { class: "switch" }, ...buttons),
  );
}

/** Errors within this factor of one another are a tie. */
export const TIE = 1.05;
