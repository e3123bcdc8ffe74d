/** A question's evidence: a small table from the live run, with a row for each method. */
import type { Measure, MethodSummary } from "../../js/api/types.js";
import type { Column } from "../core/lesson.js";
import type { Shown } from "../core/session.js";
import { h } from "../ui/dom.js";
import { shortNodes } from "../ui/format.js";
import { swatch } from "../ui/icons.js";

type Value = number | null | undefined;

export const over = (above: Value, below: Value): number | null =>
  typeof above === "number" && below ? above / below : null;

export const errorOf = (method: MethodSummary | undefined, measure: Measure): Value =>
  measure === "ready" ? method?.deliveredAsymptotic : method?.asymptotic;

/** Whether the errors have grown since `first`, in the geometric mean. */
export const hasGrown = (now: MethodSummary[], first: MethodSummary[], measure: Measure): boolean =>
  now.reduce((sum, method, m) => sum + Math.log(over(errorOf(method, measure), errorOf(first[m], measure)) || 1), 0) >
  0;

/** Each heading, and the entry for a method. `error` is under the question's measure, now and at first. */
const COLUMNS: Record<Column, [string, (method: MethodSummary, error: { now: Value; first: Value }) => Value]> = {
  first: ["Error at first", (_, { first }) => first],
  now: ["Error now", (_, { now }) => now],
  gain: ["First ÷ now", (_, { now, first }) => over(first, now)],
  loss: ["Now ÷ first", (_, { now, first }) => over(now, first)],
  sample: ["Error at the sample", ({ asymptotic }) => asymptotic],
  ready: ["Error when ready", ({ deliveredAsymptotic }) => deliveredAsymptotic],
  delay: ["Delay in seconds", ({ delay }) => delay],
  mean: ["Mean error", ({ mean }) => mean],
  bound: ["Bound", ({ bound }) => bound],
  slack: ["Bound ÷ error", ({ bound, asymptotic }) => over(bound, asymptotic)],
  distance: ["Distance to ★", ({ meanDistance }) => meanDistance],
};

/** `first` is the run that the question opens with. A method that has joined since has no entry from it. */
export function evidence(run: Shown, columns: Column[], measure: Measure, first: MethodSummary[]): HTMLElement[] {
  const row = (method: MethodSummary, m: number): HTMLElement => {
    const name = h(
      "span",
      { class: "who" },
      swatch(run.style(m)),
      h("span", {}, method.label.replace("Extrapolation ", "")),
    );
    const cell = (column: Column): HTMLElement => {
      const value =
        COLUMNS[column][1](method, { now: errorOf(method, measure), first: errorOf(first[m], measure) }) ?? null;
      const hasDiverged = (column === "first" ? first[m] : method)?.status === "diverged";
      return h("td", {}, ...(value === null && hasDiverged ? ["diverged"] : shortNodes(value, 2)));
    };
    return h("tr", {}, h("th", { scope: "row" }, name), ...columns.map(cell));
  };
  // A vehicle's error is that of its plan.
  const plans = run.summaries.some(({ meanDistance }) => meanDistance !== undefined);
  const heading = (column: Column): HTMLElement =>
    h("th", { scope: "col" }, plans && column === "mean" ? "Mean plan error" : COLUMNS[column][0]);
  return [h("thead", {}, h("tr", {}, h("td"), ...columns.map(heading))), h("tbody", {}, ...run.summaries.map(row))];
}
