/** Tables named on the command line. */
import type { Imported } from "#wasm";
import { call, ForetrackError, toJson, transcode } from "../api/boundary.js";
import { wasm } from "../api/module.js";
import type { Table } from "../api/types.js";
import { type Flags, wholeNumber } from "./arguments.js";
import { readBytes } from "./io.js";

export const TABLE_FLAGS = {
  columns: "list",
  missing: "list",
  standardise: ["global", "columns"],
  delimiter: "text",
  decimal: "text",
  dates: "text",
  encoding: "text",
} as const;

type TableFlags = Flags<typeof TABLE_FLAGS>;

/** Splits `a,"b, c"` at the commas outside quotes. */
function names(list: string): string[] {
  return [...list.matchAll(/"([^"]*)"|[^,]+/g)].map((match) => match[1] ?? match[0].trim());
}

export function readTables(paths: string[], flags: TableFlags): Imported {
  const files = new wasm.Files();
  for (const path of paths) files.add(path === "-" ? "input" : path, transcode(readBytes(path), flags.encoding));
  const { missing, standardise, delimiter, decimal, dates } = flags;
  return call(() =>
    files.read(toJson({ columns: flags.columns?.flatMap(names), missing, standardise, delimiter, decimal, dates })),
  );
}

/** The scenario with `--data` and `--steps` applied. Notes on the table go to standard error. */
export function withData(scenario: string, flags: TableFlags & { data?: string[]; steps?: string }): string {
  const idle = flags.steps === "all" ? "steps all" : Object.keys(TABLE_FLAGS).find((name) => name in flags);
  if (!flags.data && idle) throw new ForetrackError(`--${idle}`, "applies to a table, and needs --data");
  const steps =
    flags.steps === undefined || flags.steps === "all" ? undefined : wholeNumber("--steps", flags.steps, 1, 1e9);
  let text = scenario;
  if (flags.data) {
    const table = readTables(flags.data, flags);
    text = call(() => table.asSignal(scenario, flags.steps !== undefined));
    const { notes }: Table = JSON.parse(table.json(0));
    // A refusal should be the only message, so these wait until the command has succeeded.
    process.once("exit", (status) => {
      if (status === 0) for (const note of notes) console.error(`Note: ${note}`);
    });
  }
  return steps === undefined ? text : call(() => wasm.edit(text, toJson({ kind: "set", key: "steps", value: steps })));
}
