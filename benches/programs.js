/** What it costs to write a method as a program, in the whole of `run --summary`. */
import { preset, run } from "../lib/api/index.js";
import { dense, lasso, memory } from "./core.js";
import { figure, medians, row } from "./measure.js";

/** @typedef {import("../lib/api/index.js").Scenario} Scenario */

const program = preset("program-extrapolation").methods.at(-1)?.program;

/** @param {Scenario} scenario @param {object} change Of its one method. */
const task = (scenario, change) => () =>
  run({ ...scenario, methods: scenario.methods.map((method) => ({ ...method, ...change })) }, { summary: true });

/** @param {string} name @param {Scenario} scenario @param {number} target */
function ratio(name, scenario, target) {
  const time = medians({
    written: task(scenario, { program }),
    builtIn: task(scenario, {}),
    idle: task(scenario, { predictor: { kind: "none" }, nc: 0 }),
  });
  // The signal and the optimum take the same time for both, and are left out.
  const [written = 0, builtIn = 0] = [time.written, time.builtIn].map(
    (seconds) => (1e6 * (seconds - time.idle)) / scenario.steps,
  );
  const detail = `${figure(written)} against ${figure(builtIn)} µs a sample; ${figure(time.written / time.builtIn)}× with the optimum`;
  return row(
    `Extrapolation as a program on ${name}, time over the built-in`,
    written / builtIn,
    "at most",
    target,
    "×",
    detail,
  );
}

export function measurePrograms() {
  task(lasso(3, 5000), { program })();
  const short = memory.buffer.byteLength;
  task(lasso(3, 50_000), { program })();
  const growth = row("Ten times the steps of a program, memory", memory.buffer.byteLength / short, "at most", 1, "×");
  return [ratio("`lasso`", lasso(3, 10_000), 30), ratio("dense D, n = 200", dense(500), 2), growth];
}
