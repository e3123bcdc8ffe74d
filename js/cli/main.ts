/** The `foretrack` command. */
import { readFileSync } from "node:fs";
import { call, ForetrackError } from "../api/boundary.js";
import { wasm } from "../api/module.js";
import type { Preset } from "../api/types.js";
import { parse, wholeNumber } from "./arguments.js";
import { print, readScenario, write } from "./io.js";
import { withProgress } from "./progress.js";
import { reproduce } from "./reproduce.js";
import { rivals } from "./rivals.js";
import { serve } from "./serve.js";
import { sweep } from "./sweep.js";
import { noteAtEnd, readTables, TABLE_FLAGS, withData } from "./tables.js";
import { USAGE } from "./usage.js";

function preset(args: string[]): void {
  const [name] = parse(args, {}, 0, 1).operands;
  const names = (wasm.presets() as Preset[]).map((entry) => entry.name);
  print(name === undefined ? names.join("\n") : call(() => wasm.preset(name)));
}

async function run(args: string[]): Promise<void> {
  const { flags, operands } = parse(
    args,
    { summary: "switch", csv: "switch", data: "list", steps: "text", ...TABLE_FLAGS },
    1,
    1,
  );
  const text = readScenario(operands[0] ?? "-");
  await withProgress("Running", async ({ tell, end }) => {
    const sink = (bytes: Uint8Array): void => {
      end();
      write(bytes);
    };
    const scenario = await withData(text, flags);
    const finding = call(() => wasm.run(scenario, flags.summary === true, flags.csv === true, sink, tell));
    if (finding && flags.data) noteAtEnd([finding]);
  });
  if (!flags.csv) print("");
}

async function importTables(args: string[]): Promise<void> {
  const { flags, operands } = parse(args, TABLE_FLAGS, 1, Number.POSITIVE_INFINITY);
  print(
    await withProgress("Reading", async () => {
      const table = await readTables(operands, flags);
      return table.json(table.length);
    }),
  );
}

async function start(args: string[]): Promise<void> {
  const port = parse(args, { port: "text" }, 0, 0).flags.port;
  print(`Foretrack is at ${await serve(port === undefined ? 8420 : wholeNumber("--port", port, 0, 65535))}`);
}

const COMMANDS = new Map<string, (args: string[]) => void | Promise<void>>([
  ["serve", start],
  ["preset", preset],
  ["run", run],
  ["import", importTables],
  ["sweep", sweep],
  ["rivals", rivals],
  ["reproduce", reproduce],
]);

async function main(args: string[]): Promise<void> {
  const [name = "-", ...rest] = args;
  if (name === "help" || args.includes("--help") || args.includes("-h")) return print(USAGE);
  if (name === "--version")
    return print(JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version);
  if (name.startsWith("-")) return start(args);
  const command = COMMANDS.get(name);
  if (!command)
    throw new ForetrackError(
      "command",
      `there is none called “${name}”. Try ${[...COMMANDS.keys()].join(", ")} or --help`,
    );
  return command(rest);
}

try {
  await main(process.argv.slice(2));
} catch (error) {
  console.error(`foretrack: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = error instanceof ForetrackError ? 2 : 1;
}
