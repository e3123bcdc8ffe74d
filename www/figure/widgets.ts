/** A figure's controls. */
import { ForetrackError } from "../../js/api/boundary.js";
import type { Control, Edit, Measure } from "../../js/api/types.js";
import { choicesOf, choosing, scenarioControls } from "../parts/choice.js";
import { MEASURES } from "../parts/measure.js";
import { sliderFor } from "../parts/slider.js";
import { button, fill, h, symbol } from "../ui/dom.js";
import { shortNodes } from "../ui/format.js";
import { swatch } from "../ui/icons.js";
import { NOTCHES, toPosition, toValue, valueAtThumb } from "../ui/notches.js";
import type { Wanted } from "./attributes.js";
import type { Run } from "./run.js";

const IN_SECONDS = ["ts", "stepTime", "period"];

const plain = (value: number): (Node | string)[] =>
  value >= 1e-4 && value < 0.01 ? [String(Number(value.toPrecision(3)))] : shortNodes(value);

export interface Widget {
  element: HTMLElement;
  /** Shows the present value. */
  update(measure: Measure): void;
}

function find(run: Run, { key, method }: Wanted): NonNullable<ReturnType<typeof sliderFor>> {
  const found = sliderFor(run, key, method);
  if (found && (method === undefined || found[1] === method)) return found;
  const [controls, { methodControls }] = [scenarioControls(run.description), run.description];
  const keys = new Set([...controls, ...methodControls.flat()].map((control) => control.key));
  const reason = keys.has(key)
    ? `method ${method} has no “${key}”. Methods are counted from 0`
    : `this scenario has no “${key}”. It has measure, ${[...keys].join(", ")}`;
  throw new ForetrackError("controls", reason);
}

function choice(
  run: Run,
  control: Control,
  method: number | null,
  name: HTMLElement,
  change: (edit: Edit) => void,
): Widget {
  const [{ key, help }, choices] = [control, choicesOf(control)];
  if (choices.length === 0)
    throw new ForetrackError("controls", `the ends of “${key}” must be from 0 to ${control.choices.length - 1}`);
  const buttons = choices.map(([value, words]) =>
    button(words, () => change(choosing(run.description, key, value, method))),
  );
  const attributes = { class: "choice", role: "group", "aria-label": control.name, title: help, "data-key": key };
  return {
    element: h("div", attributes, name, h("span", { class: "switch" }, ...buttons)),
    update(): void {
      const [{ value }] = find(run, { key, method: method ?? undefined });
      for (const [i, one] of buttons.entries()) one.setAttribute("aria-pressed", String(choices[i]?.[0] === value));
    },
  };
}

/** A slider, or a switch for a parameter that has choices. */
export function parameterWidget(run: Run, wanted: Wanted, change: (edit: Edit) => void): Widget {
  const [first, method, look] = find(run, wanted);
  const [min, max] = wanted.range ?? [first.min, first.max];
  const whole = first.spacing === "whole";
  if ((first.spacing.includes("log") && min <= 0) || (whole && ![min, max].every(Number.isInteger)))
    throw new ForetrackError("controls", `the ends of “${wanted.key}” must be ${whole ? "whole" : "above 0"}`);
  const control: Control = { ...first, min, max };
  // Markers say whose it is, unless it is everyone's.
  const styles = look?.styles?.length === run.scenario.methods.length ? [] : (look?.styles ?? []);
  const name = h(
    "span",
    { class: "name" },
    ...styles.map(swatch),
    !control.letter && control.name,
    control.symbol !== "" && symbol(control.symbol),
  );
  if (control.choices.length > 0) return choice(run, control, method, name, change);
  const range = h("input", { type: "range", "aria-label": control.name, ...(whole ? { min, max } : { max: NOTCHES }) });
  const value = h("span", { class: "value" });
  const track = h("span", { class: "track" }, range);
  if (wanted.goal !== undefined) {
    const [at, from, to] = [wanted.goal, min, max].map((one) => toPosition(control, one)) as [number, number, number];
    track.append(h("span", { class: "goal", "aria-hidden": "true" }, "goal"));
    track.style.setProperty("--at", String((at - from) / (to - from)));
  }
  range.addEventListener("input", () => {
    const [{ value: before }] = find(run, { ...wanted, method: method ?? undefined });
    change({
      kind: "set",
      key: control.key,
      value: valueAtThumb({ ...control, value: before }, range, wanted.goal),
      method,
    });
  });
  return {
    element: h("label", { class: "widget", title: control.help, "data-key": control.key }, name, track, value),
    update(): void {
      const [now, , { mixed } = {}] = find(run, { ...wanted, method: method ?? undefined });
      // On a short slider, several notches round to one value.
      if (toValue(control, range.valueAsNumber) !== now.value)
        range.value = String(Math.round(toPosition(control, now.value)));
      fill(value, ...(mixed ? [mixed.join("–")] : plain(now.value)), IN_SECONDS.includes(control.key) && " s");
      range.setAttribute("aria-valuetext", String(mixed?.join(" to ") ?? Number(now.value.toPrecision(3))));
    },
  };
}

export function measureSwitch(choose: (measure: Measure) => void): Widget {
  const measures = Object.keys(MEASURES) as Measure[];
  const buttons = measures.map((measure) =>
    button(MEASURES[measure].words, () => choose(measure), { title: MEASURES[measure].help }),
  );
  const element = h(
    "div",
    { class: "measure", role: "group", "aria-label": "When the error is taken" },
    "Error",
    h("span", { class: "switch" }, ...buttons),
  );
  return {
    element,
    update(measure): void {
      for (const [i, choice] of buttons.entries()) choice.setAttribute("aria-pressed", String(measures[i] === measure));
    },
  };
}
