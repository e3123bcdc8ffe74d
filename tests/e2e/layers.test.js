import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { root } from "./support.js";

/** Lowest first, as docs/development.md draws them. A file may import from its own folder, and from the rows above here. */
const LAYERS = [
  ["pkg"],
  ["js/api"],
  ["js/cli", "www/worker", "www/ui"],
  ["www/core"],
  ["www/parts"],
  ["www/question", "www/animation"],
  ["www/dialogs", "www/figure", "www/code"],
  ["www/watch", "www/explore", "www/article", "www/standalone"],
  ["www/learn"],
  ["www"],
];

const rank = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

/** The project's own files that a file imports, types included. */
function imports(path, code) {
  const named = [...code.matchAll(/(?:from|import)\s*\(?\s*"(\.[^"?]*)/g)].map(([, name]) => name);
  return named.map((name) => posix.join(posix.dirname(path), name).replace(/\.js$/, ".ts"));
}

function upward(path, code) {
  const own = posix.dirname(path);
  const allowed = (folder) => folder === own || (folder !== "js/cli" && rank(folder) >= 0 && rank(folder) < rank(own));
  return imports(path, code)
    .filter((target) => !allowed(posix.dirname(target)))
    .map((target) => `${path} imports ${target}`);
}

function cycleIn(graph) {
  const cleared = new Set();
  const visit = (path, trail) => {
    if (trail.includes(path)) return [...trail.slice(trail.indexOf(path)), path];
    if (cleared.has(path)) return undefined;
    for (const next of graph.get(path) ?? []) {
      const cycle = visit(next, [...trail, path]);
      if (cycle) return cycle;
    }
    cleared.add(path);
  };
  return [...graph.keys()].map((path) => visit(path, [])).find(Boolean);
}

const sources = ["js", "www"]
  .flatMap((top) =>
    readdirSync(join(root, top), { recursive: true }).map((name) => `${top}/${name.replaceAll("\\", "/")}`),
  )
  .filter((path) => path.endsWith(".ts"))
  .map((path) => [path, readFileSync(join(root, path), "utf8")]);

test("no import points up the layers, or round in a circle", () => {
  assert.ok(sources.length > 50);
  assert.deepEqual(
    sources.flatMap(([path, code]) => upward(path, code)),
    [],
  );
  assert.equal(cycleIn(new Map(sources.map(([path, code]) => [path, imports(path, code)]))), undefined);
});

test("such imports are found however they are written", () => {
  for (const [path, code] of [
    ["www/ui/tabs.ts", 'import type { Page } from "../core/page.js";'],
    ["www/dialogs/share.ts", 'export { x } from "../watch/controls.js";'],
    ["www/explore/pool.ts", 'await import("../watch/stage.js");'],
    ["www/core/page.ts", 'import "../../js/cli/io.js";'],
    ["www/unlisted/file.ts", 'import { h } from "../ui/dom.js";'],
  ])
    assert.equal(upward(path, code).length, 1, code);
  assert.deepEqual(cycleIn(new Map(Object.entries({ a: ["b"], b: ["c"], c: ["b"] }))), ["b", "c", "b"]);
});
