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
  return [...new Map(all.map(({ key, title }) => [key, title]))];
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

  show(options: Option[], range: Range): void {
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
