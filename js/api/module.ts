/** The WebAssembly modules, started under Node. */
import { readdirSync, readFileSync } from "node:fs";
import * as reader from "#reader";
import * as wasm from "#wasm";

const ASSETS = new URL("../../dist/assets/", import.meta.url);

/** The page's copy, so that the package needs no other. Its name ends in a hash. */
function bytesOf(name: string): Buffer {
  const file = readdirSync(ASSETS).find((file) => file.startsWith(name));
  return readFileSync(new URL(file ?? `${name}.wasm`, ASSETS));
}

const { memory } = wasm.initSync({ module: bytesOf("foretrack_bg") });
let started: reader.InitOutput | undefined;

/** Starts the table reader, unless it is running. */
export function startReader(): reader.InitOutput {
  started ??= reader.initSync({ module: bytesOf("foretrack_table_bg") });
  return started;
}

export { memory, wasm };
