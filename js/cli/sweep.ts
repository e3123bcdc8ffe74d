/** `foretrack sweep` */
import { call, ForetrackError } from "../api/boundary.js";
import { wasm } from "../api/module.js";
import type { Range, Request, Scenario } from "../api/types.js";
import { usualMethod } from "../api/usual-method.js";
import { type Flags, parse, wholeNumber } from "./arguments.js";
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
  csv: "switch",
  svg: "text",
  data: "list",
  steps: "text",
  ...TABLE_FLAGS,
} as const;

/** `ts`, `ts=0.01:1`, `ts=0.01:1:9` or `order=1,2,4`. */
function range(flag: string, text: string): Range {
  const [parameter = "", values] = text.split("=", 2);
  if (values === undefined) return { parameter };
  const numbers = values
    .split(values.includes(":") ? ":" : ",")
    .map((value) => (value.trim() ? Number(value) : Number.NaN));
  if (!numbers.every(Number.isFinite) || (values.includes(":") && numbers.length > 3)) {
    throw new ForetrackError(flag, `“${values}” must be FROM:TO, FROM:TO:COUNT or a list such as 1,2,4`);
  }
  const [from, to, count] = numbers;
  return values.includes(":") ? { parameter, from, to, count } : { parameter, values: numbers };
}

function request(flags: Flags<typeof FLAGS>, scenario: Scenario): Request {
  const [{ methods }, { measure = "sample" }] = [scenario, flags];
  if (measure !== "sample" && measure !== "ready")
    throw new ForetrackError("--measure", `must be sample or ready, not “${measure}”`);
  const method =
    flags.method === undefined ? usualMethod(scenario) : wholeNumber("--method", flags.method, 0, methods.length - 1);
  if (flags.budget !== undefined) {
    if (flags.x ?? flags.y) throw new ForetrackError("--budget", "tunes I, Np and Nc, and cannot go with --x or --y");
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
  const x = range("--x", flags.x ?? "ts");
  if (flags.y !== undefined) return { kind: "heat", x, y: range("--y", flags.y), method, measure };
  if (flags.method !== undefined)
    throw new ForetrackError("--method", "needs --y or --budget; a sweep shows every method");
  return { kind: "sweep", x, measure };
}

export async function sweep(args: string[]): Promise<void> {
  const { flags, operands } = parse(args, FLAGS, 1, 1);
  const text = await withData(readScenario(operands[0] ?? "-"), flags);
  const scenario = call(() => wasm.pack(text));
  const study = await runStudy(scenario, request(flags, JSON.parse(scenario)));
  if (flags.svg) save(flags.svg, study.svg(FIGURE));
  if (flags.csv) call(() => study.csv(write));
  else print(JSON.stringify(study.report()));
}
