/** Hands files to the table reader. */
import { Files, type Imported } from "#reader";
import { call, isWorkbook, toJson, transcode } from "./boundary.js";
import { startReader } from "./module.js";
import type { ReadOptions } from "./read-options.js";

/** The caller frees the result. A text is decoded already. */
export async function readFiles(
  given: [name: string, content: Uint8Array | string][],
  { encoding, sheet: wanted, ...options }: ReadOptions,
): Promise<Imported> {
  startReader();
  const [files, encoder] = [new Files(), new TextEncoder()];
  try {
    for (const [name, content] of given) {
      if (typeof content === "string") files.add(name, encoder.encode(content));
      else if (isWorkbook(content)) {
        const { text, note } = (await import("./workbook.js")).sheetText(name, content, wanted);
        files.add(name, encoder.encode(text), note);
      } else files.add(name, transcode(content, encoding));
    }
    return call(() => files.read(toJson(options)));
  } finally {
    files.free();
  }
}
