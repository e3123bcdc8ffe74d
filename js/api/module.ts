/** The WebAssembly module, started under Node. */
import { readFileSync } from "node:fs";
import * as wasm from "#wasm";

const { memory } = wasm.initSync({ module: readFileSync(new URL("foretrack_bg.wasm", import.meta.resolve("#wasm"))) });

export { memory, wasm };
