/**
 * Reads every field that release fac89c9 exports, as the type that it had. It is compiled, and never run.
 * Kinds and parts may be added, so they are read as strings, and a field that holds one as the package's own type.
 */
import {
  type Constraint,
  ForetrackError,
  type HeatOptions,
  type HeatReport,
  type LiveProblem,
  type Measure,
  type Method,
  type MethodResult,
  type MethodSummary,
  type Part,
  type Places,
  type Predictor,
  type Problem,
  preset,
  presets,
  type Range,
  type ReadOptions,
  type Regularizer,
  type Result,
  readTable,
  run,
  type Scenario,
  type Signal,
  type Solver,
  type Summary,
  type SweepOptions,
  type SweepReport,
  sweep,
  type Table,
  type TableSource,
  type Theory,
  Tracker,
  type TrackerSetup,
  type TuneOptions,
  type TuneReport,
  tune,
} from "foretrack";

/** Compiles only if the value fits a variable of type T. */
declare function read<T>(variable: T): void;

type Numbers = number | number[];
type Matrix = number[][];
type Movable = Numbers | Signal;
type Side = number | (number | null)[] | Signal | null | undefined;
type Noise = { std: number; seed?: number };
type Path = "lissajous" | "circle" | "square";
type Moment = "sample" | "ready";
type Series = (number | null)[];
type Vectors = (number[] | null)[];

export function functions(scenario: Scenario, summary: boolean, source: TableSource) {
  read<string[]>(presets());
  read<Scenario>(preset("orbit"));
  read<Result>(run(scenario));
  read<Result>(run(scenario, {}));
  read<Result>(run(scenario, { summary: false }));
  read<Summary>(run(scenario, { summary: true }));
  read<Result | Summary>(run(scenario, { summary }));
  read<SweepReport>(sweep(scenario));
  read<SweepReport>(sweep(scenario, { x: "ts" }));
  read<HeatReport>(sweep(scenario, { x: "ts", y: "order" }));
  read<TuneReport>(tune(scenario, { budget: 13 }));
  read<Promise<Table>>(readTable(source));
}

export function error(thrown: unknown) {
  if (!(thrown instanceof ForetrackError)) return;
  read<Error>(thrown);
  read<"ForetrackError">(thrown.name);
  read<string>(thrown.field);
  read<string>(thrown.message);
  read<readonly [number, number] | undefined>(thrown.span);
}

export function scenario(scenario: Scenario) {
  read<number>(scenario.version);
  read<number>(scenario.ts);
  read<number>(scenario.steps);
  read<string | undefined>(scenario.title);
  read<Problem>(scenario.problem);
  read<number[] | undefined>(scenario.x0);
  read<Method[]>(scenario.methods);
  read<number | undefined>(scenario.stepTime);
}

export function method(method: Method, predictor: Predictor, solver: Solver) {
  read<string | undefined>(method.label);
  read<Predictor>(method.predictor);
  read<number | undefined>(method.np);
  read<number | undefined>(method.style);
  read<number>(method.nc);
  read<Solver>(method.solver);
  read<boolean | undefined>(method.equalWork);
  read<string>(predictor.kind);
  read<number | undefined>(predictor.order);
  read<number | undefined>(predictor.zeta);
  read<number | undefined>(predictor.memory);
  read<number | undefined>(predictor.forgetting);
  read<number[] | undefined>(predictor.weights);
  read<string>(solver.kind);
  read<number | undefined>(solver.step);
  read<number | undefined>(solver.relaxation);
  read<boolean | undefined>(solver.carry);
}

