/** Who is in a figure's race, and how each fares. */
import type { Measure } from "../../js/api/types.js";
import { MEASURES, type Score, score, TO_THE_TRUTH } from "../parts/measure.js";
import { h } from "../ui/dom.js";
import { plainNodes } from "../ui/format.js";
import { swatch } from "../ui/icons.js";
import type { Run } from "./run.js";

const unbroken = (text: string): string => text.replaceAll(" ", "\u00a0");

export function legend(run: Run, measure: Measure): HTMLElement {
  const [{ labels, methodWork }, { summaries }] = [run.description, run];
  // A vehicle may be far from its reference with a perfect plan.
  const closedLoop = summaries.some(({ meanDistance }) => meanDistance !== undefined);
  const scores = summaries.map(({ meanDistance = null }, m): Score => {
    const error = score(run, m, measure);
    return closedLoop && typeof error !== "string" ? meanDistance : error;
  });
  const least = Math.min(...scores.filter((value) => typeof value === "number"));
  const predicts = methodWork.some(({ np }) => np > 0);
  const row = (value: Score, m: number): HTMLElement =>
    h(
      "tr",
      { class: value === least ? "best" : undefined },
      h(
        "th",
        { scope: "row" },
        h("span", { class: "name" }, swatch(run.style(m)), labels[m]?.replace(/ = |(?<=\d) /g, unbroken)),
      ),
      predicts && h("td", { class: "steps" }, `${methodWork[m]?.np} + ${methodWork[m]?.nc}`),
      h("td", { "data-value": value ?? undefined }, ...(typeof value === "string" ? [value] : plainNodes(value))),
    );
  const titles = [
    "Method",
    ...(predicts ? ["Steps: predict +\u00a0correct"] : []),
    closedLoop ? `Mean ${unbroken("distance to ★")}` : `Worst error ${MEASURES[measure].words}`,
  ];
  return h(
    "table",
    {},
    run.scenario.against === "truth" && h("caption", {}, `${TO_THE_TRUTH}.`),
    h("thead", {}, h("tr", {}, ...titles.map((title) => h("th", { scope: "col" }, title)))),
    h("tbody", {}, ...scores.map(row)),
  );
}

/** Who is in the race, without how they fare. */
export function names(run: Run): HTMLElement {
  const name = (label: string, m: number): HTMLElement => h("span", { class: "name" }, swatch(run.style(m)), label);
  return h("div", { class: "names" }, ...run.description.labels.map(name));
}
