/**
 * The cells of an .xlsx file that hold something, as text. It is ours because the readers on npm fill the rectangle round
 * the furthest cell, and cut times to milliseconds without saying which are durations.
 */
/// <reference path="./saxen.d.ts" />
import { strFromU8, type Unzipped, unzipSync } from "fflate/browser";
import { Parser } from "saxen";

/** Each list has an entry for each cell. Rows and columns count from 0. */
export interface Cells {
  name: string;
  rows: number[];
  columns: number[];
  texts: string[];
}

type Attributes = Record<string, string | undefined>;
type Style = "number" | "date" | "duration";

const DAY = 86_400;
/** The days from a workbook's day 0 to 1970, and the same where it counts from 1904. */
const EPOCHS = [25_569, 24_107] as const;

/** Calls `close` at the end of each element, with its attributes and its own text. Prefixes are left off all names. */
function walk(
  xml: Uint8Array | undefined,
  close: (name: string, attributes: Attributes, text: string, parent: string) => void,
  open?: (name: string, attributes: Attributes) => void,
): void {
  const [parser, stack] = [new Parser(), [] as [string, Attributes][]];
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let text = "";
  parser.on("openTag", (name, read, decode) => {
    const attributes: Attributes = {};
    for (const [key, value] of Object.entries(read())) attributes[local(key)] = decode(value);
    stack.push([local(name), attributes]);
    open?.(local(name), attributes);
    text = "";
  });
  parser.on("text", (more, decode) => (text += decode(more))).on("cdata", (more) => (text += more));
  parser.on("closeTag", () => close(...(stack.pop() as [string, Attributes]), text, stack.at(-1)?.[0] ?? ""));
  if (xml) parser.parse(strFromU8(xml));
}

function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined)
    return id === 46
      ? "duration"
      : /^(1[4-9]|2[0-27-9]|3[0-6]|4[57]|5[0-8]|7[1-9]|8[01])$/.test(`${id}`)
        ? "date"
        : "number";
  const plain = code.replace(/"[^"]*"|[\\_*]./g, "");
  if (/\[(h+|m+|s+)\]/i.test(plain)) return "duration";
  return /[ymdhs]/i.test(plain.replace(/\[[^\]]*\]|general|standard/gi, "")) ? "date" : "number";
}

function stylesIn(xml: Uint8Array | undefined): Style[] {
  const [codes, ids] = [new Map<number, string | undefined>(), [] as number[]];
  walk(xml, (name, { numFmtId = 0, formatCode }, _, parent) => {
    if (name === "numFmt" && parent === "numFmts") codes.set(Number(numFmtId), formatCode);
    if (name === "xf" && parent === "cellXfs") ids.push(Number(numFmtId));
  });
  return ids.map((id) => styleOf(id, codes.get(id)));
}

/** To a hundredth of a millisecond, which is all that a date's number holds. A time of day is a date soon after day 0. */
function timeText(days: number, style: Style, epoch: number): string {
  if (days < 0 && style === "duration") return `-${timeText(-days, style, epoch)}`;
  const ticks = Math.round(days * DAY * 1e5);
  const [seconds, fraction] = [
    Math.floor(ticks / 1e5),
    `.${String(ticks % 1e5).padStart(5, "0")}`.replace(/\.?0*$/, ""),
  ];
  const date = new Date(1000 * (seconds - epoch * DAY));
  if (Number.isNaN(date.getTime())) return "";
  const text = date.toISOString().slice(0, -5) + (days < 0 ? "" : fraction);
  if (style === "duration" || (days >= 0 && days < 60))
    return `${Math.floor(seconds / 3600)}${text.slice(text.indexOf(":"))}`;
  return text.replace(/T00:00:00$/, "").replace("T", " ");
}

const inQuotes = (text: string): string =>
  `"${text
    .replace(/_x000[9AD]_/gi, " ")
    .replace(/\s+/g, " ")
    .trim()
    .replaceAll('"', '""')}"`;

function cellsIn(xml: Uint8Array, name: string, shared: string[], styles: Style[], epoch: number): Cells {
  const cells: Cells = { name, rows: [], columns: [], texts: [] };
  let [row, column, value] = [-1, -1, ""];
  const textOf = ({ t: type = "n", s = "0" }: Attributes): string => {
    const style = styles[Number(s)] ?? "number";
    if (type === "n") return style === "number" ? String(Number(value)) : timeText(Number(value), style, epoch);
    return type === "s" ? (shared[Number(value)] ?? "") : type === "b" ? String(value === "1") : inQuotes(value);
  };
  const open = (tag: string, { r }: Attributes): void => {
    if (tag === "row") [row, column] = [r ? Number(r) - 1 : row + 1, -1];
    if (tag !== "c") return;
    const letters = [...(/^[A-Z]+/.exec(r ?? "")?.[0] ?? "")];
    [column, value] = [
      r ? letters.reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1 : column + 1,
      "",
    ];
  };
  const close: Parameters<typeof walk>[1] = (tag, attributes, text, parent) => {
    if (tag === "v" || (tag === "t" && parent !== "rPh")) value += text;
    const written = tag === "c" && value.trim() !== "" ? textOf(attributes) : "";
    if (written === "" || written === '""') return;
    if (!(Number.isInteger(row) && row >= 0 && row < 2 ** 20 && column >= 0 && column < 2 ** 14))
      throw new RangeError("no such cell");
    cells.rows.push(row);
    cells.columns.push(column);
    cells.texts.push(written);
  };
  walk(xml, close, open);
  return cells;
}

/** The parts that a workbook's relationships name, each by its id and by its type. */
function partsOf(files: Unzipped): Map<string, Uint8Array | undefined> {
  const parts = new Map<string, Uint8Array | undefined>();
  walk(files["xl/_rels/workbook.xml.rels"], (_, { Id = "", Type = "", Target = "" }) => {
    const [file, type] = [
      files[Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`],
      Type.slice(Type.lastIndexOf("/") + 1),
    ];
    // A chart on a sheet of its own has no cells.
    parts.set(type === "worksheet" ? Id : type, file);
  });
  return parts;
}

/** Texts are quoted as in a CSV file. It throws on what is no workbook. */
export function readSheets(bytes: Uint8Array): Cells[] {
  const files = unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/.test(name) });
  const [parts, shared, listed] = [partsOf(files), [] as string[], [] as Attributes[]];
  let [epoch, string]: [number, string] = [EPOCHS[0], ""];
  walk(files["xl/workbook.xml"], (name, attributes) => {
    if (name === "sheet") listed.push(attributes);
    if (name === "workbookPr" && /^(1|true)$/.test(attributes.date1904 ?? "")) epoch = EPOCHS[1];
  });
  if (listed.length === 0) throw new RangeError("no sheets");
  walk(parts.get("sharedStrings") ?? files["xl/sharedStrings.xml"], (name, _, text, parent) => {
    if (name === "t" && parent !== "rPh") string += text;
    if (name !== "si") return;
    shared.push(inQuotes(string));
    string = "";
  });
  const styles = stylesIn(parts.get("styles") ?? files["xl/styles.xml"]);
  return listed.flatMap(({ name = "", id = "" }) => {
    const xml = parts.get(id);
    // Two sheets that name one part would each take its time.
    parts.delete(id);
    return xml ? [cellsIn(xml, name, shared, styles, epoch)] : [];
  });
}
