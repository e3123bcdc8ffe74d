/** KaTeX for a figure's question. Its fonts must be the document's, so they get names that no page uses. */
import katex from "katex";
import styles from "katex/dist/katex.min.css?inline";
import { renderTex } from "../question/tex.js";

const sheet = new CSSStyleSheet();
sheet.replaceSync(styles.replace(/KaTeX_(?=\w+[^\w-])/g, "Foretrack_"));
for (const rule of sheet.cssRules) {
  if (!(rule instanceof CSSFontFaceRule)) continue;
  const [family = "", source = "", style, weight] = ["font-family", "src", "font-style", "font-weight"].map((name) =>
    rule.style.getPropertyValue(name),
  );
  document.fonts.add(new FontFace(family.replaceAll('"', ""), source, { style, weight }));
}

export function typesetIn(root: ShadowRoot, tex: string, element: HTMLElement): void {
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  renderTex(katex, tex, element);
}
