// Generated from the Rust types. To update: UPDATE_TYPES=1 cargo test --features web --lib types

export type Affine = { A: Matrix, b: Numbers<number>, };

/**
 * What errors are measured to.
 */
export type Against = "samples" | "truth";

export type Agent = { D?: Matrix, signal: Signal, };

/**
 * What an animation shows.
 */
export type Animation = "scene" | "with-error";

export type Axis = { parameter: string, title: string, log: boolean, values: Array<number>, };

export type Ball = { center: Movable<number>, radius: number, };

export type Bounds = { lower?: Movable<number | null> | null, upper?: Movable<number | null> | null, };

/**
 * A view of the plane with equal scales: the pixel of the origin, and pixels to a unit.
 */
export type Camera = { origin: [number, number], zoom: number, };

export type Candidate = {
/**
 * 0 for correction only.
 */
order: number, np: number, nc: number,
/**
 * Null if it diverged, or is still being computed.
 */
asymptotic: number | null, cell: number, lead?: Lead, span?: number, };

/**
 * Why a slope is below the method's order.
 */
export type Cause = "delay" | "noise" | "too-few-steps" | "coarse-sampling";

export type Choice<K> = { kind: K, name: string, help: string, };

export type Comparison = {
/**
 * Null while it is being computed.
 */
ours: number | null, paper: number,
/**
 * Ours over the paper's, where the two are comparable.
 */
ratio: number | null, cell: number, };

export type ComparisonTable = { title: string, note: string,
/**
 * The heading of each column's group, and its own.
 */
columns: Array<[string, string]>, rows: Array<[string, Array<Comparison>]>,
/**
 * False where the paper omits parameters or data, so that only the ordering can be compared.
 */
comparable: boolean, };

export type Constraint = { A: Matrix, B?: Matrix, c: Movable<number>, };

/**
 * A method that the search tried.
 */
export type Contender = { label: string, method: Method, asymptotic: number, cell: number, };

/**
 * A parameter, with its value and range in one scenario.
 */
export type Control = { key: string, name: string, symbol: string,
/**
 * Its name and its symbol, as plain text.
 */
title: string,
/**
 * Whether it is a free letter of a typed cost.
 */
letter: boolean, help: string, spacing: Spacing, min: number, max: number, value: number,
/**
 * Labelled points on the slider.
 */
marks: Array<[string, number]>,
/**
 * If it picks among a few things: the name of each, from 0.
 */
choices: Array<string>, };

export type Curve = { label: string, style: number,
/**
 * Of one line through log error against log Ts, over the points marked in `fitted`.
 */
slope: number | null,
/**
 * The same points, with a line for each straight stretch.
 */
regimes: Array<Regime>, asymptotic: Array<number | null>, bound: Array<number | null>,
/**
 * "ok", "diverged", "overruns", "failed", "inapplicable" if the method cannot take the value, or null while it
 * is being computed.
 */
status: Array<string | null>,
/**
 * False for the points on the rounding floor.
 */
fitted: Array<boolean>, cells: Array<number>,
/**
 * With seeds: the mean of the runs' `asymptotic`, and its 10% and 90% quantiles.
 */
mean?: Array<number | null>, low?: Array<number | null>, high?: Array<number | null>, };

export type Dataset = "unemployment";

/**
 * What comes first in a date.
 */
export type DateOrder = "day-first" | "month-first" | "year-first";

export type Decimal = "point" | "comma";

export type Delimiter = "tab" | "semicolon" | "pipe" | "comma" | "space";

