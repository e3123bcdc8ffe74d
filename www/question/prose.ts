/** A question's text, which may come from a stranger. Between dollar signs it is TeX, and otherwise only text. */
import { h } from "../ui/dom.js";

/** Typesets some TeX into an element, at once or later. */
export type Typeset = (tex: string, element: HTMLElement) => void;

/** As in Pandoc, no space is just inside the signs and no digit just after, so that prices stay text. */
const MATHS = /\\\$|\$\$((?:\\.|[^\\$])+)\$\$|\$(?!\s)((?:\\.|[^\\$])*?(?:\\.|[^\\$\s]))\$(?!\d)/g;

export function prose(text: string, typeset: Typeset): (Node | string)[] {
  const parts: (Node | string)[] = [];
  let copied = 0;
  for (const { 0: whole, 1: displayed, 2: inline, index = 0 } of text.matchAll(MATHS)) {
    const tex = displayed ?? inline;
    const maths = h("span", { class: "tex" }, tex);
    if (tex !== undefined) typeset(tex, maths);
    parts.push(text.slice(copied, index), tex === undefined ? "$" : maths);
    copied = index + whole.length;
  }
  return [...parts, text.slice(copied)];
}
