/** Loads the WebAssembly module. */
import init from "#wasm";
import moduleUrl from "../../pkg/foretrack_bg.wasm?url";

/** Workers are sent the bytes, since a page on file:// cannot share a compiled module with them. */
export let moduleBytes: ArrayBuffer;

export async function startModule(): Promise<void> {
  const response = await fetch(moduleUrl);
  if (!response.ok) throw new Error(`status ${response.status}`);
  moduleBytes = await response.arrayBuffer();
  await init({ module_or_path: moduleBytes });
}
