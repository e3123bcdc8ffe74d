/** A worker that turns one workbook into text. It is loaded only when there is one. */
import { ForetrackError } from "../../js/api/boundary.js";
import { type SheetText, sheetText } from "../../js/api/workbook.js";

export type Converted = SheetText | { refusal: string };

addEventListener("message", async ({ data: { file, sheet } }: MessageEvent<{ file: File; sheet: string }>) => {
  const refusal = (error: unknown): Converted => ({
    refusal: error instanceof ForetrackError ? error.message.slice(error.field.length + 2) : "cannot be read",
  });
  postMessage(
    await file
      .arrayBuffer()
      .then((bytes) => sheetText(file.name, new Uint8Array(bytes), sheet))
      .catch(refusal),
  );
});
