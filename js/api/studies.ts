/** Sweeps, heat maps and the tuner. They run on the calling thread, and report what `foretrack sweep` prints. */
import { call, ForetrackError, toJson } from "./boundary.js";
import { wasm } from "./module.js";
import { parseRange } from "./range.js";
import { planStudy, runJobs } from "./study-jobs.js";
import type {
  HeatReport,
  Measure,
  Metric,
  Range,
  Report,
  Request,
  RivalReport,
  Scenario,
  SeedsReport,
  SweepReport,
  TuneReport,
} from "./types.js";
import { usualMethod } from "./usual-method.js";

export interface SweepOptions {
  /** What varies: a range, or its text as on the command line, such as `"ts=0.01:1:9"`. By default `"ts"`. */
  x?: Range | string;
  /** When errors are taken. By default `"sample"`. */
  measure?: Measure;
  /** As on the page: each run has the processor that it would have alone. By default all share one. */
  ownProcessor?: boolean;
  /** What is measured in place of the error, at the sample. */
  metric?: Metric;
  /** How many times each run is made, with every seed raised by 0, 1, … Each point is then their mean. */
  seeds?: number;
}

export interface SeedsOptions {
  /** How many times the scenario is run, with every seed raised by 0, 1, … */
  seeds: number;
  measure?: Measure;
  metric?: Metric;
}

export interface HeatOptions extends SweepOptions {
  y: Range | string;
  /** The index of the one method that is varied. By default the last that extrapolates. */
  method?: number;
}

export interface TuneOptions {
  /** The most that Np + Nc may be. */
  budget: number;
  /** By default the budget. */
  maxNc?: number;
  /** The method whose solver is used. By default the last that extrapolates. */
  method?: number;
  measure?: Measure;
}

export interface RivalOptions {
  /** The method whose solver is used. By default the last that extrapolates. */
  method?: number;
  /** By default `"ready"`. */
  measure?: Measure;
}

function complete(scenario: Scenario, request: (usual: number) => object): Report {
  // A scenario is checked before its methods are looked at.
  const text = call(() => wasm.unpack(toJson(scenario)));
  const study = planStudy(text, request(usualMethod(scenario)) as Request);
  try {
    Array.from(runJobs(study));
    return study.report();
  } finally {
    study.free();
  }
}

function range(field: string, given: Range | string): Range {
  return typeof given === "string" ? parseRange(field, given) : given;
}

/** Every method's asymptotic error against one parameter or, with `y`, one method's against two. */
export function sweep(scenario: Scenario, options: HeatOptions): HeatReport;
export function sweep(scenario: Scenario, options?: SweepOptions): SweepReport;
export function sweep(scenario: Scenario, options: Partial<HeatOptions> = {}): HeatReport | SweepReport {
  if (typeof options !== "object" || options === null)
    throw new ForetrackError("options", 'must be an object such as { x: "ts" }');
  const { x = "ts", y, method } = options;
  return complete(scenario, (usual) => ({
    ...options,
    x: range("x", x),
    ...(y === undefined ? { kind: "sweep" } : { kind: "heat", y: range("y", y), method: method ?? usual }),
  })) as HeatReport | SweepReport;
}

/** Each method's error at each sample: its mean over seeds, and the 10% and 90% quantiles. */
export function overSeeds(scenario: Scenario, options: SeedsOptions): SeedsReport {
  return complete(scenario, () => ({ ...options, kind: "seeds" })) as SeedsReport;
}

/** The best I, Np, Nc, lead and span within a budget of solver steps for each sample. */
export function tune(scenario: Scenario, options: TuneOptions): TuneReport {
  const { budget, maxNc = budget, method } = options ?? {};
  return complete(scenario, (usual) => ({ ...options, kind: "tune", maxNc, method: method ?? usual })) as TuneReport;
}

/** The best method on the scenario's processor that does not extrapolate the cost. */
export function bestRival(scenario: Scenario, options: RivalOptions = {}): RivalReport {
  const { method, measure = "ready" } = options ?? {};
  return complete(scenario, (usual) => ({
    ...options,
    kind: "rival",
    measure,
    method: method ?? usual,
  })) as RivalReport;
}
