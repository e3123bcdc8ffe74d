/** Installs whatever the build lacks: npm packages, the WebAssembly target, wasm-pack and wasm-bindgen. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { debianRust, isDebian, TARGET } from "./debian.js";
import { cache, firstOnPath, npm, output, root, run, say, stop } from "./process.js";

const WASM_PACK = "0.15.1";

/** @param {string} path @returns {Record<string, any>} */
const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

export function ensurePackages() {
  const locked = readJson("package-lock.json").packages;
  const current = Object.keys(readJson("package.json").devDependencies).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(join(root, manifest)) && readJson(manifest).version === locked[`node_modules/${name}`].version;
  });
  if (current) return;
  say("Installing npm packages (under a minute)");
  // The last two flags undo settings inherited from an outer `npm install --global` or `npm pack --dry-run`.
  run(...npm(["ci", "--ignore-scripts", "--include=dev", "--global=false", "--dry-run=false"]));
}

/** @returns {NodeJS.ProcessEnv} */
function ensureTarget() {
  const libraries = output("rustc", ["--print", "target-libdir", "--target", TARGET]);
  if (libraries === undefined) stop("Foretrack is built with Rust. Install it from https://rustup.rs and try again.");
  if (existsSync(libraries) || output("rustup", ["target", "add", TARGET]) !== undefined) return process.env;
  return isDebian ? debianRust() : stop(`Run this, then try again:\n  rustup target add ${TARGET}`);
}

/** @param {string} crate @param {string} program @param {string} version @param {string[]} flags @param {NodeJS.ProcessEnv} env */
function ensureTool(crate, program, version, flags, env) {
  if (output(program, ["--version"], env)?.split(" ")[1] === version) return;
  say(`Compiling ${crate} ${version} (about three minutes, once)`);
  run(
    "cargo",
    ["install", crate, "--version", version, "--debug", "--force", "--root", join(cache, "tools"), ...flags],
    {
      env: { ...process.env, CARGO_PROFILE_DEV_DEBUG: "false" },
    },
  );
}

/** An environment in which `wasm-pack` works without downloading anything. @returns {NodeJS.ProcessEnv} */
export function ensureWasmTools() {
  const env = firstOnPath(join(cache, "tools", "bin"), ensureTarget());
  const bindgen = /name = "wasm-bindgen"\s+version = "(.+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"))?.[1];
  ensureTool("wasm-pack", "wasm-pack", WASM_PACK, ["--locked"], env);
  ensureTool("wasm-bindgen-cli", "wasm-bindgen", bindgen ?? stop("Cargo.lock lacks wasm-bindgen."), [], env);
  return env;
}
