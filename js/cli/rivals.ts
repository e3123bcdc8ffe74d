/** `foretrack rivals` */
import { call } from "../api/boundary.js";
import { wasm } from "../api/module.js";
import type { Contender, RivalReport, Scenario } from "../api/types.js";
import { usualMethod } from "../api/usual-method.js";
import { measureFlag, parse, wholeNumber } from "./arguments.js";
import { print, readScenario } from "./io.js";
import { runStudy } from "./study.js";
import { aligned, short } from "./text-table.js";

/** Those of the table in the docs. */
const PRESETS = ["orbit", "boundary", "lasso", "wall"];

/** In the order of a report's `comparison`. */
const ROWS = [
  "Correction",
  "Prediction, the paper's",
  "Correction, lead on the answer",
  "solution, lead on the answer",
  "Correction, lead on the cost",
  "Prediction, lead on the cost",
];

const cell = (row: Contender | null | undefined): string =>
  row ? `${short(row.asymptotic)} (${row.method.nc})` : "none";

function againstTruth(name: string): string {
  const scenario: Scenario = JSON.parse(wasm.preset(name));
  return JSON.stringify({ ...scenario, against: "truth" });
}

export async function rivals(args: string[]): Promise<void> {
  const { flags, operands } = parse(args, { method: "text", measure: "text", json: "switch" }, 0, 1);
  const [[file], measure] = [operands, measureFlag(flags.measure ?? "ready")];
  const reports: [string, RivalReport][] = [];
  let target = "";
  for (const name of file === undefined ? PRESETS : [file]) {
    const packed = call(() => wasm.pack(file === undefined ? againstTruth(name) : readScenario(file)));
    const scenario: Scenario = JSON.parse(packed);
    const last = scenario.methods.length - 1;
    const method = flags.method === undefined ? usualMethod(scenario) : wholeNumber("--method", flags.method, 0, last);
    const to = scenario.against === "truth" ? "the true optimum" : "the optimum of each sample";
    target = `Errors are ${measure === "ready" ? "when ready" : "at the sample"}, to ${to}.`;
    reports.push([
      name === "-" ? "the input" : name,
      (await runStudy(packed, { kind: "rival", method, measure })).report(),
    ]);
  }
  if (flags.json) return print(JSON.stringify(file === undefined ? Object.fromEntries(reports) : reports[0]?.[1]));
  const heading = ["Worst error (best Nc)", ...reports.map(([name, { budget }]) => `${name}, ${budget} steps`)];
  const rows = ROWS.map((row, i) => [row, ...reports.map(([, { comparison }]) => cell(comparison[i]))]);
  print(aligned([heading, ...rows, ["The best rival, at any order", ...reports.map(([, { best }]) => cell(best))]]));
  print("");
  const orders = new Set(
    reports.flatMap(([, { comparison }]) => comparison.flatMap((row) => row?.method.predictor.order ?? [])),
  );
  print(`${target} The first six rows have I = ${[...orders].join(" or ")}, and no span.`);
  for (const [name, { best }] of reports) print(`The best rival on ${name}: ${best?.label ?? "none, as all diverge"}`);
}
