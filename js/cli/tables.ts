/** Tables named on the command line. */
import type { Imported } from "#reader";
import { call, ForetrackError, toJson } from "../api/boundary.js";
import { readFiles } from "../api/files.js";
import { wasm } from "../api/module.js";
import type { ReadOptions } from "../api/read-options.js";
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
  header: "text",
  time: "text",
  order: "text",
  shape: "text",
  sheet: "text",
  resample: "switch",
} as const;

type TableFlags = Flags<typeof TABLE_FLAGS>;

/** Splits `a,"b, c"` at the commas outside quotes. */
function names(list: string): string[] {
  return [...list.matchAll(/"([^"]*)"|[^,]+/g)].map((match) => match[1] ?? match[0].trim());
}

export async function readTables(paths: string[], flags: TableFlags): Promise<Imported> {
  const { missing, standardise, delimiter, decimal, dates, time, order, shape, resample, encoding, sheet } = flags;
  const header =
    flags.header === undefined
      ? undefined
      : flags.header === "none"
        ? 0
        : wholeNumber("--header", flags.header, 0, 3e6);
  const options = {
    columns: flags.columns?.flatMap(names),
    missing,
    standardise,
    delimiter,
    decimal,
    dates,
    header,
    time,
    order,
    shape,
    resample,
    encoding,
    sheet,
  };
  // The module checks the flags' values.
  return readFiles(
    paths.map((path) => [path === "-" ? "input" : path, readBytes(path)]),
    options as ReadOptions,
  );
}

/** A refusal should be the only message, so notes wait until the command has succeeded. */
export function noteAtEnd(notes: string[]): void {
  process.once("exit", (status) => {
    if (status === 0) for (const note of notes) console.error(`Note: ${note}`);
  });
}

/** The scenario with `--data` and `--steps` applied. Notes on the table go to standard error. */
export async function withData(
  scenario: string,
  flags: TableFlags & { data?: string[]; steps?: string },
): Promise<string> {
  const idle = flags.steps === "all" ? "steps all" : Object.keys(TABLE_FLAGS).find((name) => name in flags);
  if (!flags.data && idle) throw new ForetrackError(`--${idle}`, "applies to a table, and needs --data");
  const steps =
    flags.steps === undefined || flags.steps === "all" ? undefined : wholeNumber("--steps", flags.steps, 1, 1e9);
  let text = scenario;
  if (flags.data) {
    const table = await readTables(flags.data, flags);
    const [changed = "", ...changes] = call(() => wasm.withTable(scenario, table.data(), flags.steps !== undefined));
    text = changed;
    noteAtEnd([...(JSON.parse(table.json(0)) as Table).notes, ...changes]);
  }
  return steps === undefined ? text : call(() => wasm.edit(text, toJson({ kind: "set", key: "steps", value: steps })));
}
