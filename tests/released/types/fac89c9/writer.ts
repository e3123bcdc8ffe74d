/**
 * Gives every input of release fac89c9, in every form that it accepts. It is compiled, and never run.
 * A value whose type is a union stands for all of its forms. Each object is written twice, with its required fields
 * alone and with all of them, so that no field can be removed or become required.
 */
import {
  type Constraint,
  ForetrackError,
  type HeatOptions,
  type LiveProblem,
  type Measure,
  type Method,
  type Part,
  type Places,
  type Predictor,
  type Problem,
  preset,
  presets,
  type Range,
  type ReadOptions,
  type Regularizer,
  readTable,
  run,
  type Scenario,
  type Signal,
  type Solver,
  type SweepOptions,
  sweep,
  type TableSource,
  Tracker,
  type TrackerSetup,
  type TuneOptions,
  tune,
} from "foretrack";

/** Any value of type T. */
declare function some<T>(): T;

const n = some<number>();
const text = some<string>();
const flag = some<boolean>();
const list = some<number[]>();
const texts = some<string[]>();
const matrix = some<number[][]>();
const numbers = some<number | number[]>();
const arrayLike = some<ArrayLike<number>>();
const pairs = some<[number, number][]>();
const path = some<"lissajous" | "circle" | "square">();
const measure = some<"sample" | "ready">() satisfies Measure;
const noise = some<{ std: number } | { std: number; seed: number }>();

const signals = [
  { kind: "sinusoid", amplitude: numbers, omega: numbers, phase: numbers },
  { kind: "sinusoid", amplitude: numbers, omega: numbers, phase: numbers, offset: numbers, noise },
  { kind: "samples", rows: matrix },
  {
    kind: "samples",
    rows: matrix,
    columns: texts,
    coordinates: matrix,
    noise,
    time: { name: text, unit: some<"number" | "clock" | "date">(), marks: matrix },
  },
  { kind: "field", nodes: n },
  { kind: "field", nodes: n, noise },
  { kind: "field", nodes: n, noise: { std: n, seed: n } },
  { kind: "dataset", name: "unemployment" },
  { kind: "dataset", name: "unemployment", noise },
] satisfies Signal[];
const signal = signals[n];
const movable = flag ? numbers : signal;
const side = flag ? some<number | (number | null)[] | null>() : signal;

const regularizers = [
  { kind: "none" },
  { kind: "l1", weight: numbers },
  { kind: "elastic-net", l1: n, l2: n },
  { kind: "group-l1", weight: n, groups: matrix },
  { kind: "box" },
  { kind: "box", lower: side, upper: side },
  { kind: "ball", center: movable, radius: n },
  { kind: "l1-ball", radius: n },
  { kind: "l1-ball", center: numbers, radius: n },
  { kind: "halfspace", a: numbers, b: movable },
  { kind: "nonnegative" },
  { kind: "affine", A: matrix, b: numbers },
  { kind: "polytope", A: matrix, b: numbers },
] satisfies Regularizer[];
const regularizer = regularizers[n];

const constraints = [
  { A: matrix, c: movable },
  { A: matrix, B: matrix, c: movable },
] satisfies Constraint[];
const constraint = constraints[n];

const parameters = some<Record<string, number>>();
const error = some<"optimum" | "truth" | "coordinator">();
const topology = some<"ring" | "star" | "complete" | "geometric">();
const problems = [
  { kind: "least-squares", signal },
  { kind: "least-squares", signal, D: matrix, ridge: n, softplus: n, regularizer, constraint },
  { kind: "graph", signal, window: n, lambda1: n, lambda2: n },
  { kind: "formula", cost: text, dimension: n },
  { kind: "formula", cost: text, dimension: n, parameters, regularizer, constraint },
  { kind: "regression", agents: n, points: n, features: n, weight: n, omega: n, variance: n, seed: n, error },
  {
    kind: "regression",
    agents: n,
    points: n,
    features: n,
    weight: n,
    omega: n,
    variance: n,
    seed: n,
    error,
    spectrum: [n, n],
  },
  { kind: "robots", followers: n, path, amplitude: n, period: n, lambda: n },
  { kind: "robots", followers: n, path, amplitude: n, period: n, lambda: n, noise },
  { kind: "mpc", horizon: n, weight: n, limit: n },
  { kind: "mpc", horizon: n, weight: n, limit: n, path, period: n, reference: signal, gusts: noise },
  { kind: "dispatch", demand: signal, generators: [{ quadratic: n, linear: n, max: n }] },
  { kind: "dispatch", demand: signal, generators: [{ name: text, quadratic: n, linear: n, min: n, max: n }] },
  { kind: "network" },
  { kind: "network", agents: [{ signal }, { D: matrix, signal }], edges: pairs, cut: pairs, loss: n, seed: n },
  { kind: "network", sensors: { count: n, topology } },
  { kind: "network", sensors: { count: n, topology, path, period: n, noise: n, bias: n } },
] satisfies Problem[];
const problem = problems[n];

