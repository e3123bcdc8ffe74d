/** The versions that the manifests ask for, and those that programs have. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { output, root, stop } from "./process.js";

/** @param {string} version @param {string} oldest */
export function atLeast(version, oldest) {
  const parts = version.split(".").map((part) => Number.parseInt(part, 10));
  const differences = oldest.split(".").map((part, i) => (parts[i] ?? 0) - Number(part));
  return (differences.find((difference) => difference !== 0) ?? 0) >= 0;
}

/** @param {string} program @param {NodeJS.ProcessEnv} [env] @returns {string | undefined} */
export function installedVersion(program, env) {
  return output(program, ["--version"], env)?.split(" ")[1];
}

/** @param {string} crate @param {string} [lockFile] @returns {string} */
export function lockedVersion(crate, lockFile = "Cargo.lock") {
  const entry = new RegExp(`name = "${crate}"\\s+version = "(.+)"`).exec(readFileSync(join(root, lockFile), "utf8"));
  return entry?.[1] ?? stop(`${lockFile} lacks ${crate}.`);
}

/** Read as text, since an old Cargo cannot parse the manifest. @returns {string} */
export function oldestRust() {
  const entry = /^rust-version = "(.+)"/m.exec(readFileSync(join(root, "Cargo.toml"), "utf8"));
  return entry?.[1] ?? stop("Cargo.toml lacks rust-version.");
}
