/** Exact tracking of a smooth synthetic problem through the public `Tracker`, against the QP solver DAQP. */
import { run, Tracker } from "../lib/api/index.js";

import { figure, quantile, row } from "./measure.js";
import { runDaqp } from "./peers.js";

/** @typedef {{D: number[][], samples: number[][], answers: number[][], seconds: number[], predicted: number[], bound: number}} Trial */

/** @type {import("../js/api/types.js").Method} */
const METHOD = { predictor: { kind: "extrapolation", order: 4 }, np: 200, nc: 200, solver: { kind: "active-set" } };
/** Samples that neither side is timed on: the cold start, and the compiler's warming up. */
const START = 500;
const ROUNDS = 3;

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
    const trial = /** @type {Trial} */ (runDaqp("daqp_peer.py", [String(condition)]));
    return { trial, warm: trial.seconds.slice(START), predicted: trial.predicted.slice(START), ...track(trial) };
  });
  const [{ trial, gap }] = /** @type {[(typeof rounds)[0]]} */ (/** @type {unknown} */ (rounds));
  if (!(gap < 1e-8)) throw new Error(`DAQP's answers are ${gap} from ours.`);
  const active = mean(trial.answers.flat().map((x) => Number(Math.abs(x) > trial.bound - 1e-9)));
  /** @param {string} work @param {"correct" | "both"} phase @param {(seconds: number[]) => number} summary @param {number} target @param {"warm" | "predicted"} [peer] */
  const sooner = (work, phase, summary, target, peer = "warm") => {
    const [ours = 0, theirs = 0] = /** @type {const} */ ([phase, peer]).map((side) =>
      quantile(
        rounds.map((round) => summary(round[side])),
        0.5,
      ),
    );
    return row(
      `Smooth, L/μ = ${condition}: ${work}`,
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
    sooner("`correct`, speed over DAQP with the same prediction", "correct", mean, 3, "predicted"),
    sooner("likewise, over warm DAQP without it", "correct", mean, 3),
    sooner("`predict` and `correct`, over warm DAQP", "both", mean, 1),
    {
      work: `Smooth, L/μ = ${condition}: error plus accuracy`,
      measured: detail,
      target: "at most 1e-9",
      met: Math.max(...errors) <= 1e-9,
    },
  ];
}

export function measureExact() {
  return [3, 10_000].flatMap(measure);
}