export function problem(problem: Problem) {
  read<string>(problem.kind);
  if (problem.kind === "least-squares") {
    read<Signal>(problem.signal);
    read<Matrix | undefined>(problem.D);
    read<number | undefined>(problem.ridge);
    read<number | undefined>(problem.softplus);
    read<Regularizer | undefined>(problem.regularizer);
    read<Constraint | undefined>(problem.constraint);
  }
  if (problem.kind === "graph") {
    read<Signal>(problem.signal);
    read<number>(problem.window);
    read<number>(problem.lambda1);
    read<number>(problem.lambda2);
  }
  if (problem.kind === "formula") {
    read<string>(problem.cost);
    read<number>(problem.dimension);
    read<Record<string, number> | undefined>(problem.parameters);
    read<Regularizer | undefined>(problem.regularizer);
    read<Constraint | undefined>(problem.constraint);
  }
  if (problem.kind === "regression") {
    read<number>(problem.agents);
    read<number>(problem.points);
    read<number>(problem.features);
    read<number>(problem.weight);
    read<number>(problem.omega);
    read<number>(problem.variance);
    read<number>(problem.seed);
    read<"optimum" | "truth" | "coordinator">(problem.error);
    read<[number, number] | undefined>(problem.spectrum);
  }
  if (problem.kind === "robots") {
    read<number>(problem.followers);
    read<number>(problem.amplitude);
    read<number>(problem.period);
    read<number>(problem.lambda);
    read<Path>(problem.path);
    read<Noise | undefined>(problem.noise);
  }
  if (problem.kind === "mpc") {
    read<number>(problem.horizon);
    read<number>(problem.weight);
    read<number>(problem.limit);
    read<Path | undefined>(problem.path);
    read<number | undefined>(problem.period);
    read<Signal | undefined>(problem.reference);
    read<Noise | undefined>(problem.gusts);
  }
  if (problem.kind === "dispatch") {
    read<Signal>(problem.demand);
    read<object[]>(problem.generators);
    for (const generator of problem.generators) {
      read<string | undefined>(generator.name);
      read<number>(generator.quadratic);
      read<number>(generator.linear);
      read<number>(generator.max);
      read<number | undefined>(generator.min);
    }
  }
  if (problem.kind === "network") {
    read<[number, number][] | undefined>(problem.edges);
    read<[number, number][] | undefined>(problem.cut);
    read<number | undefined>(problem.loss);
    read<number | undefined>(problem.seed);
    read<object[] | undefined>(problem.agents);
    for (const agent of problem.agents ?? []) {
      read<Matrix | undefined>(agent.D);
      read<Signal>(agent.signal);
    }
    if (problem.sensors !== undefined) {
      read<number>(problem.sensors.count);
      read<"ring" | "star" | "complete" | "geometric">(problem.sensors.topology);
      read<Path | undefined>(problem.sensors.path);
      read<number | undefined>(problem.sensors.period);
      read<number | undefined>(problem.sensors.noise);
      read<number | undefined>(problem.sensors.bias);
    }
  }
}

export function signal(signal: Signal) {
  read<string>(signal.kind);
  if (signal.kind === "sinusoid") {
    read<Numbers>(signal.amplitude);
    read<Numbers>(signal.omega);
    read<Numbers>(signal.phase);
    read<Numbers | undefined>(signal.offset);
    read<Noise | undefined>(signal.noise);
    if (signal.noise !== undefined) {
      read<number>(signal.noise.std);
      read<number | undefined>(signal.noise.seed);
    }
  }
  if (signal.kind === "samples") {
    read<Matrix>(signal.rows);
    read<string[] | undefined>(signal.columns);
    read<Matrix | undefined>(signal.coordinates);
    read<Noise | undefined>(signal.noise);
    if (signal.time !== undefined) {
      read<string>(signal.time.name);
      read<"number" | "clock" | "date">(signal.time.unit);
      read<Matrix>(signal.time.marks);
    }
  }
  if (signal.kind === "field") {
    read<number>(signal.nodes);
    read<Noise | undefined>(signal.noise);
  }
  if (signal.kind === "dataset") {
    read<"unemployment">(signal.name);
    read<Noise | undefined>(signal.noise);
  }
}

export function regularizer(g: Regularizer) {
  read<string>(g.kind);
  if (g.kind === "none") read<"none">(g.kind);
  if (g.kind === "nonnegative") read<"nonnegative">(g.kind);
  if (g.kind === "l1") read<Numbers>(g.weight);
  if (g.kind === "elastic-net") {
    read<number>(g.l1);
    read<number>(g.l2);
  }
  if (g.kind === "group-l1") {
    read<number>(g.weight);
    read<number[][]>(g.groups);
  }
  if (g.kind === "box") {
    read<Side>(g.lower);
    read<Side>(g.upper);
  }
  if (g.kind === "ball") {
    read<Movable>(g.center);
    read<number>(g.radius);
  }
  if (g.kind === "l1-ball") {
    read<Numbers | undefined>(g.center);
    read<number>(g.radius);
  }
  if (g.kind === "halfspace") {
    read<Numbers>(g.a);
    read<Movable>(g.b);
  }
  if (g.kind === "affine") {
    read<Matrix>(g.A);
    read<Numbers>(g.b);
  }
  if (g.kind === "polytope") {
    read<Matrix>(g.A);
    read<Numbers>(g.b);
  }
}

