/** Boxes for numbers. The browser's own drops a comma that its locale does not expect, so that 0,5 becomes 5. */
import { h } from "./dom.js";

export function numberBox(id?: string): HTMLInputElement {
  return h("input", { id, type: "text", class: "number", autocomplete: "off", spellcheck: "false" });
}

/**
 * NaN unless the text is one number. A comma is a decimal mark, except that it groups thousands before a
 * point, and where a `whole` number is asked for.
 */
export function readNumber(text: string, whole = false): number {
  const typed = text.trim().replaceAll("−", "-");
  const grouped =
    /^[+-]?[1-9]\d{0,2}((,\d{3})+|(\s\d{3})+)(\.\d*)?$/.test(typed) && (whole || /[.\s]|,.*,/.test(typed));
  const plain = grouped ? typed.replace(/[,\s]/g, "") : typed.replace(",", ".");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
}

/** As short as `readNumber` reads it back: `0.25`, `1.66e-6`. */
export function writeNumber(value: number): string {
  const extreme = value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7);
  return extreme ? value.toExponential().replace("+", "") : String(value);
}

/**
 * A list such as `2, -1`, `1,5 -0,5` or `4/3; 1/3; -2/3`, with NaN for what is no number. Commas part the numbers
 * unless something else does.
 */
export function readNumbers(text: string): number[] {
  const bare = text
    .replace(/[[\]()]/g, "")
    .replace(/\s*\/\s*/g, "/")
    .trim();
  const decimalCommas = bare.includes(";") || (/\s/.test(bare) && !/\.|,\D/.test(bare));
  const items = bare.split(decimalCommas ? /[\s;]+/ : /[\s,]+/).filter(Boolean);
  return items.map((item) =>
    item
      .split("/")
      .map((part) => readNumber(part))
      .reduce((above, below) => above / below),
  );
}
