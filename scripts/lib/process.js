/** Running other programs, without a shell. Progress goes to standard error. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Tools are kept outside the checkout, so that a fresh clone reuses them. */
export const cache =
  process.env.FORETRACK_CACHE ??
  join(process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? join(homedir(), ".cache"), "foretrack");

/** Where `cargo install` puts other people's programs. */
export const tools = join(cache, "tools");

/** @param {string} text */
export function say(text) {
  console.error(`» ${text}`);
}

/** @param {string} text @returns {never} */
export function stop(text) {
  console.error(text);
  process.exit(1);
}

/**
 * Runs a program to its end, and stops this one if it fails.
 * @param {string} program @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(program, args, options = {}) {
  const result = spawnSync(program, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (result.status !== 0) stop(`Failed: ${program} ${args.join(" ")}\n${result.error?.message ?? ""}`);
}

/**
 * What a program prints, or undefined if it is missing or fails.
 * @param {string} program @param {string[]} args @param {NodeJS.ProcessEnv} [env]
 * @returns {string | undefined}
 */
export function output(program, args, env = process.env) {
  const result = spawnSync(program, args, { cwd: root, encoding: "utf8", env, timeout: 300_000 });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** The name of a program's file. @param {string} name */
export function executable(name) {
  return process.platform === "win32" ? `${name}.exe` : name;
}

/** @param {string} name @returns {string | undefined} */
export function which(name) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, executable(name)))
    .find((path) => existsSync(path));
}

/** @param {string} folder @param {NodeJS.ProcessEnv} env @returns {NodeJS.ProcessEnv} */
export function firstOnPath(folder, env) {
  const key = Object.keys(env).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
  return { ...env, [key]: `${folder}${delimiter}${env[key] ?? ""}` };
}

/** The program and arguments that run npm. @param {string[]} args @returns {[string, string[]]} */
export function npm(args) {
  const script = process.env.npm_execpath;
  return script?.endsWith("npm-cli.js") ? [process.execPath, [script, ...args]] : ["npm", args];
}
