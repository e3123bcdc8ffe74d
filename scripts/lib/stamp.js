/** Skips a build step whose inputs have not changed. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./process.js";

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  return statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesUnder(join(path, name)))
    : [path];
}

/**
 * @param {string} stamp A file beside the step's output, which records what that was built from.
 * @param {string[]} inputs @param {() => void | Promise<void>} build
 */
export async function unlessCurrent(stamp, inputs, build) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesUnder(join(root, input))))
    hash.update(file).update(readFileSync(file));
  const [path, digest] = [join(root, stamp), hash.digest("hex")];
  if (existsSync(path) && readFileSync(path, "utf8") === digest) return;
  await build();
  writeFileSync(path, digest);
}
