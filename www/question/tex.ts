/** The TeX in a question, which may come from a stranger. */
import type katex from "katex";

type Katex = Pick<typeof katex, "render" | "ParseError">;

/** Without `trust`, KaTeX makes no link, image or attribute of a user's. */
const OPTIONS = { strict: false, trust: false, maxSize: 5, maxExpand: 500 };

/** KaTeX limits how often macros expand, but not how long they are. */
const DEFINITION = /\\([gex]?def|let|futurelet|(re)?newcommand|providecommand)(?![a-zA-Z])/;

/** Typesets it, or else leaves it as text and returns why. */
export function renderTex(library: Katex, tex: string, element: HTMLElement): string | undefined {
  try {
    if (DEFINITION.test(tex)) throw new Error("Macros cannot be defined");
    library.render(tex, element, OPTIONS);
    return undefined;
  } catch (error) {
    element.textContent = tex;
    return error instanceof library.ParseError ? error.rawMessage : (error as Error).message;
  }
}
