/** Typeset mathematics, whose symbols explain themselves. */
import "katex/dist/katex.min.css";
import { whileBusy } from "../core/busy.js";
import { h } from "../ui/dom.js";
import { GLOSSARY } from "../ui/glossary.js";
import { notify } from "../ui/notice.js";

/** Fetched with the first formula, since the opening screen has none. */
let katex: typeof import("katex").default | undefined;

function render(element: HTMLElement): void {
  katex?.render(element.dataset.tex ?? "", element, {
    throwOnError: false,
    strict: false,
    // Each function in a typed cost counts as an expansion.
    maxExpand: Number.POSITIVE_INFINITY,
    trust: ({ command }) => command === "\\htmlData",
    macros: { "\\term": "\\htmlData{term=#1}{#2}" },
  });
  for (const term of element.querySelectorAll<HTMLElement>("[data-term]"))
    term.dataset.help = GLOSSARY[term.dataset.term ?? ""]?.[1];
}

/** `\term{key}{tex}` marks a symbol of the glossary. The TeX is always our own, never a user's. */
export function typeset(element: HTMLElement, tex: string): HTMLElement {
  if (element.dataset.tex === tex) return element;
  element.dataset.tex = tex;
  withKatex(() => render(element));
  return element;
}

/** Calls `use` at once if KaTeX is there, and otherwise when it has been fetched. */
export function withKatex(use: (library: NonNullable<typeof katex>) => void): void {
  if (katex) use(katex);
  else
    void whileBusy(async () => {
      katex = (await import("katex")).default;
      use(katex);
    }).catch(() => notify("Formulas cannot be shown, since a part of the page could not be fetched. Load it again."));
}

function maths(tex: string): HTMLElement {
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
