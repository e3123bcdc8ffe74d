/** A worker that turns one workbook into text. It is loaded only when there is one. */
import { ForetrackError } from "../../js/api/boundary.js";
import { type SheetText, sheetText } from "../../js/api/workbook.js";
import { bytesOf, type SentFile } from "./sent-file.js";

export type Converted = SheetText | { refusal: string };

addEventListener("message", async ({ data: { file, sheet } }: MessageEvent<{ file: SentFile; sheet: string }>) => {
  const refusal = (error: unknown): Converted => ({
    refusal: error instanceof ForetrackError ? error.message.slice(error.field.length + 2) : "cannot be read",
  });
  postMessage(
    await bytesOf(file)
      .then((bytes) => sheetText(file.name, bytes, sheet))
      .catch(refusal),
  );
});
