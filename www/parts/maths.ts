/** Typeset mathematics, whose symbols explain themselves. */
import katex from "katex";
import "katex/dist/katex.min.css";
import { h } from "../ui/dom.js";
import { GLOSSARY } from "../ui/glossary.js";

/** `\term{key}{tex}` marks a symbol of the glossary. The TeX is always our own, never a user's. */
export function typeset(element: HTMLElement, tex: string): HTMLElement {
  if (element.dataset.tex === tex) return element;
  element.dataset.tex = tex;
  katex.render(tex, element, {
    throwOnError: false,
    strict: false,
    trust: ({ command }) => command === "\\htmlData",
    macros: { "\\term": "\\htmlData{term=#1}{#2}" },
  });
  for (const term of element.querySelectorAll<HTMLElement>("[data-term]"))
    term.dataset.help = GLOSSARY[term.dataset.term ?? ""]?.[1];
  return element;
}

export function maths(tex: string): HTMLElement {
  return typeset(h("span"), tex);
}

/** A symbol that the keyboard can reach. */
export function term(key: string): HTMLElement {
  const [tex = key, meaning] = GLOSSARY[key] ?? [];
  return h(
    "button",
    { type: "button", class: "term", "data-help": meaning },
    maths(tex),
    h("span", { class: "unseen" }, meaning),
  );
}

/** Fills an element with the symbols that some TeX uses. */
export function listTerms(element: HTMLElement, tex: string, more: string[] = []): void {
  const keys = [...new Set([...[...tex.matchAll(/\\term\{(\w+)\}/g)].map((match) => match[1] ?? ""), ...more])];
  if (element.dataset.keys === keys.join()) return;
  element.dataset.keys = keys.join();
  element.replaceChildren(...keys.map(term));
}
