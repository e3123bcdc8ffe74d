/** Finds the program that writes a module's bindings: a matching wasm-bindgen, or else the crate in scripts/bind. */
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { cache, executable, stop, tools } from "./process.js";
import { digest } from "./stamp.js";
import { installedVersion, lockedVersion } from "./versions.js";

export const BINDER = "scripts/bind";

/** The bindings' format is private to one version of wasm-bindgen, so the two lock files must agree. */
function bindgenVersion() {
  const version = lockedVersion("wasm-bindgen");
  if (lockedVersion("wasm-bindgen-cli-support", `${BINDER}/Cargo.lock`) === version) return version;
  const update = `cargo add --manifest-path ${BINDER}/Cargo.toml wasm-bindgen-cli-support@=${version}`;
  stop(`Cargo.lock has wasm-bindgen ${version}, and ${BINDER} does not. Run this, then try again:\n  ${update}`);
}

/**
 * The program, and the step that must first install it if it is missing.
 * @param {NodeJS.ProcessEnv} env @param {string} targetFolder Cargo's.
 * @returns {{program: string, install?: import("./steps.js").Step}}
 */
export function findBinder(env, targetFolder) {
  const version = bindgenVersion();
  const installed = ["wasm-bindgen", join(tools, "bin", "wasm-bindgen")].find(
    (program) => installedVersion(program, env) === version,
  );
  if (installed) return { program: installed };

  const source = digest(["Cargo.toml", "Cargo.lock", "src"].map((name) => `${BINDER}/${name}`));
  const home = join(cache, `bind-${version}-${source.slice(0, 12)}`);
  const program = join(home, "bin", executable("foretrack-bind"));
  if (existsSync(program)) return { program };
  // It is compiled beside the module, which takes longer: hence a folder that is locked apart, and half the cores.
  const beside = ["--target-dir", join(targetFolder, "bind"), "--jobs", `${Math.ceil(availableParallelism() / 2)}`];
  const args = ["install", "--path", BINDER, "--locked", "--debug", "--force", "--root", home, ...beside];
  return { program, install: { title: "Compiling the binding generator (once)", command: ["cargo", args], env } };
}
