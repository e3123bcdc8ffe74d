/** Compiles a crate to optimised WebAssembly. The benchmark's fused loop is built by the same steps. */
import { homedir } from "node:os";
import { join } from "node:path";
import { findBinder } from "./binder.js";
import { TARGET } from "./debian.js";
import { packageCommand } from "./packages.js";
import { output, root, stop } from "./process.js";
import { perform, start } from "./steps.js";
import { ensureRust } from "./toolchain.js";

/** @typedef {import("./steps.js").Step} Step */

/** What Cargo knows of a crate. @param {string} name @param {NodeJS.ProcessEnv} env */
function describe(name, env) {
  const args = ["metadata", "--no-deps", "--format-version=1"];
  const text = output("cargo", args, env);
  // Once more, for Cargo's own account of what is wrong.
  if (text === undefined) perform({ command: ["cargo", args], env });
  /** @type {{target_directory: string, packages: {name: string, metadata: any}[]}} */
  const { target_directory, packages } = JSON.parse(text ?? stop("Cargo cannot read Cargo.toml."));
  // Following wasm-pack's setting keeps `wasm-pack build` and this build alike.
  const settings = packages.find((crate) => crate.name === name)?.metadata?.["wasm-pack"]?.profile?.release;
  return { targetFolder: target_directory, omitPath: settings?.["wasm-bindgen"]?.["omit-default-module-path"] };
}

/**
 * The steps from a crate to a pkg/ folder. The first two can run together.
 * @param {string} parent The folder that holds pkg/. @param {string} name @param {string[]} cargoArgs
 * @returns {{install?: Step, compile: Step, compiled: string, finish: () => Promise<void>}}
 */
export function planWasm(parent, name, cargoArgs) {
  const env = ensureRust();
  const { targetFolder, omitPath } = describe(name, env);
  const { program, install } = findBinder(env, targetFolder);
  // Messages in the module would otherwise hold the paths of the machine that built it.
  const paths = [homedir(), process.env.CARGO_HOME].flatMap((path) => (path ? [`--remap-path-prefix=${path}=`] : []));
  const config = `target.${TARGET}.rustflags=${JSON.stringify(paths)}`;
  // Cargo leaves out link-time optimisation when it builds the crate's Rust library as well.
  const only = ["--package", name, "--lib", "--crate-type", "cdylib"];
  const args = ["rustc", ...only, "--release", "--target", TARGET, "--locked", "--config", config];
  const stem = name.replaceAll("-", "_");
  const compiled = join(targetFolder, TARGET, "release", `${stem}.wasm`);
  const folder = join(root, parent, "pkg");
  const flags = omitPath ? ["--omit-default-module-path"] : [];
  const module = join(folder, `${stem}_bg.wasm`);
  // Similar functions compress best side by side and not inlined: together that is a tenth of the download.
  const passes = ["-Oz", "--skip-pass=inlining-optimizing", "--reorder-functions-by-name"];
  const strip = ["--strip-debug", "--strip-producers"];

  async function finish() {
    await start({ command: [program, [compiled, "--target", "web", "--out-dir", folder, ...flags]], env });
    await start({ command: packageCommand("binaryen", "wasm-opt", [module, ...passes, ...strip, "-o", module]) });
  }
  return { install, compile: { command: ["cargo", [...args, ...cargoArgs]], env }, compiled, finish };
}

/** Takes those steps in turn. @param {string} parent @param {string} name @param {string[]} cargoArgs */
export async function buildWasm(parent, name, cargoArgs) {
  const { install, compile, finish } = planWasm(parent, name, cargoArgs);
  perform(install);
  perform(compile);
  await finish();
}