export type Description = {
/**
 * Whether it has a multiplier that needs a panel.
 */
dual: boolean,
/**
 * The rows of data, where they are recorded and so do not depend on Ts.
 */
recordedRows: number | null,
/**
 * One line for the cost, and one for its conditions if it has any.
 */
tex: Array<string>,
/**
 * The problem's own symbols: the key, the TeX and the meaning of each.
 */
symbols: Array<[string, string, string]>,
/**
 * Where the data is from, or which assumption fails.
 */
notice: string | null, labels: Array<string>,
/**
 * The seconds that one solver step takes.
 */
stepTime: number, methodWork: Array<MethodWork>,
/**
 * The methods that the main sliders for Np and for Nc change.
 */
shared: [Array<number>, Array<number>], controls: Array<Control>, menus: Array<Menu>,
/**
 * The regularizer and every kind with its name, if the problem takes one.
 */
regularizer: [RegularizerKind, Array<[RegularizerKind, string]>] | null, methodControls: Array<Array<Control>>,
/**
 * One step of each method's solver, in TeX with `\cost` and `\step` to be filled in.
 */
rules: Array<string>,
/**
 * Only those that fit the problem.
 */
solvers: Array<Choice<SolverKind>>, predictors: Array<Choice<PredictorKind>>,
/**
 * Each method's program, or else the one that takes the same steps, if there is one.
 */
programs: Array<Program | null>,
/**
 * What the problem is, if it cannot have a program.
 */
refusesPrograms: string | null,
/**
 * Why it has no gap, regret or residual, if it has none.
 */
lacksMetrics: string | null, };

export type Dispatch = { generators: Array<Generator>,
/**
 * Its components add up.
 */
demand: Signal, };

/**
 * What the page needs to make a picture interactive, in its pixels.
 */
export type Drawn = {
/**
 * The plotting area.
 */
frame: Rect | null, camera: Camera | null, handles: Array<[Handle, [number, number]]>, targets: Array<Target>, links: Array<Link>, };

/**
 * Theorem 2's extra constants and radii.
 */
export type DualTheory = { mu: number, L: number, normA: number, boundW: number | null, boundBy: number | null, };

export type Edit = { "kind": "set", key: string, value: number, method: number | null, } | { "kind": "choose", menu: string, option: string, } | { "kind": "regularizer", name: RegularizerKind, } | { "kind": "rival", method: number, } | { "kind": "cost", text: string, } | { "kind": "program", method: number, texts: [string, string, string],
/**
 * Those that parameters last had, for a name that comes back into the texts.
 */
values: { [key in string]: number }, } | { "kind": "example", method: number, name: string, } | { "kind": "measure", metric: Metric, } | { "kind": "signal", components: Array<string>, } | { "kind": "matrices" } & Pasted | { "kind": "drag", handle: Handle, to: [number, number], } | { "kind": "cut", agents: [number, number], } | { "kind": "steer", points: Array<[number, number]>, restart: boolean, period: number, };

export type ElasticNet = { l1: number, l2: number, };

export type ErrorTarget = "optimum" | "truth" | "coordinator";

export type Example = { name: string,
/**
 * Where the method is from.
 */
source: string, preset: string, };

export type Formula = { cost: string, dimension: number,
/**
 * The value of each free letter in the cost.
 */
parameters?: Record<string, number>, regularizer?: Regularizer, constraint?: Constraint, };

export type Generator = { name?: string, quadratic: number, linear: number, min?: number, max: number, };

/**
 * What a change leaves behind as pale curves.
 */
export type GhostPolicy = "nothing" | "replaced" | "same";

export type Graph = { signal: Signal, window: number, lambda1: number, lambda2: number, };

export type GroupL1 = { weight: number, groups: Array<Array<number>>, };

export type Halfspace = { a: Numbers<number>, b: Movable<number>, };

/**
 * A point of a scene that can be dragged.
 */
export type Handle = "start" | "place" | "size";

/**
 * Each grid has a row for each value of y.
 */
export type HeatReport = { method: string, measure: Measure,
/**
 * What `asymptotic` is of, if not the error.
 */
metric?: Metric,
/**
 * How many runs each value is the mean of.
 */
seeds?: number, stepTime: number, x: Axis, y: Axis, asymptotic: Array<Array<number | null>>, status: Array<Array<string | null>>, cells: Array<Array<number>>, };

/**
 * The way from x_k to x_{k+1}.
 */
