/** Who is in a figure's race, and how each fares. */
import type { Measure } from "../../js/api/types.js";
import { MEASURES, score } from "../parts/measure.js";
import { h } from "../ui/dom.js";
import { shortNodes } from "../ui/format.js";
import { swatch } from "../ui/icons.js";
import type { Run } from "./run.js";

const unbroken = (text: string): string => text.replaceAll(" ", "\u00a0");

export function legend(run: Run, measure: Measure): HTMLElement {
  // A vehicle may be far from its reference with a perfect plan.
  const flown = run.summaries.some(({ meanDistance }) => meanDistance !== undefined);
  const row = (label: string, m: number): HTMLElement => {
    const [error, { np = 0, nc = 0 } = {}] = [score(run, m, measure), run.description.entrants[m]];
    const distance = run.summaries[m]?.meanDistance ?? null;
    const cell = (value: typeof error): HTMLElement =>
      h("td", { "data-value": value ?? undefined }, ...(typeof value === "string" ? [value] : shortNodes(value, 2)));
    return h(
      "tr",
      {},
      h(
        "th",
        { scope: "row" },
        h("span", { class: "name" }, swatch(run.style(m)), label.replace(/ = |(?<=\d) /g, unbroken)),
      ),
      h("td", { class: "steps" }, `${np} + ${nc}`),
      cell(flown && typeof error !== "string" ? distance : error),
    );
  };
  const titles = [
    "Method",
    "Steps before + after",
    flown ? "Mean distance\u00a0to\u00a0★" : `Worst error ${MEASURES[measure].words}`,
  ];
  return h(
    "table",
    {},
    h("thead", {}, h("tr", {}, ...titles.map((title) => h("th", { scope: "col" }, title)))),
    h("tbody", {}, ...run.description.labels.map(row)),
  );
}
