/** `foretrack reproduce` */
import { join } from "node:path";
import type { RunPlots } from "#wasm";
import { call, toJson } from "../api/boundary.js";
import { wasm } from "../api/module.js";
import type { Comparison, ComparisonTable, ReproduceReport, Viewpoint } from "../api/types.js";
import { parse, wholeNumber } from "./arguments.js";
import { print, save, write } from "./io.js";
import { FIGURE, runStudy } from "./study.js";
import { TABLE_FLAGS, withData } from "./tables.js";
import { aligned, short } from "./text-table.js";

/** One block for each group of columns. */
function tableText({ title, note, columns, rows }: ComparisonTable): string {
  const pair = ({ ours, paper }: Comparison): string => `${short(ours)} (${short(paper)})`;
  const blocks = [...new Set(columns.map(([group]) => group))].map((group) => {
    const within = (_: unknown, column: number): boolean => columns[column]?.[0] === group;
    const heading = [group, ...columns.filter(within).map(([, name]) => name)];
    return aligned([heading, ...rows.map(([label, cells]) => [label, ...cells.filter(within).map(pair)])]);
  });
  return [`${title}\n${note}\nEach cell is ours, with the paper's in brackets.`, ...blocks].join("\n\n");
}

/** A whole run, ready to draw, and the names of its methods. */
function record(scenario: string): [RunPlots, string[]] {
  const race = new wasm.RaceHandle();
  const runPlots = new wasm.RunPlots(race.open(scenario, undefined, 0), race.piece());
  while (race.share() < 1) {
    race.advance(Number.POSITIVE_INFINITY);
    runPlots.extend(race.piece());
  }
  return [runPlots, race.describe().labels];
}

export async function reproduce(args: string[]): Promise<void> {
  const { flags } = parse(
    args,
    { data: "list", seed: "text", json: "switch", csv: "switch", svg: "text", ...TABLE_FLAGS },
    0,
    0,
  );
  const scenario = await withData(wasm.preset("graph"), { ...flags, steps: flags.data && "all" });
  const seed = wholeNumber("--seed", flags.seed ?? "1", 0, 2 ** 32 - 1);
  const study = await runStudy(scenario, { kind: "reproduce", data: flags.data !== undefined, seed });
  const [lasso, labels] = record(study.figure() ?? "");
  if (flags.svg) {
    const view: Partial<Viewpoint> = { allBounds: true };
    save(join(flags.svg, "lasso.svg"), lasso.svg(FIGURE, '"error"', toJson(view)));
    save(join(flags.svg, "robots.svg"), study.svg(FIGURE));
  }
  const report: ReproduceReport = study.report();

  const samples = Array.from({ length: lasso.reached + 1 }, (_, k) => lasso.errors(k, false));
  if (flags.csv) call(() => study.csv(write));
  else if (flags.json) {
    print(
      JSON.stringify({
        ...report,
        lasso: labels.map((label, m) => ({ label, error: samples.map((errors) => errors[m]) })),
      }),
    );
  } else {
    const shown = [0, 5, 50, 500, 1000];
    const overTime = labels.map((label, m) => [label, ...shown.map((k) => short(samples[k]?.[m]))]);
    const { values, methods } = report.robots;
    const overTs = methods.map(({ label, slope, asymptotic }) => [
      label,
      slope?.toFixed(2) ?? "none",
      ...asymptotic.map(short),
    ]);
    const figures = [
      `Figure: tracking error over time, at Ts = 0.2 and Np = 20 (ours)\n\n${aligned([["Sample", ...shown.map(String)], ...overTime])}`,
      "Figure: robots, asymptotic error against Ts (ours)\nThe paper omits its parameters, so only the slopes and the ordering are comparable." +
        `\n\n${aligned([["Ts", "Slope", ...values.map(String)], ...overTs])}`,
    ];
    print([...report.tables.map(tableText), ...figures].join("\n\n\n"));
  }
}
