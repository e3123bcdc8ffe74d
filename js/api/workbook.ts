/** One sheet of an .xlsx file as comma-separated text, for the table reader. This file is loaded on demand. */
import { ForetrackError, MOST_BYTES } from "./boundary.js";
import { type Cells, readSheets } from "./xlsx.js";

export interface SheetText {
  text: string;
  /** Says which sheet it is. */
  note: string;
  /** The names of all the sheets. */
  names: string[];
}

const MOST_UNPACKED = 200 * 2 ** 20;
/** A few cells that are beyond so many empty rows, or columns, are no part of the table. */
const GAP = 100;

/** As the archive's own directory states it. */
function unpackedSize(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let total = 0;
  for (let at = Math.max(0, bytes.length - 2 ** 20); at + 46 <= bytes.length; at++)
    if (view.getUint32(at, true) === 0x02014b50) total += view.getUint32(at + 24, true);
  return total;
}

/** The first and the last place of the table, among the rows or the columns of a sheet's cells. */
function extent(places: number[]): [number, number] {
  const sorted = Int32Array.from(places).sort();
  const few = Math.floor(sorted.length / 4);
  const isGap = (i: number): boolean => Number(sorted[i + 1]) - Number(sorted[i]) > GAP;
  let [from, to] = [0, sorted.length - 1];
  for (let i = 0; i < few; i++) {
    if (isGap(i)) from = i + 1;
    if (isGap(sorted.length - 2 - i)) to = sorted.length - 2 - i;
  }
  return [sorted[from] ?? 0, sorted[to] ?? 0];
}

/** The lines keep the numbers of their rows. Returns how many cells were left out, too. */
function csvOf(file: string, { rows, columns, texts }: Cells): [string, number] {
  const [[top, bottom], [first, right]] = [extent(rows), extent(columns)];
  const [lines, left] = [new Map<number, string[]>(), first > GAP ? first : 0];
  let [strays, size] = [0, 0];
  for (const [i, text] of texts.entries()) {
    const [row, column] = [Number(rows[i]), Number(columns[i])];
    if (row < top || row > bottom || column < first || column > right) strays++;
    else {
      size += text.length + (lines.has(row) ? 0 : right - left);
      if (size > MOST_BYTES)
        throw new ForetrackError(
          file,
          `has a sheet that is larger than the limit of ${MOST_BYTES / 2 ** 20} MB as text`,
        );
      const line = lines.get(row) ?? Array<string>(right - left + 1);
      lines.set(row, line);
      line[column - left] = text;
    }
  }
  return [Array.from({ length: bottom + 1 }, (_, row) => `${lines.get(row)?.join(",") ?? ""}\n`).join(""), strays];
}

function sheetsOf(file: string, bytes: Uint8Array): Cells[] {
  try {
    return readSheets(bytes);
  } catch {
    throw new ForetrackError(file, "is a spreadsheet that cannot be read. Save it again as .xlsx, or as CSV");
  }
}

/** The sheet of that name or number, from 1, or else the one with the most numbers. */
export function sheetText(file: string, bytes: Uint8Array, wanted?: string): SheetText {
  if (unpackedSize(bytes) > MOST_UNPACKED)
    throw new ForetrackError(file, "is a workbook of over 200 MB when unpacked. Save the sheet as CSV");
  const sheets = sheetsOf(file, bytes);
  const names = sheets.map(({ name }) => name);
  const counts = sheets.map(({ texts }) => texts.filter((text) => /^"?[-+]?[.,]?\d/.test(text)).length);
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
  const [text, strays] = csvOf(file, chosen);
  const skipped = strays > 0 ? ` Skipped ${strays === 1 ? "a cell" : `${strays} cells`} far from its table.` : "";
  return { text, note: `Read the sheet “${chosen.name}”${others}.${skipped}`, names };
}
