/** How fast runs are played. */
import type { Measure } from "../../js/api/types.js";

export const SPEEDS = [1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 16];

/** Samples in a second beyond which the timeline stands still, since it would only flicker. */
export const FASTEST_CLOCK = 4;

export function welcomesMotion(): boolean {
  return !matchMedia("(prefers-reduced-motion: reduce)").matches;
}

/** Samples played in a second. */
export function rateOf(speed: number, steps: number): number {
  return speed * Math.max(7, steps / 60);
}

/** A race about time is played slowly enough to see its clock. */
export function openingSpeed(measure: Measure): number {
  return measure === "ready" ? 1 / 4 : 1;
}
