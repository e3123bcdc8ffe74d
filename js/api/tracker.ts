/** The streaming tracker. */
/// <reference lib="esnext.disposable" preserve="true" />
import type { LiveTracker } from "#wasm";
import { call, ForetrackError, toJson } from "./boundary.js";
import { memory, wasm } from "./module.js";
import type { Formula, Graph, LeastSquares, Method, Part, Quadratic } from "./types.js";

/** A problem as in a scenario, without its signal. */
export type LiveProblem =
  | ({ kind: "least-squares" } & Omit<LeastSquares, "signal">)
  | ({ kind: "graph" } & Omit<Graph, "signal">)
  | ({ kind: "quadratic" } & Quadratic)
  | ({ kind: "formula" } & Formula);

export interface TrackerSetup {
  problem: LiveProblem;
  method: Method;
  /** The first sample: d for least squares, q for a quadratic program, `[t]` for a formula, and a whole window of rows for a graph. */
  first: ArrayLike<number> | ArrayLike<number>[];
  x0?: ArrayLike<number>;
  /** The parts of the constraint or the set that move. They start from their values in the problem. */
  moving?: Part[];
  /** For a method with a `lead`: the delay from a sample to its answer, over the sampling time. */
  ahead?: number;
}

/** Where each part that moves is at one sample. One number stands for all of its values. An infinite bound is none. */
export type Places = Partial<Record<Part, ArrayLike<number> | number>>;

/**
 * How a correction ended: its steps were taken; `active-set` or `newton` reached the optimum, or ran out of steps
 * first; or x is not finite.
 */
export type TrackerStatus = "stepped" | "optimal" | "capped" | "diverged";

const NOWHERE: Places = {};
const NO_VIEWS = { sample: new Float64Array(), x: new Float64Array() };

/** Writes so many values from `at` on, and returns where they end. What is no number becomes NaN, and a null `absent`. */
function copy(values: ArrayLike<number>, to: Float64Array, at: number, count: number, absent = Number.NaN): number {
  if (values instanceof Float64Array && values.length === count) to.set(values, at);
  else
    for (let i = 0; i < count; i++) {
      const value = values[i];
      to[at + i] = typeof value === "number" ? value : value === null ? absent : Number.NaN;
    }
  return at + count;
}

/** An infinite side of a quadratic program is no bound, which its format writes as null. */
function withoutInfinities(problem: LiveProblem): object {
  if (problem?.kind !== "quadratic") return problem;
  const side = (value: unknown): unknown => {
    if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as number[], side);
    return typeof value === "number" && Math.abs(value) === Number.POSITIVE_INFINITY ? null : value;
  };
  const { l, u, lower, upper } = problem;
  return { ...problem, l: side(l), u: side(u), lower: side(lower), upper: side(upper) };
}

/** Follows an optimum as live samples arrive: `predict()` while waiting for one, then `correct(sample)`. */
export class Tracker {
  /** Undefined once it has been freed. */
  #held: LiveTracker | undefined;
  readonly #moving: [Part, number][];
  readonly #parts: string[];
  /** The numbers in a sample, before those of the parts that move. */
  readonly #width: number;
  /** The next sample and the iterate, in the module's memory. They are empty once that has grown. */
  #views = NO_VIEWS;

  constructor(setup: TrackerSetup) {
    this.#held = call(() => new wasm.LiveTracker(toJson({ ...setup, problem: withoutInfinities(setup?.problem) })));
    this.#moving = this.#inner.moving();
    this.#parts = this.#moving.map(([part]) => part);
    this.#width = this.#moving.reduce((rest, [, length]) => rest - length, this.#shared().sample.length);
  }

  get #inner(): LiveTracker {
    if (!this.#held) throw new ForetrackError("tracker", "has been freed. Make a new one");
    return this.#held;
  }

  /** Writes the next sample into the module's memory, and returns its length. */
  #write(sample: ArrayLike<number>, places: Places): number {
    const list = sample instanceof Float64Array || Array.isArray(sample) ? sample : Array.from(sample ?? []);
    const inbox = this.#shared().sample;
    let at = copy(list, inbox, 0, this.#width);
    // `samples.forEach(correct)` passes an index here.
    for (const key in typeof places === "object" ? places : NOWHERE)
      if (!this.#parts.includes(key)) throw new ForetrackError(key, "does not move. Name it in the tracker's moving");
    for (const [part, length] of this.#moving) {
      const given = places?.[part];
      if (typeof given === "number") inbox.fill(given, at, at + length);
      else if (given?.length === length) copy(given, inbox, at, length, Number.POSITIVE_INFINITY);
      else
        throw new ForetrackError(
          part,
          `moves, so each sample needs its ${length === 1 ? "value" : `${length} values`}`,
        );
      at += length;
    }
    return list.length;
  }

  #shared(): { sample: Float64Array; x: Float64Array } {
    if (this.#views.x.length === 0) {
      const [sample, width, x, n] = this.#inner.places();
      this.#views = {
        sample: new Float64Array(memory.buffer, sample, width),
        x: new Float64Array(memory.buffer, x, n),
      };
    }
    return this.#views;
  }

  /**
   * Takes the prediction steps, and returns the estimate of the next optimum. They are on the method's own guess, or on
   * your forecast of the next sample if you give one.
   */
  predict(forecast: ArrayLike<number>, places?: Places): number[];
  predict(): number[];
  predict(forecast?: ArrayLike<number>, places: Places = NOWHERE): number[] {
    // As a timer's or an event's handler it is passed things that are no forecast.
    if (typeof forecast?.length === "number") {
      const length = this.#write(forecast, places);
      call(() => this.#inner.predictWith(length));
    } else this.#inner.predict();
    return this.x;
  }

  /** Takes the correction steps, and returns the answer. A refused sample changes nothing. */
  correct(sample: ArrayLike<number>, places: Places = NOWHERE): number[] {
    const length = this.#write(sample, places);
    call(() => this.#inner.correct(length));
    return this.x;
  }

  /** Starts again, and keeps the factorisations. Without `x0` it starts where it first did. */
  reset(first: TrackerSetup["first"], x0?: ArrayLike<number>): void {
    const inner = this.#inner;
    call(() => inner.reset(toJson({ first, x0 })));
    this.#views = NO_VIEWS;
  }

  /** Gives its memory back at once, without waiting for the garbage collector. It cannot be used afterwards. */
  free(): void {
    this.#held?.free();
    this.#held = undefined;
    this.#views = NO_VIEWS;
  }

  /** The same, for `using`. */
  // beyond-baseline: only `using` calls it, and a host without the symbol has no `using`
  [Symbol.dispose](): void {
    this.free();
  }

  /** How the last correction ended. */
  get status(): TrackerStatus {
    return this.#inner.status();
  }

  /** What `predict` or `correct` last returned. */
  get x(): number[] {
    const { x } = this.#shared();
    // Array.from would iterate, which takes ten times as long.
    const copy = new Array<number>(x.length);
    for (let i = 0; i < x.length; i++) copy[i] = x[i] as number;
    return copy;
  }

  /** The multiplier of the constraint. A quadratic program has one for each row of A, and then for each bounded x. */
  get w(): number[] {
    return Array.from(this.#inner.w());
  }

  /** The y of `Ax + By = c`, from the last step. Empty without B. */
  get y(): number[] {
    return Array.from(this.#inner.y());
  }

  /** The evaluations made so far. */
  get counts(): { gradients: number; proxes: number } {
    const [gradients = 0, proxes = 0] = this.#inner.counts();
    return { gradients, proxes };
  }
}
