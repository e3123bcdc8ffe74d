/** A user's file on its way to a worker. */
import { ForetrackError } from "../../js/api/boundary.js";

export interface SentFile {
  name: string;
  content: Blob | ArrayBuffer;
}

function read(name: string, blob: Blob): Promise<ArrayBuffer> {
  return blob.arrayBuffer().catch(() => {
    throw new ForetrackError(name, "cannot be read");
  });
}

/** The first `length` bytes. In WebKit the workers of a page on file:// can read no blob, so there the page reads it. */
export async function sendable(file: File, length = file.size): Promise<SentFile> {
  const [{ name }, blob] = [file, file.slice(0, length)];
  return { name, content: location.protocol === "file:" ? await read(name, blob) : blob };
}

export async function bytesOf({ name, content }: SentFile): Promise<Uint8Array> {
  return new Uint8Array(content instanceof Blob ? await read(name, content) : content);
}
