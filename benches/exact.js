/** Exact tracking through the public `Tracker`, against the QP solver DAQP. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { run, Tracker } from "../lib/api/index.js";
import { root } from "../scripts/lib/process.js";

import { figure, quantile, row } from "./measure.js";
import { peerPython } from "./peers.js";

/** @typedef {{D: number[][], samples: number[][], answers: number[][], seconds: number[], bound: number}} Trial */

/** @type {import("../js/api/types.js").Method} */
const METHOD = { predictor: { kind: "extrapolation", order: 4 }, np: 200, nc: 200, solver: { kind: "active-set" } };
/** Samples that neither side is timed on: the cold start, and the compiler's warming up. */
const START = 500;
const ROUNDS = 3;

/** @param {number} condition @returns {Trial} */
function daqp(condition) {
  const args = [join(root, "benches/daqp_peer.py"), String(condition)];
  // One thread, so that NumPy's idle ones do not spin beside the solver.
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
  return JSON.parse(execFileSync(peerPython("daqp", "0.11.0"), args, { encoding: "utf8", maxBuffer: 2 ** 28, env }));
}

/** Our seconds for each sample, and the furthest that we get from DAQP's answers. @param {Trial} trial */
function track({ D, samples, answers, bound }) {
  const regularizer = /** @type {const} */ ({ kind: "box", lower: -bound, upper: bound });
  const tracker = new Tracker({
    problem: { kind: "least-squares", D, regularizer },
    method: METHOD,
    first: samples[0] ?? [],
  });
  const timed = samples
    .slice(1)
    .map((sample) => Float64Array.from(sample))
    .map((sample) => {
      const start = performance.now();
      tracker.predict();
      const arrival = performance.now();
      const x = tracker.correct(sample);
      const end = performance.now();
      return { x, correct: (end - arrival) / 1000, both: (end - start) / 1000 };
    });
  const gaps = timed.map(({ x }, k) => Math.hypot(...x.map((value, i) => value - (answers[k + 1]?.[i] ?? Number.NaN))));
  const kept = timed.slice(START - 1);
  return {
    correct: kept.map((time) => time.correct),
    both: kept.map((time) => time.both),
    gap: Math.max(...gaps.slice(START)),
  };
}

/** The asymptotic error against our own optimum, with its accuracy added. @param {Trial} trial @param {import("../js/api/types.js").Regularizer} regularizer */
function error({ D, samples }, regularizer) {
  const problem = /** @type {const} */ ({
    kind: "least-squares",
    D,
    regularizer,
    signal: { kind: "samples", rows: samples.slice(0, 201) },
  });
  const { methods, accuracy } = run({ version: 1, problem, ts: 1, steps: 200, methods: [METHOD] }, { summary: true });
  return (methods[0]?.asymptotic ?? Number.NaN) + accuracy;
}

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** @param {number} condition */
function measure(condition) {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const trial = daqp(condition);
    return { trial, theirs: trial.seconds.slice(START), ...track(trial) };
  });
  const [{ trial, gap }] = /** @type {[(typeof rounds)[0]]} */ (/** @type {unknown} */ (rounds));
  if (!(gap < 1e-8)) throw new Error(`DAQP's answers are ${gap} from ours.`);
  const active = mean(trial.answers.flat().map((x) => Number(Math.abs(x) > trial.bound - 1e-9)));
  /** @param {string} work @param {"correct" | "both"} phase @param {(seconds: number[]) => number} summary @param {number} target */
  const sooner = (work, phase, summary, target) => {
    const [ours = 0, theirs = 0] = /** @type {const} */ ([phase, "theirs"]).map((side) =>
      quantile(
        rounds.map((round) => summary(round[side])),
        0.5,
      ),
    );
    return row(
      `L/μ = ${condition}: ${work}`,
      theirs / ours,
      "at least",
      target,
      "×",
      `${figure(1e6 * ours)} against ${figure(1e6 * theirs)} µs`,
    );
  };
  const errors = [
    error(trial, { kind: "box", lower: -trial.bound, upper: trial.bound }),
    error(trial, { kind: "l1", weight: 0.5 / Math.sqrt(condition) }),
  ];
  const detail = `box ${errors[0]?.toExponential(1)}, with ${Math.round(100 * active)}% active; ℓ1 ${errors[1]?.toExponential(1)}`;
  return [
    sooner("`correct` sooner than DAQP, median", "correct", (seconds) => quantile(seconds, 0.5), 3),
    sooner("likewise, 99th percentile", "correct", (seconds) => quantile(seconds, 0.99), 3),
    sooner("`predict` and `correct`, speed over DAQP, mean", "both", mean, 1),
    {
      work: `L/μ = ${condition}: error plus accuracy`,
      measured: detail,
      target: "at most 1e-9",
      met: Math.max(...errors) <= 1e-9,
    },
  ];
}

export function measureExact() {
  return [3, 100, 10_000].flatMap(measure);
}
