import { ForetrackError } from "./boundary.js";
import type { Range } from "./types.js";

/** `ts`, `ts=0.01:1`, `ts=0.01:1:9` or `order=1,2,4`. `field` names it in a refusal. */
export function parseRange(field: string, text: string): Range {
  const [parameter = "", values] = text.split(/=(.*)/s);
  if (values === undefined) return { parameter };
  const numbers = values
    .split(values.includes(":") ? ":" : ",")
    .map((value) => (value.trim() ? Number(value) : Number.NaN));
  if (!numbers.every(Number.isFinite) || (values.includes(":") && numbers.length > 3)) {
    throw new ForetrackError(field, `“${values}” must be FROM:TO, FROM:TO:COUNT or a list such as 1,2,4`);
  }
  const [from, to, count] = numbers;
  return values.includes(":") ? { parameter, from, to, count } : { parameter, values: numbers };
}
