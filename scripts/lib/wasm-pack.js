/** Installs what runs the Rust tests in a browser: wasm-pack, and wasm-bindgen's test runner. */
import { join } from "node:path";
import { firstOnPath, tools } from "./process.js";
import { start } from "./steps.js";
import { ensureRust } from "./toolchain.js";
import { atLeast, installedVersion, lockedVersion } from "./versions.js";

const WASM_PACK = { oldest: "0.13.0", installed: "0.15.1" };

/** An environment in which `wasm-pack test` works without downloading anything. @returns {Promise<NodeJS.ProcessEnv>} */
export async function ensureWasmPack() {
  const rust = ensureRust();
  const env = firstOnPath(join(tools, "bin"), rust);
  /** @param {string} crate @param {string} version @param {string[]} flags */
  const install = (crate, version, flags) =>
    start({
      title: `Compiling ${crate} ${version} for the browser tests (a few minutes, once)`,
      command: ["cargo", ["install", crate, "--version", version, "--debug", "--force", "--root", tools, ...flags]],
      env: { ...rust, CARGO_PROFILE_DEV_DEBUG: "false" },
    });

  if (!atLeast(installedVersion("wasm-pack", env) ?? "0", WASM_PACK.oldest)) {
    await install("wasm-pack", WASM_PACK.installed, ["--locked"]);
  }
  const bindgen = lockedVersion("wasm-bindgen");
  const programs = ["wasm-bindgen", "wasm-bindgen-test-runner"];
  if (programs.some((program) => installedVersion(program, env) !== bindgen)) {
    // The default feature is TLS, which a driver on the same machine does not use.
    await install("wasm-bindgen-cli", bindgen, ["--no-default-features", ...programs.map((name) => `--bin=${name}`)]);
  }
  return env;
}
