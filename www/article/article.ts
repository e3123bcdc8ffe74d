/** The article that opens Learn. Its text is in text.html, and its figures are those that any page can use. */
import * as wasm from "#wasm";
import { toJson } from "../../js/api/boundary.js";
import type { Page } from "../core/page.js";
import { defineFigure } from "../figure/element.js";
import { turn } from "../figure/run.js";
import { typeset } from "../parts/maths.js";
import { h } from "../ui/dom.js";
import { swatch } from "../ui/icons.js";
import { fillFacts } from "./facts.js";
import { articleFigures } from "./figures.js";
import text from "./text.html?raw";

/** Resolves once its numbers are in, and its figures are laid out. */
export async function build(article: HTMLElement, page: Page, startLessons: () => void): Promise<void> {
  // Our own text, and never a user's.
  article.innerHTML = text;
  const each = (selector: string): HTMLElement[] => [...article.querySelectorAll<HTMLElement>(selector)];
  const all = articleFigures();
  defineFigure(async () => {}, "");
  for (const place of each("[data-figure]")) {
    const { scenario, attributes } = all[place.dataset.figure ?? ""] ?? {};
    place.prepend(h("foretrack-figure" as "div", { ...attributes, scenario: toJson(scenario) }));
  }
  for (const place of each("[data-maths]")) typeset(place, place.dataset.maths ?? "");
  for (const word of each("[data-style]")) {
    const style = Number(word.dataset.style);
    if (!Number.isInteger(style)) continue;
    word.style.setProperty("--on-light", wasm.wordColour(style, false));
    word.style.setProperty("--on-dark", wasm.wordColour(style, true));
    // The marker tells it apart where the colour does not.
    if (word.tagName === "B") word.prepend(swatch(style));
  }
  for (const button of each("[data-go]"))
    button.addEventListener(
      "click",
      button.dataset.go === "lessons" ? startLessons : () => page.set({ view: "watch" }),
    );
  const restyle = (): void => {
    for (const figure of each("foretrack-figure")) figure.setAttribute("theme", page.dark ? "dark" : "light");
  };
  page.restyled.listen(restyle);
  restyle();
  await fillFacts(article, all);
  await turn();
}
