/** Loads the WebAssembly module. Workers are sent its bytes, since a page on file:// cannot share a compiled one. */
import init from "#wasm";
import { ForetrackError } from "../../js/api/boundary.js";
import wholeUrl from "../../pkg/foretrack_bg.wasm?url";
import leanUrl from "../../pkg/lean.wasm?url";

export type Source = () => Promise<ArrayBuffer>;

async function download(url: string): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  const bytes = await response.arrayBuffer();
  // Some hosts and gateways answer with a page of their own.
  if (new TextDecoder().decode(bytes.slice(0, 4)) !== "\0asm") throw new Error("something else was sent");
  return bytes;
}

/** By address: in the one-file page, both modules have the same. */
const downloads = new Map<string, Promise<ArrayBuffer>>();

/** Downloads once, unless that fails. */
function bytesAt(url: string): Promise<ArrayBuffer> {
  const bytes = downloads.get(url) ?? download(url);
  downloads.set(url, bytes);
  bytes.catch(() => downloads.delete(url));
  return bytes;
}

/** All but the table reader. */
export const leanModule: Source = () => bytesAt(leanUrl);

export const wholeModule: Source = () =>
  bytesAt(wholeUrl).catch(() => {
    throw new ForetrackError("table reader", "could not be loaded. Check the connection, and try again");
  });

export async function startModule(): Promise<void> {
  await init({ module_or_path: await leanModule() });
}
