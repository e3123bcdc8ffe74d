/** Files as the table reader takes them. A workbook becomes the text of one of its sheets. */
import { ForetrackError, isWorkbook } from "../../js/api/boundary.js";
import { sendable } from "../worker/sent-file.js";
import type { Converted } from "../worker/workbook.js";

export interface Prepared {
  file: File;
  /** For a workbook: a note on the sheet that was taken. */
  sheet?: string;
  /** The names of a workbook's sheets. */
  sheets: string[];
}

/** The last conversion of each workbook, so that a change to another option does not repeat it. */
const converted = new WeakMap<File, [sheet: string, prepared: Prepared]>();

async function convert(file: File, sheet: string): Promise<Prepared> {
  const { default: Converter } = await import("../worker/workbook.js?worker&inline").catch(() => {
    throw new ForetrackError(
      file.name,
      "needs the reader of workbooks, which could not be loaded. Try again, or save it as CSV",
    );
  });
  const [sent, worker] = [await sendable(file), new Converter()];
  const reply = await new Promise<Converted>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Converted>) => resolve(data);
    worker.onerror = () => resolve({ refusal: "cannot be read" });
    worker.postMessage({ file: sent, sheet });
  }).finally(() => worker.terminate());
  if ("refusal" in reply) throw new ForetrackError(file.name, reply.refusal);
  return { file: new File([reply.text], file.name), sheet: reply.note, sheets: reply.names };
}

export async function prepare(file: File, sheet: string): Promise<Prepared> {
  const start = await file
    .slice(0, 200)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  if (!isWorkbook(new Uint8Array(start))) return { file, sheets: [] };
  const known = converted.get(file);
  const prepared = known?.[0] === sheet ? known[1] : await convert(file, sheet);
  converted.set(file, [sheet, prepared]);
  return prepared;
}
