/** One sheet of an .xlsx file as comma-separated text, for the table reader. This file is loaded on demand. */
import readWorkbook from "read-excel-file/universal";
import { ForetrackError } from "./boundary.js";

export interface SheetText {
  text: string;
  /** Says which sheet it is. */
  note: string;
  /** The names of all the sheets. */
  names: string[];
}

const MOST_UNPACKED = 200 * 2 ** 20;
/** A spreadsheet holds a time of day, or a duration, as a date soon after this one. */
const DAY_ZERO = Date.UTC(1899, 11, 30);
const DAY = 86_400_000;

/** As the archive's own directory states it. */
function unpackedSize(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let total = 0;
  for (let at = Math.max(0, bytes.length - 2 ** 20); at + 46 <= bytes.length; at++)
    if (view.getUint32(at, true) === 0x02014b50) total += view.getUint32(at + 24, true);
  return total;
}

function cellText(cell: unknown): string {
  if (!(cell instanceof Date))
    return typeof cell === "string" ? `"${cell.replaceAll('"', '""').replace(/\s+/g, " ")}"` : String(cell ?? "");
  if (Number.isNaN(cell.getTime())) return "";
  // The library cuts fractions of a millisecond off, which would leave 11:59:59.999 for noon.
  const time = cell.getTime() + Number((cell.getTime() + 1) % 10 === 0);
  const text = new Date(time).toISOString().replace(/(\.000)?Z$/, "");
  return time >= DAY_ZERO && time < DAY_ZERO + 60 * DAY
    ? `${Math.floor((time - DAY_ZERO) / 3_600_000)}${text.slice(13)}`
    : text.replace(/T00:00:00$/, "").replace("T", " ");
}

/** The sheet of that name or number, from 1, or else the one with the most numbers. */
export async function sheetText(file: string, bytes: Uint8Array, wanted?: string): Promise<SheetText> {
  if (unpackedSize(bytes) > MOST_UNPACKED)
    throw new ForetrackError(file, "is a workbook of over 200 MB when unpacked. Save the sheet as CSV");
  // A Node buffer is a view of a larger one, and its `slice` makes no copy.
  const found = await readWorkbook(new Uint8Array(bytes).buffer).catch(() => {
    throw new ForetrackError(file, "is a spreadsheet that cannot be read. Save it again as .xlsx, or as CSV");
  });
  // A chart on a sheet of its own has no cells.
  const sheets = found.filter(({ data }) => data);
  const names = sheets.map(({ sheet }) => sheet);
  const counts = sheets.map(({ data }) =>
    data.reduce((sum, row) => sum + row.filter((cell) => /^[-+]?[.,]?\d/.test(String(cell))).length, 0),
  );
  const chosen = wanted
    ? (sheets[names.indexOf(wanted)] ?? sheets[Number(wanted) - 1])
    : sheets[counts.indexOf(Math.max(...counts))];
  if (!chosen)
    throw new ForetrackError(
      file,
      `has no sheet “${wanted ?? 1}”. It has ${names.map((name) => `“${name}”`).join(", ")}`,
    );
  const others =
    names.length > 1 && !wanted ? `, which has the most numbers of ${names.length}. Set sheet to change that` : "";
  return {
    text: `${chosen.data.map((row) => row.map(cellText).join(",")).join("\n")}\n`,
    note: `Read the sheet “${chosen.sheet}”${others}.`,
    names,
  };
}