export type Inside = { k: number, weights: Array<number>,
/**
 * The minimiser of the predicted cost. Null if there is no such cost, or it has no minimum.
 */
predicted: Array<number> | null,
/**
 * x*_{k+1}
 */
optimum: Array<number>,
/**
 * From the predicted minimiser to that of the cost which the correction steps are on.
 */
miss: number | null,
/**
 * The delay in samples, for a method with a lead, and the weights of its `lead` stage.
 */
ahead: number, leadWeights: Array<number>,
/**
 * With a lead on the cost, the minimiser of the extrapolated one. Null if it has no minimum.
 */
extrapolated: Array<number> | null,
/**
 * Whether extrapolated iterates are projected on a set.
 */
projects: boolean,
/**
 * Whether errors are to a true optimum that differs from the noisy one.
 */
noisy: boolean,
/**
 * What the answer is for, if that is not `optimum`: the true optimum or, with a lead, the optimum when ready.
 * Null too if that moment is beyond the run, or the method overruns.
 */
goal: Array<number> | null,
/**
 * From the answer to that.
 */
error: number | null, stages: Array<Stage>, };

/**
 * What the user can overrule. With several files, it is of the first.
 */
export type Interpretation = {
/**
 * The line of the names, or 0.
 */
header: number,
/**
 * Every column that could be the time.
 */
names: Array<string>,
/**
 * Whether the steps of time are uneven, before any resampling.
 */
uneven: boolean, };

export type Job = { group: number,
/**
 * Whether it takes the group's optimum from a separate solve.
 */
shared: boolean,
/**
 * Its fraction of the batch's work.
 */
share: number, };

export type L1 = { weight: Numbers<number>, };

export type L1Ball = { center?: Numbers<number>, radius: number, };

/**
 * What a method extrapolates, to aim at the moment when its answer is ready.
 */
export type Lead = "answer" | "cost";

/**
 * What our bound for a lead on the cost adds.
 */
export type LeadTheory = {
/**
 * s: the delay over Ts.
 */
ahead: number,
/**
 * `ξ(Nc)·δc`. The prediction term is then `ξ(Np)·δp`.
 */
correctionTerm: number,
/**
 * The bound when ready and against the truth, less rounding. `bound` is that plus the optimum's move in the delay.
 */
radius: number, };

export type LeaderPath = "lissajous" | "circle" | "square";

export type LeastSquares = { D?: Matrix, signal: Signal,
/**
 * What is added to D, row by row.
 */
drift?: Signal, ridge?: number, softplus?: number, regularizer?: Regularizer, constraint?: Constraint, };

/**
 * A link between two agents, which can be cut and restored.
 */
export type Link = { agents: [number, number], ends: [[number, number], [number, number]], cut: boolean, };

/**
 * Rows of numbers, as they were given: their lengths are checked where they are used.
 */
export type Matrix = Array<Array<number>>;

/**
 * The moment at which an error is taken.
 */
export type Measure = "sample" | "ready";

export type Menu = { key: string, name: string,
/**
 * The key and the name of each.
 */
options: Array<[string, string]>, chosen: string, };

/**
 * One way to track the optimum. Its settings are checked when it is used.
 *
 * It dereferences to the [`foretrack_core::Method`] that a tracker takes.
 */
export type Method = { label?: string, predictor: Predictor, np?: number, nc: number, solver: Solver,
/**
 * What it extrapolates, to aim at the moment when its answer is ready.
 */
lead?: Lead,
/**
 * Which of the sixteen pairs of a colour and a marker it is drawn with. By default its place in the list.
 */
style?: number,
/**
 * Marks a method that is there to take as many steps as another. The page and sweeps keep it so.
 */
equalWork?: boolean,
/**
 * Takes the steps in place of the predictor and the solver, whose settings become its inputs.
 */
program?: Program, };

/**
 * How one method did.
 */
