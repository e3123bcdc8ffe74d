/** The table reader. */
import { ForetrackError, MOST_BYTES, tooLarge } from "./boundary.js";
import { readFiles } from "./files.js";
import type { ReadOptions } from "./read-options.js";
import type { Table } from "./types.js";

/** A `File`, or anything like one. */
export interface BlobLike {
  readonly name?: string;
  readonly size: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** What a file holds, and not its path. */
export type TableSource = string | Uint8Array | ArrayBuffer | BlobLike;

async function contentOf(source: TableSource, fallback: string): Promise<[string, Uint8Array | string]> {
  if (typeof source === "string" || source instanceof Uint8Array) return [fallback, source];
  if (source instanceof ArrayBuffer) return [fallback, new Uint8Array(source)];
  if (typeof source?.arrayBuffer !== "function")
    throw new ForetrackError(fallback, "must be a file's text, its bytes, or a File");
  const name = source.name ?? fallback;
  if (source.size > MOST_BYTES) throw tooLarge(name);
  return [name, new Uint8Array(await source.arrayBuffer())];
}

/** Reads a table, or merges several, as `foretrack import` does. Its `notes` say what was assumed. */
export async function readTable(source: TableSource | TableSource[], options: ReadOptions = {}): Promise<Table> {
  const contents = Array.isArray(source)
    ? source.map((one, i) => contentOf(one, `table ${i + 1}`))
    : [contentOf(source, "table")];
  const table = await readFiles(await Promise.all(contents), options ?? {});
  try {
    return JSON.parse(table.json(table.length));
  } finally {
    table.free();
  }
}
