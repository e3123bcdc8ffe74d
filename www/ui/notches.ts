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
