/** Loads the WebAssembly modules. Workers are sent their bytes, since a page on file:// cannot share a compiled one. */
import init from "#wasm";
import { ForetrackError } from "../../js/api/boundary.js";
import mainUrl from "../../pkg/foretrack_bg.wasm?url";
import readerUrl from "../../pkg/foretrack_table_bg.wasm?url";

export type Source = () => Promise<ArrayBuffer>;

async function download(url: string): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  const bytes = await response.arrayBuffer();
  // Some hosts and gateways answer with a page of their own.
  if (new TextDecoder().decode(bytes.slice(0, 4)) !== "\0asm") throw new Error("something else was sent");
  return bytes;
}

/** Downloads once, unless that fails. */
function once(url: string): Source {
  let bytes: Promise<ArrayBuffer> | undefined;
  return () => {
    bytes ??= download(url).catch((error: unknown) => {
      bytes = undefined;
      throw error;
    });
    return bytes;
  };
}

export const mainModule = once(mainUrl);
const reader = once(readerUrl);

export const readerModule: Source = () =>
  reader().catch(() => {
    throw new ForetrackError("table reader", "could not be loaded. Check the connection, and try again");
  });

export async function startModule(): Promise<void> {
  await init({ module_or_path: await mainModule() });
}