export type MethodSummary = { label: string, status: Status,
/**
 * The sample at which it was found to have diverged.
 */
divergedAt: number | null,
/**
 * The largest error over the second half of the run.
 */
asymptotic: number | null,
/**
 * The mean error over the second half of the run.
 */
mean: number | null, bound: number | null,
/**
 * Evaluations over the whole run.
 */
gradients: number, proxes: number, theory: Theory,
/**
 * Seconds from a sample's arrival until the answer to it is ready.
 */
delay: number,
/**
 * The largest error when the answer is ready, over the second half of the run. Null if the method
 * diverged, or its steps take longer than Ts.
 */
deliveredAsymptotic: number | null,
/**
 * The bound when ready: `bound`, widened by how far the optimum can move during the delay, or ours for a lead.
 */
deliveredBound: number | null,
/**
 * A step that is risky whatever happened in this run, or a correction that ran out of steps.
 */
warning: string | null,
/**
 * In `mpc`: the vehicle's mean distance to the reference, over the second half of the run.
 */
meanDistance?: number,
/**
 * Of the scenario's `measures`.
 */
measures?: MetricSummary, };

/**
 * How a method spends its time.
 */
export type MethodWork = {
/**
 * The prediction steps really taken.
 */
np: number, nc: number,
/**
 * Whether its steps take no longer than Ts.
 */
fits: boolean,
/**
 * Its equal-work rival, if that is in the race.
 */
rival: number | null,
/**
 * Whether any of its steps are on a cost that no sample gave.
 */
extrapolatesCost: boolean, };

/**
 * F is the cost of the sample with its penalty, a set counting as zero.
 */
export type Metric = "gap" | "regret" | "residual";

/**
 * The largest gap and residual over the second half of a run, and the regret at its end. Null if the method diverged.
 */
export type MetricSummary = { gap?: number | null, regret?: number | null, residual?: number | null, };

export type Movable<T = number> = Numbers<T> | Signal;

export type Mpc = { horizon: number,
/**
 * Of the input.
 */
weight: number,
/**
 * Of the thrust on each axis.
 */
limit: number, path?: LeaderPath, period?: number,
/**
 * In place of the path: a point for each sample, which is not known ahead.
 */
reference?: Signal,
/**
 * An acceleration that no plan knows of.
 */
gusts?: Noise, };

export type Network = { agents?: Array<Agent>, edges?: Array<[number, number]>,
/**
 * The short form, in place of `agents` and `edges`.
 */
sensors?: Sensors,
/**
 * Links that are taken out.
 */
cut?: Array<[number, number]>, loss?: number, seed?: number, };

export type Noise = { std: number, seed?: number, };

export type NoiseLimit = {
/**
 * The key of the problem's noise, and the least value tried at which the choice loses.
 */
parameter: string, value: number,
/**
 * The setting that is then best of those tried. Its order is 0 for correction only.
 */
order: number, np: number, nc: number, };

export type Nonnegative = {};

/**
 * `T` is `Option<f64>` where a component may be null.
 */
export type Numbers<T = number> = number | Array<T>;

export type Panel = "scene" | "timeline" | "error" | "magnifier" | "dual" | "weights";

/**
 * A part of a constraint or a set that can move. See [`Problem::with_moving`](crate::Problem::with_moving).
 */
export type Part = "c" | "center" | "lower" | "upper" | "b" | "l" | "u";

/**
 * D, A, B and c as pasted text. Empty text means none, and a matrix that is left out stays as it is.
 */
export type Pasted = { d?: string, a?: string, b?: string, c?: string, };

export type Phase = "past" | "predicted" | "predicting" | "arrival" | "lead" | "correcting";

/**
 * The size of one stage of a plan.
 */
export type PlanStage = { variables: number,
/**
 * Of A. None by default.
 */
rows?: number, };

export type Polytope = { A: Matrix, b: Numbers<number>, };

/**
 * How the next cost is guessed from the past ones.
 */
export type Predictor = { kind: PredictorKind, order?: number,
/**
 * The costs that the polynomial is fitted to. By default as many as the order.
 */
span?: number, zeta?: number, memory?: number, forgetting?: number, weights?: Array<number>, };

export type PredictorKind = "none" | "one-step-back" | "extrapolation" | "taylor" | "taylor-fd" | "zead" | "solution" | "adaptive" | "weights" | "shift" | "auto-order" | "data";

export type Preset = { name: string, title: string, group: string,
/**
 * Of the problem alone, so that it stays true whatever the methods do.
 */
about: string, };

/**
 * The `problem` field of a scenario.
 */