const predictorKind = some<
  | "none"
  | "one-step-back"
  | "extrapolation"
  | "taylor"
  | "taylor-fd"
  | "zead"
  | "solution"
  | "adaptive"
  | "weights"
  | "shift"
>();
const predictors = [
  { kind: predictorKind },
  { kind: predictorKind, order: n, zeta: n, memory: n, forgetting: n, weights: list },
] satisfies Predictor[];
const predictor = predictors[n];

const solverKind = some<
  | "gradient"
  | "fbs"
  | "ppa"
  | "prs"
  | "dual-ascent"
  | "multipliers"
  | "dual-fbs"
  | "admm"
  | "accelerated"
  | "newton"
  | "active-set"
  | "dgd"
  | "gradient-tracking"
  | "edge-admm"
>();
const solvers = [{ kind: solverKind }, { kind: solverKind, step: n, relaxation: n, carry: flag }] satisfies Solver[];
const solver = solvers[n];

const methods = [
  { predictor, nc: n, solver },
  { label: text, predictor, np: n, nc: n, solver, style: n, equalWork: flag },
] satisfies Method[];
const method = methods[n];

const scenarios = [
  { version: n, problem, ts: n, steps: n, methods },
  { version: n, title: text, problem, ts: n, steps: n, x0: list, methods, stepTime: n },
] satisfies Scenario[];
const scenario = scenarios[n];

presets();
run(scenario);
run(scenario, {});
run(scenario, { summary: true });
run(scenario, { summary: false });
run(scenario, { summary: flag });

// What the package returns can be changed, and given back.
const changed = preset(text);
changed.ts = n;
changed.problem = problem;
changed.methods.push(method);
changed.methods[n].np = n;
run(changed);
run({ ...changed, steps: n });

const ranges = [{ parameter: text }, { parameter: text, from: n, to: n, count: n, values: list }] satisfies Range[];
const range = flag ? text : ranges[n];
const sweeps = [{}, { x: range, measure }] satisfies SweepOptions[];
const heats = [{ y: range }, { x: range, y: range, method: n, measure }] satisfies HeatOptions[];
const tunes = [{ budget: n }, { budget: n, maxNc: n, method: n, measure }] satisfies TuneOptions[];
sweep(scenario);
sweep(scenario, sweeps[n]);
sweep(scenario, heats[n]);
tune(scenario, tunes[n]);
sweep(changed, some<SweepOptions>());
sweep(changed, some<HeatOptions>());
tune(changed, some<TuneOptions>());

const arrayBuffer = some<() => Promise<ArrayBuffer>>();
const sources = [
  text,
  some<Uint8Array>(),
  some<ArrayBuffer>(),
  some<Blob>(),
  some<File>(),
  { size: n, arrayBuffer },
  { name: text, size: n, arrayBuffer },
] satisfies TableSource[];
const readOptions = [
  {},
  {
    columns: texts,
    missing: texts,
    standardise: some<"global" | "columns">(),
    delimiter: some<"tab" | "semicolon" | "pipe" | "comma" | "space">(),
    decimal: some<"point" | "comma">(),
    dates: some<"day-first" | "month-first" | "year-first">(),
    header: n,
    time: text,
    order: some<"file" | "reversed" | "time">(),
    shape: some<"rows" | "long" | "across">(),
    resample: flag,
    encoding: text,
    sheet: text,
  },
] satisfies ReadOptions[];
readTable(sources[n]);
readTable(sources, some<ReadOptions>());
readTable(sources, readOptions[n]).then(
  ({ rows, columns, coordinates }): Signal => ({ kind: "samples", rows, columns, coordinates }),
);

const liveProblems = [
  { kind: "least-squares" },
  { kind: "least-squares", D: matrix, ridge: n, softplus: n, regularizer, constraint },
  { kind: "graph", window: n, lambda1: n, lambda2: n },
  { kind: "formula", cost: text, dimension: n },
  { kind: "formula", cost: text, dimension: n, parameters, regularizer, constraint },
] satisfies LiveProblem[];
const first = some<ArrayLike<number> | ArrayLike<number>[]>();
const moving = some<("c" | "center" | "lower" | "upper" | "b")[]>() satisfies Part[];
const setups = [
  { problem: liveProblems[n], method, first },
  { problem: liveProblems[n], method, first, x0: arrayLike, moving },
] satisfies TrackerSetup[];
const place = some<ArrayLike<number> | number>();
const places = [{}, { c: place, center: place, lower: place, upper: place, b: place }] satisfies Places[];

const tracker = new Tracker(setups[n]);
tracker.predict();
tracker.correct(arrayLike);
tracker.correct(arrayLike, places[n]);
tracker.correct(arrayLike, some<Places>());

new ForetrackError(text, text);
new ForetrackError(text, text, some<readonly [number, number]>());
