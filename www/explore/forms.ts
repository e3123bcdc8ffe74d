/** The fields that say what a study varies. */
import type { Axis, Range } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { field, h, type Option, setOptions } from "../ui/dom.js";
import { numberBox, readNumber, writeNumber } from "../ui/number-box.js";

/** Undefined for an empty box, so that the default applies, and NaN for text that is not a number. */
function read(box: HTMLInputElement, whole: boolean): number | undefined {
  return box.value.trim() === "" ? undefined : readNumber(box.value, whole);
}

/** The parameters that can be varied: of every method, or of one. Ts does nothing to recorded rows. */
export function parameters({ description }: Session, method?: number): Option[] {
  const { controls, methodControls } = description;
  const recorded = description.recordedRows !== null;
  const own = method === undefined ? methodControls.flat() : (methodControls[method] ?? []);
  const all = [...controls.slice(recorded ? 1 : 0, 1), ...own, ...controls.slice(1)];
  return [...new Map(all.map(({ key, name, title, choices }) => [key, choices.length > 0 ? name : title]))];
}

/** The names of a parameter's values, if it picks among a few things. */
export function choicesFor({ description }: Session, parameter: string): string[] {
  return description.methodControls.flat().find(({ key }) => key === parameter)?.choices ?? [];
}

/** A range over all the choices that any method has, whatever ends it was given. */
export function overAllChoices({ description }: Session, range: Range): Range {
  const own = description.methodControls
    .flat()
    .filter(({ key, choices }) => key === range.parameter && choices.length > 0);
  if (own.length === 0) return range;
  return { parameter: range.parameter, values: [...Array(Math.max(...own.map(({ max }) => max)) + 1).keys()] };
}

export class RangeFields {
  readonly element: HTMLElement;
  readonly #parameter: HTMLSelectElement;
  readonly #boxes: Record<"from" | "to" | "count", HTMLInputElement>;

  constructor(id: string, name: string) {
    this.#parameter = h("select", { id });
    this.#boxes = { from: numberBox(`${id}-from`), to: numberBox(`${id}-to`), count: numberBox(`${id}-count`) };
    const { from, to, count } = this.#boxes;
    this.element = h(
      "div",
      { class: "form", role: "group", "aria-label": name },
      field(name, this.#parameter),
      field("From", from),
      field("To", to),
      field("Points", count),
    );
    this.#parameter.addEventListener("change", () => {
      for (const box of [from, to, count]) box.value = "";
    });
  }

  range({ description }: Session): Range {
    const { from, to, count } = this.#boxes;
    const parameter = this.#parameter.value;
    const whole = [...description.controls, ...description.methodControls.flat()].some(
      ({ key, spacing }) => key === parameter && spacing.startsWith("whole"),
    );
    return { parameter, from: read(from, whole), to: read(to, whole), count: read(count, true) };
  }

  /** A parameter that has `choices` takes them all, and needs no range. */
  show(options: Option[], range: Range, choices: string[]): void {
    for (const box of Object.values(this.#boxes)) (box.parentElement as HTMLElement).hidden = choices.length > 0;
    setOptions(this.#parameter, options, range.parameter);
    for (const name of ["from", "to", "count"] as const)
      this.#boxes[name].value = Number.isFinite(range[name]) ? writeNumber(Number(range[name])) : "";
  }

  /** Shows the defaults that empty boxes stand for. */
  hint({ values }: Axis): void {
    const { from, to, count } = this.#boxes;
    [from.placeholder, to.placeholder, count.placeholder] = [values[0], values.at(-1), values.length].map((value) =>
      writeNumber(Number(value?.toPrecision(4))),
    ) as [string, string, string];
  }
}
