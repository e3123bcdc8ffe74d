/** The WebAssembly modules, started under Node. */
import { readFileSync } from "node:fs";
import * as reader from "#reader";
import * as wasm from "#wasm";

const bytesOf = (name: string): Buffer => readFileSync(new URL(`${name}.wasm`, import.meta.resolve("#wasm")));

const { memory } = wasm.initSync({ module: bytesOf("foretrack_bg") });
let started: reader.InitOutput | undefined;

/** Starts the table reader, unless it is running. */
export function startReader(): reader.InitOutput {
  started ??= reader.initSync({ module: bytesOf("foretrack_table_bg") });
  return started;
}

export { memory, wasm };