export function constraint(constraint: Constraint) {
  read<Matrix>(constraint.A);
  read<Matrix | undefined>(constraint.B);
  read<Movable>(constraint.c);
}

export function result(result: Result, summary: Summary) {
  read<number[]>(result.t);
  read<Matrix>(result.optimum);
  read<MethodResult[]>(result.methods);
  read<number>(result.accuracy);
  read<Matrix | undefined>(result.w);
  read<Matrix | undefined>(result.y);
  read<MethodSummary[]>(summary.methods);
  read<number>(summary.accuracy);
}

export function methodResult(method: MethodResult) {
  read<MethodSummary>(method);
  read<Vectors>(method.x);
  read<Series>(method.error);
  read<number[] | null>(method.envelope);
  read<Series | null>(method.delivered);
  read<Vectors | undefined>(method.w);
  read<Vectors | undefined>(method.y);
  read<Vectors | undefined>(method.optimum);
  read<Vectors | undefined>(method.state);
  read<Vectors | undefined>(method.input);
  read<Series | undefined>(method.distance);
}

export function methodSummary(method: MethodSummary) {
  read<string>(method.label);
  read<"ok" | "diverged">(method.status);
  read<number | null>(method.divergedAt);
  read<number | null>(method.asymptotic);
  read<number | null>(method.mean);
  read<number | null>(method.bound);
  read<number | null>(method.deliveredAsymptotic);
  read<number | null>(method.deliveredBound);
  read<number>(method.gradients);
  read<number>(method.proxes);
  read<number>(method.delay);
  read<Theory>(method.theory);
  read<string | null>(method.warning);
  read<number | undefined>(method.meanDistance);
}

export function theory(theory: Theory) {
  read<number>(theory.mu);
  read<number>(theory.L);
  read<number>(theory.step);
  read<boolean>(theory.estimated);
  read<number | null>(theory.optimalStep);
  read<number | null>(theory.limitingStep);
  read<number | null>(theory.lambda);
  read<number | null>(theory.zetaNp);
  read<number | null>(theory.zetaNc);
  read<number | null>(theory.xiNp);
  read<number | null>(theory.order);
  read<number | null>(theory.c0);
  read<number | null>(theory.ci);
  read<number | null>(theory.driftTerm);
  read<number | null>(theory.predictionTerm);
  read<number | null>(theory.pathChange);
  read<number | null>(theory.rounding);
  read<number | null>(theory.bound);
  read<string | null>(theory.reason);
  read<string | null>(theory.advice);
  if (theory.dual !== null) {
    read<number>(theory.dual.mu);
    read<number>(theory.dual.L);
    read<number>(theory.dual.normA);
    read<number | null>(theory.dual.boundW);
    read<number | null>(theory.dual.boundBy);
  }
}

export function studyOptions(
  sweep: SweepOptions,
  heat: HeatOptions,
  tune: TuneOptions,
  range: Range,
  measure: Measure,
) {
  read<Range | string | undefined>(sweep.x);
  read<Moment | undefined>(sweep.measure);
  read<Range | string | undefined>(heat.x);
  read<Range | string>(heat.y);
  read<number | undefined>(heat.method);
  read<Moment | undefined>(heat.measure);
  read<number>(tune.budget);
  read<number | undefined>(tune.maxNc);
  read<number | undefined>(tune.method);
  read<Moment | undefined>(tune.measure);
  read<string>(range.parameter);
  read<number | undefined>(range.from);
  read<number | undefined>(range.to);
  read<number | undefined>(range.count);
  read<number[] | undefined>(range.values);
  read<Moment>(measure);
}

export function sweepReport(report: SweepReport) {
  read<Moment>(report.measure);
  read<number>(report.stepTime);
  read<string>(report.parameter);
  read<string>(report.title);
  read<boolean>(report.log);
  read<number[]>(report.values);
  read<object[]>(report.methods);
  for (const curve of report.methods) {
    read<string>(curve.label);
    read<number>(curve.style);
    read<number | null>(curve.slope);
    read<Series>(curve.asymptotic);
    read<Series>(curve.bound);
    read<(string | null)[]>(curve.status);
    read<boolean[]>(curve.fitted);
    read<number[]>(curve.cells);
    read<object[]>(curve.regimes);
    for (const regime of curve.regimes) {
      read<number>(regime.from);
      read<number>(regime.to);
      read<number>(regime.slope);
      read<"delay" | "noise" | "too-few-steps" | "coarse-sampling" | null>(regime.cause);
    }
  }
}

