/** What a lead, and measuring against the truth, add to the whole of `run --summary`. */
import { preset, run } from "../lib/api/index.js";
import { medians, row } from "./measure.js";

/** @typedef {import("../lib/api/index.js").Method} Method */

/** @param {number} np @param {number} nc @param {Partial<Method>} [more] @returns {Method} */
const method = (np, nc, more) => ({
  predictor: { kind: "extrapolation", order: 3 },
  np,
  nc,
  solver: { kind: "fbs" },
  ...more,
});

/** @param {string} name @param {number} np @param {number} nc */
function measure(name, np, nc) {
  /** @param {Method[]} methods @param {"samples" | "truth"} [against] */
  const task = (methods, against) => () => run({ ...preset(name), steps: 50_000, methods, against }, { summary: true });
  // Four methods, with two delays between them.
  const race = [nc, nc, 1, 1].map((steps) => method(np, steps));
  const time = medians({
    plain: task([method(np, nc)]),
    cost: task([method(np, nc, { lead: "cost" })]),
    answer: task([method(np, nc, { lead: "answer" })]),
    solve: task([{ ...method(0, 0), predictor: { kind: "none" } }]),
    samples: task(race),
    truth: task(race, "truth"),
  });
  const solves = (time.truth - time.samples) / time.solve / 2;
  return [
    row(`\`${name}\` with a lead on the cost, time over none`, time.cost / time.plain, "at most", 1.2, "×"),
    row("Likewise, on the answer", time.answer / time.plain, "at most", 1.2, "×"),
    row("Against the truth, time added for each distinct delay", solves, "at most", 1, " solves"),
  ];
}

export const measureLead = () => [...measure("lasso", 20, 5), ...measure("boundary", 8, 5)];