export type Problem = { "kind": "least-squares" } & LeastSquares | { "kind": "graph" } & Graph | { "kind": "formula" } & Formula | { "kind": "regression" } & Regression | { "kind": "robots" } & Robots | { "kind": "mpc" } & Mpc | { "kind": "dispatch" } & Dispatch | { "kind": "network" } & Network | { "kind": "quadratic" } & Quadratic;

export type ProblemKind = "least-squares" | "graph" | "formula" | "regression" | "robots" | "mpc" | "dispatch" | "network" | "quadratic";

/**
 * Three texts in Rhai, which replace a method's predictor and solver.
 */
export type Program = {
/**
 * Run once. Its `let`s last for the run.
 */
start?: string,
/**
 * Run while waiting for each sample.
 */
predict?: string,
/**
 * Run when it arrives.
 */
correct?: string,
/**
 * Each is a constant, a slider and a key for sweeps.
 */
parameters?: { [key in string]: number }, };

export type Quadratic = { H: Matrix, q?: Movable<number>, A?: Matrix, l?: Movable<number | null> | null, u?: Movable<number | null> | null, lower?: Movable<number | null> | null, upper?: Movable<number | null> | null, stage?: PlanStage, };

/**
 * The values that a study gives one parameter: a list, or `count` of them from `from` to `to`.
 */
export type Range = { parameter: string, from?: number, to?: number, count?: number, values?: Array<number>, };

export type Rect = { left: number, top: number, right: number, bottom: number, };

export type Regime = {
/**
 * Its least and greatest Ts.
 */
from: number, to: number, slope: number, cause: Cause | null, };

export type Regression = { agents: number, points: number, features: number, weight: number, omega: number,
/**
 * Of the noise on each data point.
 */
variance: number, seed: number, error: ErrorTarget,
/**
 * The least and greatest squared singular value of each agent's own random matrix.
 */
spectrum?: [number, number], };

/**
 * The `regularizer` field of a scenario.
 */
export type Regularizer = { "kind": "none", } | { "kind": "l1" } & L1 | { "kind": "elastic-net" } & ElasticNet | { "kind": "group-l1" } & GroupL1 | { "kind": "box" } & Bounds | { "kind": "ball" } & Ball | { "kind": "l1-ball" } & L1Ball | { "kind": "halfspace" } & Halfspace | { "kind": "nonnegative" } & Nonnegative | { "kind": "affine" } & Affine | { "kind": "polytope" } & Polytope;

export type RegularizerKind = "none" | "l1" | "elastic-net" | "group-l1" | "box" | "ball" | "l1-ball" | "halfspace" | "nonnegative" | "affine" | "polytope";

export type Report = { "kind": "sweep" } & SweepReport | { "kind": "heat" } & HeatReport | { "kind": "seeds" } & SeedsReport | { "kind": "tune" } & TuneReport | { "kind": "rival" } & RivalReport | { "kind": "reproduce" } & ReproduceReport;

export type ReproduceReport = { tables: Array<ComparisonTable>, robots: SweepReport, };

export type Request = { "kind": "sweep", x: Range, measure?: Measure,
/**
 * Whether each run has the processor that its scenario would have alone, and a range passes through
 * the scenario's own value. Otherwise all share one processor.
 */
ownProcessor?: boolean,
/**
 * What is measured in place of the error.
 */
metric?: Metric,
/**
 * How many times each run is made, with every seed raised by 0, 1, …
 */
seeds?: number, } | { "kind": "heat", x: Range, y: Range, method: number, measure?: Measure,
/**
 * As for a sweep.
 */
ownProcessor?: boolean,
/**
 * What is measured in place of the error.
 */
metric?: Metric,
/**
 * How many times each run is made, with every seed raised by 0, 1, …
 */
seeds?: number, } | { "kind": "seeds", seeds: number, measure?: Measure, metric?: Metric, } | { "kind": "tune", budget: number, maxNc: number, method: number, measure?: Measure, } | { "kind": "rival", method: number, measure?: Measure, } | { "kind": "reproduce", data: boolean, seed: number, };

