/** Foretrack's JavaScript API. It runs the same WebAssembly as the page. */
import type { LiveTracker } from "#wasm";
import { call, collect, ForetrackError, toJson } from "./boundary.js";
import { wasm } from "./module.js";
import type { Formula, Graph, LeastSquares, Method, MethodSummary, Preset, Scenario } from "./types.js";

export type {
  Constraint,
  Method,
  MethodSummary,
  Predictor,
  Problem,
  Regularizer,
  Scenario,
  Signal,
  Solver,
  Theory,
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
}

/** Arrays have `steps + 1` entries, except that `delivered` has `steps`. */
export interface Result {
  t: number[];
  optimum: number[][];
  methods: MethodResult[];
}

export interface Summary {
  methods: MethodSummary[];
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
  const text = Buffer.concat(collect((sink) => wasm.run(toJson(scenario), options.summary === true, false, sink)));
  if (text.length > LONGEST_RESULT) {
    throw new ForetrackError("steps", "the result is too large for JavaScript. Ask for the summary, or lower steps");
  }
  return JSON.parse(text.toString());
}

/** A problem as in a scenario, without its signal. */
export type LiveProblem =
  | ({ kind: "least-squares" } & Omit<LeastSquares, "signal">)
  | ({ kind: "graph" } & Omit<Graph, "signal">)
  | ({ kind: "formula" } & Formula);

export interface TrackerSetup {
  problem: LiveProblem;
  method: Method;
  /** The first sample: d for least squares, `[t]` for a formula, and a whole window of rows for a graph. */
  first: ArrayLike<number> | ArrayLike<number>[];
  x0?: ArrayLike<number>;
}

/** Follows an optimum as live samples arrive: `predict()` while waiting for one, then `correct(sample)`. */
export class Tracker {
  readonly #inner: LiveTracker;

  constructor(setup: TrackerSetup) {
    this.#inner = call(() => new wasm.LiveTracker(toJson(setup)));
  }

  /** Takes the prediction steps, and returns the estimate of the next optimum. */
  predict(): number[] {
    return Array.from(this.#inner.predict());
  }

  /** Takes the correction steps, and returns the new iterate. A refused sample changes nothing. */
  correct(sample: ArrayLike<number>): number[] {
    const numbers = Float64Array.from(sample ?? [], (value) => (typeof value === "number" ? value : Number.NaN));
    return Array.from(call(() => this.#inner.correct(numbers)));
  }

  /** The current iterate. */
  get x(): number[] {
    return Array.from(this.#inner.x());
  }

  /** The evaluations made so far. */
  get counts(): { gradients: number; proxes: number } {
    const [gradients = 0, proxes = 0] = this.#inner.counts();
    return { gradients, proxes };
  }
}
