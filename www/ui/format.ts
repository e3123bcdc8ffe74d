/** Numbers as text. Nothing that is not finite reaches the screen. */

const RAISED: Record<string, string> = Object.fromEntries([..."0123456789-"].map((c, i) => [c, "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"[i] ?? c]));

type Maybe = number | null | undefined;

const isFiniteNumber = (value: Maybe): value is number => Number.isFinite(value);

/** The digits, and the power of ten if the number is too small or large to do without. */
function parts(value: number, digits: number): [string, string | undefined] {
  if (value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1e5))
    return [String(Number(value.toPrecision(digits))), undefined];
  const [mantissa = "", exponent = ""] = value.toExponential(digits - 1).split("e");
  return [mantissa, exponent.replace("+", "")];
}

/** `0.25`, `3.10×10⁻⁵`. */
export function short(value: Maybe, digits = 3): string {
  if (!isFiniteNumber(value)) return "–";
  const [mantissa, exponent] = parts(value, digits);
  return mantissa.replace("-", "−") + (exponent ? `×10${[...exponent].map((c) => RAISED[c]).join("")}` : "");
}

export function texNumber(value: Maybe, digits = 3): string {
  if (!isFiniteNumber(value)) return "\\text{–}";
  const [mantissa, exponent] = parts(value, digits);
  return exponent ? `${mantissa}{\\times}10^{${exponent}}` : mantissa;
}

/** Like `short`, but with a real superscript, which every font can draw. */
export function shortNodes(value: Maybe, digits = 3): (Node | string)[] {
  if (!isFiniteNumber(value)) return ["–"];
  const [mantissa, exponent] = parts(value, digits);
  const raised = Object.assign(document.createElement("sup"), { textContent: exponent?.replace("-", "−") });
  return exponent ? [`${mantissa.replace("-", "−")}×10`, raised] : [mantissa.replace("-", "−")];
}

/** To two digits, and with its zeros where that is easier to compare by eye: `0.50`, `0.00070`. */
export function plainNodes(value: Maybe): (Node | string)[] {
  return isFiniteNumber(value) && value >= 1e-4 && value < 99 ? [value.toPrecision(2)] : shortNodes(value, 2);
}

/** `toLocaleString` would set a format up on every call. */
const GROUPED = new Intl.NumberFormat("en");

export function whole(value: number): string {
  return GROUPED.format(Math.round(value));
}

/** "1 row", "3,000 rows". */
export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}