export type RivalReport = {
/**
 * The steps that fit in Ts.
 */
budget: number, measure: Measure, stepTime: number,
/**
 * Null if every rival diverged.
 */
best: Contender | null,
/**
 * Six methods, at the chosen one's order and each at its best Nc from 1 up: correction; the paper's prediction;
 * correction and `solution` with a lead on the answer; correction and prediction with a lead on the cost.
 */
comparison: Array<Contender | null>, };

export type Robots = { followers: number, path: LeaderPath, amplitude: number, period: number, lambda: number, noise?: Noise, };

export type RowOrder = "file" | "reversed" | "time";

export type Scenario = { version: number, title?: string, problem: Problem, ts: number, steps: number, x0?: Array<number>, methods: Array<Method>,
/**
 * The seconds that one solver step takes.
 */
stepTime?: number, against?: Against,
/**
 * What is measured of each answer, beside its error.
 */
measures?: Array<Metric>, };

export type SeedsCurve = { label: string, style: number,
/**
 * "ok", or else what happened under some seed, as in a sweep.
 */
status: string | null,
/**
 * The mean over the seeds of each run's asymptotic value.
 */
asymptotic: number | null,
/**
 * At each sample: the mean over the seeds, and the 10% and 90% quantiles. Null where any run has no value.
 */
mean: Array<number | null>, low: Array<number | null>, high: Array<number | null>, };

export type SeedsReport = { seeds: number, measure: Measure,
/**
 * What is averaged, if it is not the error.
 */
metric?: Metric,
/**
 * Whether the runs differ. They do not if nothing in the scenario is random.
 */
varies: boolean, t: Array<number>, methods: Array<SeedsCurve>, };

export type Sensors = { count: number, topology: Topology, path?: LeaderPath, period?: number,
/**
 * The standard deviation of each measurement's error.
 */
noise?: number,
/**
 * That of each sensor's fixed error, by which they disagree.
 */
bias?: number, };

/**
 * The size and look of a picture.
 */
export type Sheet = { width: number, height: number, dark: boolean,
/**
 * For a figure that leaves the page: with a legend, and without handles or a playhead.
 */
export: boolean, };

export type Signal = { "kind": "sinusoid", amplitude: Numbers<number>, omega: Numbers<number>, phase: Numbers<number>, offset?: Numbers<number>, noise?: Noise, } | { "kind": "samples", columns?: Array<string>,
/**
 * Longitude and latitude, for each column.
 */
coordinates?: Array<Array<number>>,
/**
 * The times of the rows, for the axes.
 */
time?: Timestamps, noise?: Noise, rows: Matrix, } | { "kind": "field", nodes: number, noise?: Noise, } | { "kind": "dataset", name: Dataset, noise?: Noise, } | { "kind": "formula", components: Array<string>, noise?: Noise, } | { "kind": "walk", start: Numbers<number>, std: number, seed?: number, noise?: Noise, };

export type Solver = { kind: SolverKind, step?: number, relaxation?: number,
/**
 * For `prs` and `admm`: the textbook form, which keeps z from phase to phase.
 */
carry?: boolean, };

/**
 * The algorithm that takes the prediction and correction steps.
 */
export type SolverKind = "gradient" | "fbs" | "ppa" | "prs" | "dual-ascent" | "multipliers" | "dual-fbs" | "admm" | "accelerated" | "newton" | "active-set" | "dgd" | "gradient-tracking" | "edge-admm";

export type Spacing = "linear" | "log" | "log-from-zero" | "whole" | "whole-log";

export type Stage = { phase: Phase,
/**
 * The solver step within the phase, from 1.
 */
step: number, x: Array<number>,
/**
 * From x to the minimiser of the cost in force: the last, the predicted, the new or the extrapolated one.
 */
distance: number | null, };

export type Standardise = "global" | "columns";

export type Status = "ok" | "diverged";

export type SweepReport = { measure: Measure,
/**
 * What `asymptotic` is of, if not the error.
 */
metric?: Metric,
/**
 * How many runs each value is the mean of.
 */
seeds?: number, stepTime: number, methods: Array<Curve>, parameter: string, title: string, log: boolean, values: Array<number>, };

