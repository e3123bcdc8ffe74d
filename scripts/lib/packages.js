/** The npm packages that the build uses. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { npm, root } from "./process.js";

/** @param {string} path @returns {Record<string, any>} */
const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

/** The step that installs them, unless they are as locked. @returns {import("./steps.js").Step | undefined} */
export function missingPackages() {
  const locked = readJson("package-lock.json").packages;
  const current = Object.keys(readJson("package.json").devDependencies).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(join(root, manifest)) && readJson(manifest).version === locked[`node_modules/${name}`].version;
  });
  if (current) return undefined;
  // The last two flags undo settings inherited from an outer `npm install --global` or `npm pack --dry-run`.
  const flags = ["--ignore-scripts", "--include=dev", "--no-audit", "--global=false", "--dry-run=false"];
  return { title: "Installing npm packages", command: npm(["ci", ...flags]) };
}

/**
 * The program and arguments that run a command of an installed package.
 * @param {string} name @param {string} command @param {string[]} args @returns {[string, string[]]}
 */
export function packageCommand(name, command, args) {
  const { bin } = readJson(`node_modules/${name}/package.json`);
  return [process.execPath, [join(root, "node_modules", name, typeof bin === "string" ? bin : bin[command]), ...args]];
}
