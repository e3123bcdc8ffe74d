/** The module without the table reader, which is a sixth of its size and which most visits never need. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./process.js";

/** The exports of the classes in src/web/bindings/table.rs. */
const READER = /^(files|imported)_/;

/** Writes pkg/lean.wasm from the whole module. The same bindings serve both. */
export async function writeLeanModule() {
  const { default: binaryen } = await import("binaryen");
  const whole = readFileSync(join(root, "pkg/foretrack_bg.wasm"));
  const module = binaryen.readBinary(whole);
  for (const { name } of WebAssembly.Module.exports(new WebAssembly.Module(whole)))
    if (READER.test(name)) module.removeExport(name);
  module.runPasses(["remove-unused-module-elements"]);
  writeFileSync(join(root, "pkg/lean.wasm"), module.emitBinary());
  module.dispose();
}
