/**
 * Fails if the page uses anything that a browser in www/core/baseline.json lacks.
 * It does not see options passed to an API, values typed `any`, styles set from scripts, HTML or dependencies, and
 * it counts partial support as support.
 * The arguments, if any, are a folder with a tsconfig.json and the folders to check in it.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import baseline from "../../www/core/baseline.json" with { type: "json" };
import { root, stop } from "../lib/process.js";
import { scriptUses } from "./script.js";
import { styleUses } from "./style.js";
import { shortfalls } from "./support.js";

/** A comment that excuses the next line. It must give a reason. */
const EXCUSE = /(\/\/|\/\*) beyond-baseline: \w/;

const [project = root, ...folders] = process.argv.length > 2 ? process.argv.slice(2) : [root, "www", "js/api"];
const files = folders
  .map((folder) => resolve(project, folder))
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
  .sort();
const scripts = files.filter((file) => /\.[jt]s$/.test(file));
const uses = scriptUses(resolve(project, "tsconfig.json"), scripts);
for (const file of files) if (file.endsWith(".css")) uses.set(file, styleUses(readFileSync(file, "utf8")));

const complaints = new Set();
for (const [file, found] of uses) {
  const lines = readFileSync(file, "utf8").split("\n");
  for (const { feature, line } of found) {
    const lacking = shortfalls(feature, baseline);
    if (lacking.length > 0 && !EXCUSE.test(lines[line - 2] ?? "")) {
      complaints.add(`${relative(project, file)}:${line}: ${feature} (${lacking.join(", ")})`);
    }
  }
}
if (complaints.size > 0) {
  const advice = 'If the page works without it, put a comment "beyond-baseline: REASON" on the line above.';
  stop(["Newer than the browsers in www/core/baseline.json:", ...complaints, advice].join("\n"));
}
