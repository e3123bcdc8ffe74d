/** Foretrack's JavaScript API. It runs the same WebAssembly as the page. */

import { call, collect, ForetrackError, toJson } from "./boundary.js";
import { wasm } from "./module.js";
import type { MethodSummary, Preset, Scenario } from "./types.js";

export type { ReadOptions } from "./read-options.js";
export {
  bestRival,
  type HeatOptions,
  overSeeds,
  type RivalOptions,
  type SeedsOptions,
  type SweepOptions,
  sweep,
  type TuneOptions,
  tune,
} from "./studies.js";
export { readTable, type TableSource } from "./tables.js";
export { type LiveProblem, type Places, Tracker, type TrackerSetup, type TrackerStatus } from "./tracker.js";
export type {
  Against,
  Constraint,
  HeatReport,
  Lead,
  Measure,
  Method,
  MethodSummary,
  Metric,
  Part,
  Predictor,
  Problem,
  Program,
  Range,
  Regularizer,
  RivalReport,
  Scenario,
  SeedsReport,
  Signal,
  Solver,
  SweepReport,
  Table,
  Theory,
  TuneReport,
} from "./types.js";
export { ForetrackError };

/** One method over a whole run. Entries are null from the sample at which it diverged. */
export interface MethodResult extends MethodSummary {
  x: (number[] | null)[];
  error: (number | null)[];
  /** Null where the theorem does not apply; `theory.reason` says why. */
  envelope: number[] | null;
  /** The error when each answer but the last is ready. Null if the method diverged, or its steps take longer than Ts. */
  delivered: (number | null)[] | null;
  /** Those that the scenario's `measures` list. */
  gap?: (number | null)[];
  regret?: (number | null)[];
  residual?: (number | null)[];
  /** The multiplier, with a constraint. */
  w?: (number[] | null)[];
  /** With `Ax + By = c`. */
  y?: (number[] | null)[];
  /** In `mpc`: its own optimum, its vehicle's position and velocity, the thrust of each answer, and the distance to the reference. */
  optimum?: (number[] | null)[];
  state?: (number[] | null)[];
  input?: (number[] | null)[];
  distance?: (number | null)[];
}

/** Arrays have `steps + 1` entries, except that `delivered` has `steps`. */
export interface Result {
  t: number[];
  optimum: number[][];
  methods: MethodResult[];
  /** No optimum is further than this from the true one. Errors below it mean nothing. */
  accuracy: number;
  /** The optimum without noise, in a noisy run against the truth. */
  truth?: number[][];
  /** Those of the optimum. */
  w?: number[][];
  y?: number[][];
}

export interface Summary {
  methods: MethodSummary[];
  accuracy: number;
}

/** The names of the presets. */
export function presets(): string[] {
  return (wasm.presets() as Preset[]).map(({ name }) => name);
}

/** A ready-made scenario, such as `orbit` or `lasso`. */
export function preset(name: string): Scenario {
  return JSON.parse(call(() => wasm.preset(String(name))));
}

/** The longest result that can be parsed from one string. */
const LONGEST_RESULT = 500e6;

/** Runs a scenario. With `summary`, leaves out every per-sample array, and runs in constant memory. */
export function run(scenario: Scenario, options: { summary: true }): Summary;
export function run(scenario: Scenario, options?: { summary?: false }): Result;
export function run(scenario: Scenario, options?: { summary?: boolean }): Result | Summary;
export function run(scenario: Scenario, options: { summary?: boolean } = {}): Result | Summary {
  const pieces = collect((sink) => wasm.run(toJson(scenario), options.summary === true, false, sink));
  if (pieces.reduce((total, { length }) => total + length, 0) > LONGEST_RESULT) {
    throw new ForetrackError("steps", "the result is too large for JavaScript. Ask for the summary, or lower steps");
  }
  const decoder = new TextDecoder();
  return JSON.parse(pieces.map((piece) => decoder.decode(piece, { stream: true })).join(""));
}
