/**
 * Stands for js/api/module.ts in the package's build for browsers and bundlers. It starts at once and without a
 * top-level await, which bundlers refuse in a classic worker.
 */
import * as reader from "#reader";
import * as wasm from "#wasm";
import inlined from "../../pkg/foretrack_bg.wasm?url&inline";
import inlinedReader from "../../pkg/foretrack_table_bg.wasm?url&inline";
import { bytesOf } from "./bytes.js";

const { memory } = wasm.initSync({ module: bytesOf(inlined) });
let started: reader.InitOutput | undefined;

export function startReader(): reader.InitOutput {
  started ??= reader.initSync({ module: bytesOf(inlinedReader) });
  return started;
}

export { memory, wasm };