export type Table = { columns: Array<string>,
/**
 * Oldest first.
 */
rows: Array<Array<number>>, notes: Array<string>,
/**
 * Longitude and latitude for each column, when all are known.
 */
coordinates?: Array<[number, number]>, };

export type TableOptions = {
/**
 * The columns to keep, by name. By default, all that are numeric.
 */
columns?: Array<string>,
/**
 * Values that stand for a missing one, such as "-200".
 */
missing?: Array<string>, standardise?: Standardise, delimiter?: Delimiter, decimal?: Decimal, dates?: DateOrder,
/**
 * The line of the names, from 1, or 0 for none.
 */
header?: number,
/**
 * The time column, by its name or its number from 1, or "none".
 */
time?: string, order?: RowOrder, shape?: TableShape,
/**
 * Whether to take a row at every usual step of time: the latest that was known then.
 */
resample?: boolean, };

export type TableShape = "rows" | "long" | "across";

/**
 * A part of a study's plot that stands for one run.
 */
export type Target = { area: Rect, cell: number, text: string, };

/**
 * The constants behind one method's bound.
 */
export type Theory = { mu: number, L: number,
/**
 * Whether μ and L are estimates.
 */
estimated: boolean, dual: DualTheory | null, step: number, optimalStep: number | null, limitingStep: number | null,
/**
 * Null, as are the next three, for a solver that is not known to contract.
 */
lambda: number | null, zetaNp: number | null, zetaNc: number | null, xiNp: number | null,
/**
 * The I of `C(I)`; null without prediction, or where the paper gives no τ.
 */
order: number | null, c0: number | null, ci: number | null,
/**
 * `ζ(Np)·C₀·Ts`
 */
driftTerm: number | null,
/**
 * `ξ(Np)·C(I)·Ts^I`
 */
predictionTerm: number | null,
/**
 * `max‖Δᴵx*‖`, in our bound for the predictor `solution`.
 */
pathChange: number | null, lead?: LeadTheory,
/**
 * The part of the bound that is for rounding, in the method and in the optimum.
 */
rounding: number | null,
/**
 * The radius for x.
 */
bound: number | null,
/**
 * Why there is no bound.
 */
reason: string | null,
/**
 * Which term dominates, and what would lower it.
 */
advice: string | null, };

/**
 * How times are counted.
 */
export type TimeUnit = "number" | "clock" | "date";

export type Timestamps = { name: string, unit: TimeUnit,
/**
 * Pairs of a row and its time, between which time runs evenly.
 */
marks: Matrix, };

export type Topology = "ring" | "star" | "complete" | "geometric";

export type TuneReport = { budget: number, maxNc: number, measure: Measure, stepTime: number, best: Candidate | null, candidates: Array<Candidate>,
/**
 * Absent if the problem has no noise to set, or none undoes the best.
 */
noiseLimit?: NoiseLimit,
/**
 * What noise would do to the best, and what was not tried, in words.
 */
warning?: string, };

/**
 * Where the viewer is in a run.
 */
export type Viewpoint = {
/**
 * In samples. Between two, positions are interpolated.
 */
playhead: number,
/**
 * The selected method.
 */
focus: number,
/**
 * The sample under the pointer in the error plot.
 */
hover: number | null,
/**
 * Holds the scene's view still, as while dragging.
 */
camera: Camera | null,
/**
 * The stage shown when stepping inside a sample.
 */
stage: number | null, measure: Measure,
/**
 * What the error plot shows in place of the error, if the run has it.
 */
metric?: Metric,
/**
 * Whether every method's bound is drawn, and not the selected one's alone.
 */
allBounds: boolean,
/**
 * Whether none is.
 */
noBounds?: boolean,
/**
 * Whether nothing in the scene can be dragged, so that no handle is drawn.
 */
inert?: boolean,
/**
 * Whether the scene has the magnifier beside it, and leaves naming the methods to the page.
 */
magnified?: boolean,
/**
 * How strongly the ghosts still show, from 0 to 1.
 */
ghosts: number,
/**
 * Whether the timeline follows the playhead. It would only flicker at speed.
 */
clockRuns: boolean,
/**
 * For a frame of an exported animation.
 */
animation?: Animation, };
