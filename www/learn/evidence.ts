/** A lesson's evidence: a small table with a row for each method. */
import type { MethodSummary } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { h } from "../ui/dom.js";
import { shortNodes } from "../ui/format.js";
import { swatch } from "../ui/icons.js";
import type { Column } from "./lesson.js";

/** `first` is the run that the lesson opens with. A method that has joined since has no entry from it. */
export function evidence(session: Session, columns: Column[], first: MethodSummary[]): HTMLElement[] {
  const row = (now: MethodSummary, m: number): HTMLElement => {
    const name = h(
      "span",
      { class: "who" },
      swatch(session.style(m)),
      h("span", {}, now.label.replace("Extrapolation ", "")),
    );
    const cell = ([, entry]: Column): HTMLElement => {
      const value = entry(now, first[m] ?? { ...now, asymptotic: null, deliveredAsymptotic: null });
      return h("td", {}, ...(value === null && now.status === "diverged" ? ["diverged"] : shortNodes(value, 2)));
    };
    return h("tr", {}, h("th", { scope: "row" }, name), ...columns.map(cell));
  };
  const headings = columns.map(([heading]) => h("th", { scope: "col" }, heading));
  return [h("thead", {}, h("tr", {}, h("td"), ...headings)), h("tbody", {}, ...session.summaries.map(row))];
}