export function heatReport(report: HeatReport) {
  read<string>(report.method);
  read<Moment>(report.measure);
  read<number>(report.stepTime);
  read<Series[]>(report.asymptotic);
  read<(string | null)[][]>(report.status);
  read<number[][]>(report.cells);
  for (const axis of [report.x, report.y]) {
    read<string>(axis.parameter);
    read<string>(axis.title);
    read<boolean>(axis.log);
    read<number[]>(axis.values);
  }
}

export function tuneReport(report: TuneReport) {
  read<number>(report.budget);
  read<number>(report.maxNc);
  read<number>(report.stepTime);
  read<Moment>(report.measure);
  read<object[]>(report.candidates);
  for (const candidate of report.best === null ? report.candidates : [report.best, ...report.candidates]) {
    read<number>(candidate.order);
    read<number>(candidate.np);
    read<number>(candidate.nc);
    read<number>(candidate.cell);
    read<number | null>(candidate.asymptotic);
  }
}

export function table(table: Table, options: ReadOptions, source: TableSource) {
  read<string[]>(table.columns);
  read<string[]>(table.notes);
  read<Matrix>(table.rows);
  read<[number, number][] | undefined>(table.coordinates);
  read<string[] | undefined>(options.columns);
  read<string[] | undefined>(options.missing);
  read<"global" | "columns" | undefined>(options.standardise);
  read<"tab" | "semicolon" | "pipe" | "comma" | "space" | undefined>(options.delimiter);
  read<"point" | "comma" | undefined>(options.decimal);
  read<"day-first" | "month-first" | "year-first" | undefined>(options.dates);
  read<number | undefined>(options.header);
  read<string | undefined>(options.time);
  read<string | undefined>(options.encoding);
  read<string | undefined>(options.sheet);
  read<"file" | "reversed" | "time" | undefined>(options.order);
  read<"rows" | "long" | "across" | undefined>(options.shape);
  read<boolean | undefined>(options.resample);
  if (typeof source === "string" || source instanceof Uint8Array || source instanceof ArrayBuffer) return;
  read<string | undefined>(source.name);
  read<number>(source.size);
  read<Promise<ArrayBuffer>>(source.arrayBuffer());
}

export function liveProblem(problem: LiveProblem) {
  read<string>(problem.kind);
  if (problem.kind === "least-squares") {
    read<Matrix | undefined>(problem.D);
    read<number | undefined>(problem.ridge);
    read<number | undefined>(problem.softplus);
    read<Regularizer | undefined>(problem.regularizer);
    read<Constraint | undefined>(problem.constraint);
  }
  if (problem.kind === "graph") {
    read<number>(problem.window);
    read<number>(problem.lambda1);
    read<number>(problem.lambda2);
  }
  if (problem.kind === "formula") {
    read<string>(problem.cost);
    read<number>(problem.dimension);
    read<Record<string, number> | undefined>(problem.parameters);
    read<Regularizer | undefined>(problem.regularizer);
    read<Constraint | undefined>(problem.constraint);
  }
}

export function tracker(setup: TrackerSetup, places: Places, part: Part) {
  read<LiveProblem>(setup.problem);
  read<Method>(setup.method);
  read<ArrayLike<number> | ArrayLike<number>[]>(setup.first);
  read<ArrayLike<number> | undefined>(setup.x0);
  read<Part[] | undefined>(setup.moving);
  read<string>(part);
  read<ArrayLike<number> | number | undefined>(places.c);
  read<ArrayLike<number> | number | undefined>(places.center);
  read<ArrayLike<number> | number | undefined>(places.lower);
  read<ArrayLike<number> | number | undefined>(places.upper);
  read<ArrayLike<number> | number | undefined>(places.b);
  const tracker = new Tracker(setup);
  read<number[]>(tracker.predict());
  read<number[]>(tracker.correct([0]));
  read<number[]>(tracker.correct([0], places));
  read<number[]>(tracker.x);
  read<number[]>(tracker.w);
  read<number[]>(tracker.y);
  read<number>(tracker.counts.gradients);
  read<number>(tracker.counts.proxes);
}
