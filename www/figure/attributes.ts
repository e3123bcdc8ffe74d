/** What a figure's attributes ask for. A bad one is refused by its name. */
import * as wasm from "#wasm";
import { call, ForetrackError, toJson } from "../../js/api/boundary.js";
import { parseRange } from "../../js/api/range.js";
import type { Measure, Metric, Range } from "../../js/api/types.js";
import { parsedObject } from "../core/json.js";
import { isLesson, type Lesson, readLesson } from "../core/lesson.js";
import { EMBEDDED_PRESET } from "../core/opening.js";
import { METRICS } from "../core/page.js";

export const PANELS = ["scene", "timeline", "error", "magnifier", "dual", "weights", "sweep"] as const;
export type FigurePanel = (typeof PANELS)[number];

/** Those that a figure is made again for. `theme` only repaints it. */
export const ATTRIBUTES =
  "preset scenario src panels controls sweep processor measure metric focus at speed bounds lab height standings lesson".split(
    " ",
  );

/** `key`, `key@method` or either with `=min:max`. */
export interface Wanted {
  key: string;
  method?: number;
  range?: [number, number];
  /** The value that a question asks for. */
  goal?: number;
}

export interface Settings {
  panels: FigurePanel[];
  controls: Wanted[];
  sweep: Range;
  ownProcessor: boolean;
  measure?: Measure;
  metric?: Metric;
  focus?: number;
  at?: number;
  speed?: number;
  bounds: boolean;
  /** Whether it shows how the methods rank. */
  standings: boolean;
}

function items(element: Element, name: string, usual: string): string[] {
  return (element.getAttribute(name) ?? usual).split(/[\s,]+/).filter(Boolean);
}

function oneOf<T extends string>(name: string, value: string, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T;
  throw new ForetrackError(name, `“${value}” must be one of ${allowed.join(", ")}`);
}

function amount(element: Element, name: string, whole: boolean, most = Number.POSITIVE_INFINITY): number | undefined {
  const text = element.getAttribute(name);
  if (text === null) return undefined;
  const value = Number(text);
  if (value >= 0 && value <= most && (!whole || Number.isInteger(value))) return value;
  const range = Number.isFinite(most) ? `from 0 to ${most}` : "0 or more";
  throw new ForetrackError(name, `must be a ${whole ? "whole " : ""}number, ${range}`);
}

function wanted(text: string): Wanted {
  const [, key, method, from, to] = /^([^@=]+)(?:@(\d+))?(?:=([^:]+):([^:]+))?$/.exec(text) ?? [];
  const range: Wanted["range"] = from === undefined ? undefined : [Number(from), Number(to)];
  if (key === undefined || (range && !(range.every(Number.isFinite) && range[0] < range[1])))
    throw new ForetrackError("controls", `“${text}” must be like nc, nc@0 or nc@0=1:13`);
  return { key, method: method === undefined ? undefined : Number(method), range };
}

function metricIn(element: Element): Metric | undefined {
  const metric = element.getAttribute("metric");
  return metric === null ? undefined : oneOf("metric", metric, METRICS);
}

/** In pixels. */
export const readHeight = (element: Element): number | undefined => amount(element, "height", false, 10_000);

export function readSettings(element: Element): Settings {
  const [measure, sweep] = [element.getAttribute("measure"), element.getAttribute("sweep")];
  const panels = [...new Set(items(element, "panels", sweep === null ? "scene,error" : "sweep"))];
  if (panels.length === 0) throw new ForetrackError("panels", `must name some of ${PANELS.join(", ")}`);
  oneOf("theme", element.getAttribute("theme") ?? "light", ["light", "dark"]);
  return {
    panels: panels.map((panel) => oneOf("panels", panel, PANELS)),
    controls: items(element, "controls", "").map(wanted),
    sweep: parseRange("sweep", sweep ?? "ts"),
    ownProcessor: oneOf("processor", element.getAttribute("processor") ?? "shared", ["shared", "own"]) === "own",
    measure: measure === null ? undefined : oneOf<Measure>("measure", measure, ["sample", "ready"]),
    metric: metricIn(element),
    focus: amount(element, "focus", true),
    at: amount(element, "at", true),
    speed: amount(element, "speed", false, 100),
    bounds: element.hasAttribute("bounds"),
    standings: oneOf("standings", element.getAttribute("standings") ?? "table", ["table", "none"]) === "table",
  };
}

async function fetched(address: string): Promise<object> {
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok)
    throw new ForetrackError(
      "src",
      `“${address}” could not be fetched${response ? ` (status ${response.status})` : ""}`,
    );
  const bytes = new Uint8Array(await response.arrayBuffer());
  return parsedObject(
    "src",
    call(() => wasm.decode(bytes)),
  );
}

/** A lesson, or else the JSON of the file or the preset, with the fields of `scenario` in place of its own. */
export async function readContent(element: Element): Promise<Lesson | string> {
  const [src, preset, own, lesson] = ["src", "preset", "scenario", "lesson"].map((name) => element.getAttribute(name));
  if (src && preset) throw new ForetrackError("src", "cannot go with preset");
  if (lesson && (src || preset || own))
    throw new ForetrackError("lesson", "holds its own scenarios, and cannot go with src, preset or scenario");
  if (lesson) return readLesson(parsedObject("lesson", lesson));
  const name = preset ?? (own ? undefined : EMBEDDED_PRESET);
  const base = src ? await fetched(src) : name === undefined ? {} : JSON.parse(call(() => wasm.preset(name)));
  if (isLesson(base)) return readLesson(base);
  const metric = metricIn(element);
  return toJson({ ...base, ...(own ? parsedObject("scenario", own) : {}), ...(metric && { measures: [metric] }) });
}
