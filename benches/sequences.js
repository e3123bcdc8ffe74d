/** Controllers' sequences of quadratic programs through the public `Tracker`, against DAQP. */
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";

import { Tracker } from "../lib/api/index.js";
import { say } from "../scripts/lib/process.js";

import { figure, quantile, row } from "./measure.js";
import { runDaqp } from "./peers.js";

/**
 * @typedef {import("../js/api/types.js").Quadratic} Quadratic
 * @typedef {{problem: {kind: "quadratic"} & Quadratic, answers: number[][], warm: number, forecast: number, python: number}} Trial
 * @typedef {"none" | "auto-order" | "shift"} Kind
 */

const SIDES = /** @type {const} */ (["l", "u", "lower", "upper"]);
/** For which each predictor is timed, in each round. */
const MILLISECONDS = 400;
const ROUNDS = 9;

/** @param {Quadratic["l"]} field */
const rowsOf = (field) =>
  typeof field === "object" && field && "rows" in field ? field.rows.map((values) => Float64Array.from(values)) : [];

/** Our mean seconds from a sample to its answer, after the first two. It throws unless each is DAQP's. @param {Trial} trial @param {Kind} kind */
function track({ problem, answers }, kind) {
  const [first = [], ...samples] = rowsOf(problem.q);
  const moving = SIDES.map((side) => /** @type {const} */ ([side, rowsOf(problem[side])])).filter(
    ([, rows]) => rows.length > 0,
  );
  const places = samples.map((_, k) => Object.fromEntries(moving.map(([side, rows]) => [side, rows[k + 1]])));
  const tracker = new Tracker({
    problem,
    first,
    method: { predictor: { kind }, np: 2000, nc: 2000, solver: { kind: "active-set" } },
  });
  const [means, deadline] = [/** @type {number[]} */ ([]), performance.now() + MILLISECONDS];
  let gap = 0;
  while (means.length < 5 || performance.now() < deadline) {
    let total = 0;
    for (const [k, sample] of samples.entries()) {
      tracker.predict();
      const arrival = performance.now();
      const x = tracker.correct(sample, places[k]);
      if (k > 0) total += performance.now() - arrival;
      if (means.length > 0) continue;
      const theirs = answers[k + 1] ?? [];
      gap = Math.max(gap, Math.hypot(...x.map((value, i) => value - Number(theirs[i]))) / Math.hypot(...theirs));
      if (!(gap < 1e-7) || tracker.status !== "optimal")
        throw new Error(`With ${kind}, sample ${k + 1} is ${tracker.status}, and ${gap} from DAQP's.`);
    }
    means.push(total / 1000 / (samples.length - 1));
    tracker.reset(first);
  }
  tracker.free();
  return { seconds: quantile(means, 0.5), gap };
}

/** The least of each time over the rounds, in which the two sides take turns: a shared machine has slow spells. @param {string} name @param {string[]} file */
function measure(name, file) {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const trial = /** @type {Trial} */ (runDaqp("daqp_sequences.py", file));
    const [none, auto, shift] = [
      track(trial, "none"),
      track(trial, "auto-order"),
      trial.problem.stage && track(trial, "shift"),
    ];
    const gap = Math.max(none.gap, auto.gap, shift?.gap ?? 0);
    return { ...trial, none: none.seconds, auto: auto.seconds, shift: shift?.seconds ?? 0, gap };
  });
  /** @param {"warm" | "forecast" | "python" | "none" | "auto" | "shift" | "gap"} key */
  const of = (key) => (key === "gap" ? Math.max : Math.min)(...rounds.map((round) => round[key]));
  const [ours, warm] = [of("auto"), of("warm")];
  /** @param {number} seconds */
  const micro = (seconds) => figure(1e6 * seconds);
  const detail = [
    `${micro(ours)} against ${micro(warm)} µs, of which Python ${micro(of("python"))}`,
    `${figure(of("forecast") / ours)}× over DAQP with the forecast`,
    ...(of("shift") > 0 && name !== "walking" ? [`${figure(warm / of("shift"))}× with \`shift\``] : []),
  ];
  const rows = [
    row(`\`${name}\` with \`auto-order\`, speed over warm DAQP`, warm / ours, "at least", 1, "×", detail.join("; ")),
  ];
  if (name === "walking") rows.push(row("`walking` with `shift`, likewise", warm / of("shift"), "at least", 2, "×"));
  return {
    rows,
    isReal: file.length > 0,
    speed: warm / ours,
    lessPython: (warm - of("python")) / ours,
    overNone: ours / of("none"),
    gap: of("gap"),
  };
}

export function measureSequences() {
  const folder = process.env.QP_SEQUENCES;
  if (!folder) say("Skipped: the real sequences, as QP_SEQUENCES is not set");
  const files = folder
    ? readdirSync(folder)
        .filter((name) => name.endsWith(".json"))
        .map((name) => join(folder, name))
    : [];
  const all = [...files.map((file) => measure(basename(file, ".json"), [file])), measure("set-points", [])];
  const real = all.filter(({ isReal }) => isReal);
  /** @param {"speed" | "lessPython"} key */
  const mean = (key) => real.reduce((product, one) => product * one[key], 1) ** (1 / real.length);
  const detail = real.every(({ lessPython }) => lessPython > 0)
    ? `${figure(mean("lessPython"))}× with Python's time taken off`
    : "on some, DAQP's own time is too small beside Python's to be measured";
  const gap = Math.max(...all.map((one) => one.gap));
  return [
    ...all.flatMap(({ rows }) => rows),
    ...(real.length > 0
      ? [row("The real sequences, geometric mean of that speed", mean("speed"), "at least", 2, "×", detail)]
      : []),
    row(
      "`auto-order`, time over no prediction, worst sequence",
      Math.max(...all.map(({ overNone }) => overNone)),
      "at most",
      1.1,
      "×",
    ),
    {
      work: "Distance to DAQP's answers, over their size, worst sample",
      measured: gap.toExponential(1),
      target: "at most 1e-7",
      met: gap <= 1e-7,
    },
  ];
}
