/** Finds a Rust that is new enough and compiles to WebAssembly. */
import { existsSync } from "node:fs";
import { debianRust, isDebian, TARGET } from "./debian.js";
import { output, stop } from "./process.js";
import { atLeast, installedVersion, oldestRust } from "./versions.js";

/** @param {NodeJS.ProcessEnv} env @param {string} remedy @returns {NodeJS.ProcessEnv} */
function newEnough(env, remedy) {
  const version =
    installedVersion("rustc", env) ??
    stop("Foretrack is built with Rust. Install it from https://rustup.rs and try again.");
  if (atLeast(version, oldestRust())) return env;
  stop(`Foretrack needs Rust ${oldestRust()} or later, and this is ${version}. ${remedy}`);
}

/** An environment whose `cargo` builds WebAssembly. @returns {NodeJS.ProcessEnv} */
export function ensureRust() {
  const env = newEnough(process.env, "Run `rustup update`, or install it from https://rustup.rs, and try again.");
  const libraries = output("rustc", ["--print", "target-libdir", "--target", TARGET]);
  if ((libraries && existsSync(libraries)) || output("rustup", ["target", "add", TARGET]) !== undefined) return env;
  if (!isDebian) stop(`Run this, then try again:\n  rustup target add ${TARGET}`);
  return newEnough(debianRust(), "Upgrade Debian's rustc-web, and try again.");
}
