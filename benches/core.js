/** The shipped module under Node, against tvopt and a hand-fused loop. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import * as wasm from "#wasm";
import { root } from "../scripts/lib/process.js";
import { figure, medians, quantile, row } from "./measure.js";
import { peerPython } from "./peers.js";

/** @typedef {import("../js/api/types.js").Scenario & {problem: import("../js/api/types.js").LeastSquares}} Scenario */

export const { memory } = wasm.initSync({ module: readFileSync(join(root, "pkg/foretrack_bg.wasm")) });

/** @param {number} order @param {number} steps @returns {Scenario} */
export function lasso(order, steps) {
  const methods = [{ predictor: { kind: "extrapolation", order }, np: 20, nc: 5, solver: { kind: "fbs" } }];
  return { ...JSON.parse(wasm.preset("lasso")), steps, methods };
}

/** The same problem with a dense, well-conditioned D. @param {number} steps @returns {Scenario} */
export function dense(steps) {
  const scenario = JSON.parse(
    wasm.edit(JSON.stringify(lasso(3, steps)), '{"kind":"set","key":"dimension","value":200}'),
  );
  const indices = [...Array(200).keys()];
  scenario.problem.D = indices.map((i) =>
    indices.map((j) => Number(i === j) + 0.02 * Math.sin(i * i + 7 * i * j + 3 * j * j)),
  );
  return scenario;
}

/** @param {Scenario} scenario @returns {number[][]} */
function samplesOf({ problem: { signal }, steps, ts }) {
  if (signal.kind !== "sinusoid") throw new Error("The benchmark's signals are sinusoids.");
  const [omega, phases] = [[signal.omega].flat(), [signal.phase].flat()];
  return Array.from({ length: steps + 1 }, (_, k) =>
    phases.map((phase, i) => Math.sin((omega[i] ?? 0) * k * ts + phase)),
  );
}

/** A task that tracks the scenario's samples, made beforehand, and returns the last iterate. @param {Scenario} scenario */
function tracking(scenario) {
  const [first, ...rest] = samplesOf(scenario);
  const [setup, samples] = [
    JSON.stringify({ problem: scenario.problem, method: scenario.methods[0], first }),
    Float64Array.from(rest.flat()),
  ];
  return () => {
    const tracker = new wasm.LiveTracker(setup);
    const x = tracker.feed(samples);
    tracker.free();
    return x;
  };
}

/** @param {Scenario} scenario */
const summary = (scenario) => () => wasm.run(JSON.stringify(scenario), true, false, () => {});

/** A ratio means nothing unless both sides compute the same thing. @param {string} name @param {ArrayLike<number>} theirs @param {Float64Array} ours */
function checkAgreement(name, theirs, ours) {
  if (!ours.every((x, i) => Math.abs(x - (theirs[i] ?? Number.NaN)) < 1e-9))
    throw new Error(`${name} does not end at our iterate.`);
}

/** tvopt's seconds for each sample. @param {Scenario} scenario */
function peer(scenario) {
  const race = new wasm.RaceHandle();
  race.open(JSON.stringify(scenario), undefined, 0);
  const { step } = race.summaries()[0].theory;
  const [python, input] = [
    peerPython("tvopt", "0.2.7"),
    JSON.stringify({ ...scenario, samples: samplesOf(scenario), step }),
  ];
  const results = [1, 2, 3].map(() =>
    JSON.parse(execFileSync(python, [join(root, "benches/tvopt_peer.py")], { input, encoding: "utf8" })),
  );
  checkAgreement("tvopt", results[0].x, tracking(scenario)());
  return quantile(
    results.map(({ seconds }) => seconds),
    0.5,
  );
}

/** @param {import("./fused.js").Track} fused */
export function measureCore(fused) {
  // Twice, so that the allocator has settled.
  for (let i = 0; i < 2; i++) summary(lasso(3, 100_000))();
  const shortRun = memory.buffer.byteLength;
  summary(lasso(3, 1_000_000))();
  const growth = memory.buffer.byteLength / shortRun;

  const [steps, denseSteps] = [50_000, 2000];
  const samples = Float64Array.from(samplesOf(lasso(3, steps)).flat());
  checkAgreement("The fused loop", fused(samples), tracking(lasso(3, steps))());
  const time = medians({
    ours: tracking(lasso(3, steps)),
    fused: () => fused(samples),
    order2: tracking(lasso(2, steps)),
    order8: tracking(lasso(8, steps)),
    summary: summary(lasso(3, steps)),
    tenfold: summary(lasso(3, 10 * steps)),
    dense: tracking(dense(denseSteps)),
  });
  const [tvopt, tvoptDense] = [peer(lasso(3, 1000)), peer(dense(500))];
  /** @param {number} ours @param {number} theirs */
  const micros = (ours, theirs) => `${figure(1e6 * ours)} against ${figure(1e6 * theirs)} µs a sample`;
  const [ours, whole, oursDense] = [time.ours / steps, time.summary / steps, time.dense / denseSteps];
  return [
    row("`lasso` tracking, speed over tvopt", tvopt / ours, "at least", 250, "×", micros(ours, tvopt)),
    row(
      "`lasso` tracking, time over the fused loop",
      time.ours / time.fused,
      "at most",
      2,
      "×",
      micros(ours, time.fused / steps),
    ),
    row(
      "With optimum and error, speed over tvopt's tracking",
      tvopt / whole,
      "at least",
      100,
      "×",
      micros(whole, tvopt),
    ),
    row(
      "Dense D, n = 200, speed over tvopt",
      tvoptDense / oursDense,
      "at least",
      3,
      "×",
      micros(oursDense, tvoptDense),
    ),
    row("Order 8, time over order 2", time.order8 / time.order2, "at most", 1.2, "×"),
    row("Ten times the steps, time", time.tenfold / time.summary, "at most", 11, "×"),
    row("Ten times the steps, `--summary` memory", growth, "at most", 1, "×", `${figure(shortRun / 2 ** 20)} MB`),
  ];
}
