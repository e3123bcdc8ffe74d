/** `foretrack sweep` */
import { call, ForetrackError } from "../api/boundary.js";
import { wasm } from "../api/module.js";
import { parseRange } from "../api/range.js";
import type { Request, Scenario } from "../api/types.js";
import { usualMethod } from "../api/usual-method.js";
import { type Flags, measureFlag, parse, wholeNumber } from "./arguments.js";
import { print, readScenario, save, write } from "./io.js";
import { FIGURE, runStudy } from "./study.js";
import { TABLE_FLAGS, withData } from "./tables.js";

const FLAGS = {
  x: "text",
  y: "text",
  budget: "text",
  "max-nc": "text",
  method: "text",
  measure: "text",
  seeds: "text",
  "own-processor": "switch",
  csv: "switch",
  svg: "text",
  data: "list",
  steps: "text",
  ...TABLE_FLAGS,
} as const;

function request(flags: Flags<typeof FLAGS>, scenario: Scenario): Request {
  const metric = (["gap", "regret", "residual"] as const).find((key) => key === flags.measure);
  const [{ methods }, measure] = [
    scenario,
    measureFlag(metric ? "sample" : (flags.measure ?? "sample"), ", or gap, regret or residual"),
  ];
  const seeds = flags.seeds === undefined ? undefined : wholeNumber("--seeds", flags.seeds, 1, 4096);
  const method =
    flags.method === undefined ? usualMethod(scenario) : wholeNumber("--method", flags.method, 0, methods.length - 1);
  if (flags.budget !== undefined) {
    if (flags.x ?? flags.y) throw new ForetrackError("--budget", "tunes I, Np and Nc, and cannot go with --x or --y");
    if (metric ?? seeds)
      throw new ForetrackError("--budget", "tunes the error of one run, and cannot go with --seeds or another measure");
    if (flags["own-processor"])
      throw new ForetrackError("--own-processor", "cannot go with --budget, which sets the processor");
    const budget = wholeNumber("--budget", flags.budget, 1, 10_000);
    return {
      kind: "tune",
      budget,
      maxNc: wholeNumber("--max-nc", flags["max-nc"] ?? flags.budget, 0, 10_000),
      method,
      measure,
    };
  }
  if (flags["max-nc"] !== undefined) throw new ForetrackError("--max-nc", "needs --budget");
  const [x, ownProcessor] = [parseRange("--x", flags.x ?? "ts"), flags["own-processor"]];
  if (flags.y !== undefined)
    return { kind: "heat", x, y: parseRange("--y", flags.y), method, measure, ownProcessor, metric, seeds };
  if (flags.method !== undefined)
    throw new ForetrackError("--method", "needs --y or --budget; a sweep shows every method");
  if (seeds !== undefined && flags.x === undefined) return { kind: "seeds", seeds, measure, metric };
  return { kind: "sweep", x, measure, ownProcessor, metric, seeds };
}

export async function sweep(args: string[]): Promise<void> {
  const { flags, operands } = parse(args, FLAGS, 1, 1);
  const text = await withData(readScenario(operands[0] ?? "-"), flags);
  const scenario = call(() => wasm.pack(text));
  const study = await runStudy(scenario, request(flags, JSON.parse(scenario)));
  if (flags.seeds && flags.seeds !== "1" && study.report().varies === false)
    console.error("Note: nothing in this scenario is random, so its runs are all the same.");
  if (flags.svg) save(flags.svg, study.svg(FIGURE));
  if (flags.csv) call(() => study.csv(write));
  else print(JSON.stringify(study.report()));
}
