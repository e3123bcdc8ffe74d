/** Between a parameter's value and the position of a slider's thumb. */
import type { Control } from "../../js/api/types.js";

/** Positions on a slider that is not in whole numbers. */
export const NOTCHES = 200;

export function toPosition({ spacing, min, max }: Control, value: number): number {
  if (spacing === "whole") return value;
  if (spacing === "linear") return (NOTCHES * (value - min)) / (max - min);
  return value > 0 ? (NOTCHES * Math.log(value / min)) / Math.log(max / min) : 0;
}

export function toValue({ spacing, min, max }: Control, position: number): number {
  if (spacing === "whole") return position;
  if (spacing === "log-from-zero" && position === 0) return 0;
  const share = position / NOTCHES;
  const value = spacing === "linear" ? min + share * (max - min) : min * (max / min) ** share;
  return spacing === "whole-log"
    ? Math.min(max, Math.round(Number(value.toPrecision(2))))
    : Number(value.toPrecision(3));
}

/** How many notches from a goal the thumb is drawn to it. */
const PULL = 5;

/** Near a goal, that goal. `control` has the value from before the thumb moved. */
export function valueAtThumb(control: Control, range: HTMLInputElement, goal: number | undefined): number {
  const position = range.valueAsNumber;
  // The arrow keys must be able to leave the goal again.
  const pulls =
    goal !== undefined &&
    control.spacing !== "whole" &&
    (range.matches(":active") ||
      Math.abs(position - toPosition(control, goal)) <
        Math.abs(toPosition(control, control.value) - toPosition(control, goal)));
  return pulls && Math.abs(position - toPosition(control, goal)) <= PULL ? goal : toValue(control, position);
}
