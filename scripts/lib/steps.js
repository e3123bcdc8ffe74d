/** Runs the steps of the build quietly: a line of progress for each, and its whole log only if it fails. */
import { spawn, spawnSync } from "node:child_process";
import { root, say, stop } from "./process.js";

/**
 * @typedef {object} Step
 * @property {string} [title] The line of progress.
 * @property {[program: string, args: string[]]} command
 * @property {NodeJS.ProcessEnv} [env]
 * @property {string} [cwd]
 */

/** @param {Step} step @param {string} log @param {Error} [error] @returns {never} */
function fail({ command: [program, args] }, log, error) {
  stop([log.trimEnd(), `Failed: ${program} ${args.join(" ")}`, error?.message].filter(Boolean).join("\n"));
}

/** Runs a step, if there is one to run, and stops this program if it fails. @param {Step | undefined} step */
export function perform(step) {
  if (!step) return;
  const { title, command, env, cwd = root } = step;
  if (title) say(title);
  const result = spawnSync(...command, { cwd, env, stdio: ["ignore", "pipe", "pipe"], maxBuffer: 2 ** 28 });
  if (result.status !== 0) fail(step, `${result.stdout ?? ""}${result.stderr ?? ""}`, result.error);
}

/** As `perform`, but others can run meanwhile. It is ended if one of them fails. @param {Step | undefined} step */
export async function start(step) {
  if (!step) return;
  const { title, command, env, cwd = root } = step;
  if (title) say(title);
  const child = spawn(...command, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  const end = () => child.kill();
  process.once("exit", end);
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (log += text));
  child.on("error", (error) => fail(step, log, error));
  const status = await new Promise((resolve) => child.on("close", resolve));
  process.off("exit", end);
  if (status !== 0) fail(step, log);
}
