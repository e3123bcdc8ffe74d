/** Command-line flags. Node's own parser refuses values such as `--missing -200` when it is strict. */
import { parseArgs } from "node:util";
import { ForetrackError } from "../api/boundary.js";
import type { Measure } from "../api/types.js";

/** A list of words is a flag whose value may be left out, and is then the first word. */
type Kind = "switch" | "text" | "list" | readonly string[];
type Value<K> = K extends "switch" ? boolean : K extends "list" ? string[] : string;
export type Flags<Kinds> = { [Name in keyof Kinds]?: Value<Kinds[Name]> };

export function parse<const Kinds extends Record<string, Kind>>(
  args: string[],
  kinds: Kinds,
  least: number,
  most: number,
): { flags: Flags<Kinds>; operands: string[] } {
  const completed = args.map((arg, i) => {
    const words = arg.startsWith("--") ? kinds[arg.slice(2)] : undefined;
    return Array.isArray(words) && !words.includes(args[i + 1]) ? `${arg}=${words[0]}` : arg;
  });
  const options = Object.fromEntries(
    Object.entries(kinds).map(([name, kind]) => [
      name,
      { type: kind === "switch" ? "boolean" : "string", multiple: kind === "list" } as const,
    ]),
  );
  const { values, positionals, tokens } = parseArgs({ args: completed, options, strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    if (!Object.hasOwn(kinds, token.name))
      throw new ForetrackError(token.rawName, "is not an option of this command. See foretrack --help");
    const given = token.value !== undefined && (token.inlineValue || !token.value.startsWith("--"));
    if (given === (kinds[token.name] === "switch"))
      throw new ForetrackError(token.rawName, given ? "takes no value" : "needs a value");
  }
  if (positionals.length < least)
    throw new ForetrackError("file", "is missing. Name one, or give - for standard input");
  if (positionals.length > most)
    throw new ForetrackError("arguments", `“${positionals[most]}” is one too many. See foretrack --help`);
  return { flags: values as Flags<Kinds>, operands: positionals };
}

export function wholeNumber(flag: string, text: string, least: number, most: number): number {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new ForetrackError(flag, `must be a whole number from ${least} to ${most}, not “${text}”`);
}

export function measureFlag(given: string, others = ""): Measure {
  if (given === "sample" || given === "ready") return given;
  throw new ForetrackError("--measure", `must be sample or ready${others}, not “${given}”`);
}
