import type { Scenario } from "./types.js";

/** The method that the page selects and a study varies by default: the last that extrapolates, or else the first. */
export function usualMethod({ methods }: Scenario): number {
  return Math.max(
    0,
    methods.findLastIndex(({ predictor }) => predictor.kind === "extrapolation"),
  );
}
