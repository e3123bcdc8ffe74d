/** Skips a build step whose inputs have not changed. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { root } from "./process.js";

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

/** A hash of files and folders, the same in any checkout. @param {string[]} inputs */
export function digest(inputs) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesUnder(resolve(root, input))))
    hash.update(relative(root, file)).update(readFileSync(file));
  return hash.digest("hex");
}

/**
 * @param {string} stamp A file beside the step's output, which records what that was built from.
 * @param {string[]} inputs @param {() => void | Promise<void>} build
 */
export async function unlessCurrent(stamp, inputs, build) {
  const [path, current] = [join(root, stamp), digest(inputs)];
  if (existsSync(path) && readFileSync(path, "utf8") === current) return;
  // A build that fails half-way leaves output that matches no inputs.
  rmSync(path, { force: true });
  await build();
  writeFileSync(path, current);
}
