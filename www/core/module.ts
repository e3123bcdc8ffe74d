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

/** Downloads once, unless that fails. */
function source(url: string): Source {
  let bytes: Promise<ArrayBuffer> | undefined;
  return () =>
    (bytes ??= download(url).catch((error: unknown) => {
      bytes = undefined;
      throw error;
    }));
}

/** All but the table reader. */
export const leanModule = source(leanUrl);
const whole = source(wholeUrl);

export const wholeModule: Source = () =>
  whole().catch(() => {
    throw new ForetrackError("table reader", "could not be loaded. Check the connection, and try again");
  });

export async function startModule(): Promise<void> {
  await init({ module_or_path: await leanModule() });
}
