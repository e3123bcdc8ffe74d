/** Compiles a crate to optimised WebAssembly. The benchmark's fused loop is built by the same steps. */
import { rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { root, run, runPackage } from "./process.js";
import { ensureWasmTools } from "./toolchain.js";

/** @param {string} crate The crate's folder. @param {string} name @param {string[]} cargoArgs */
export function buildWasm(crate, name, cargoArgs) {
  // Messages in the module would otherwise hold the paths of the machine that built it.
  const paths = [homedir(), process.env.CARGO_HOME].flatMap((path) => (path ? [`--remap-path-prefix=${path}=`] : []));
  const config = `target.wasm32-unknown-unknown.rustflags=${JSON.stringify(paths)}`;
  const options = ["--release", "--target", "web", "--mode", "no-install", "--no-pack"];
  run(
    "wasm-pack",
    ["--log-level", "error", "build", crate, ...options, "--", "--locked", "--config", config, ...cargoArgs],
    {
      env: ensureWasmTools(),
    },
  );
  const output = join(root, crate, "pkg");
  // With wasm-pack's .gitignore there, `npm pack` would leave the module out.
  rmSync(join(output, ".gitignore"), { force: true });
  const module = join(output, `${name}_bg.wasm`);
  // Similar functions compress best side by side and not inlined: together that is a tenth of the download.
  const passes = ["-Oz", "--skip-pass=inlining-optimizing", "--reorder-functions-by-name"];
  runPackage("binaryen", "wasm-opt", [module, ...passes, "--strip-debug", "--strip-producers", "-o", module]);
}
