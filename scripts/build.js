/** Sets up, then builds the module (pkg/), the page (dist/) and the command and API (lib/). */
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { root, runPackage, say } from "./lib/process.js";
import { buildSite } from "./lib/site.js";
import { unlessCurrent } from "./lib/stamp.js";
import { ensurePackages } from "./lib/toolchain.js";
import { buildWasm } from "./lib/wasm.js";

ensurePackages();

await unlessCurrent("pkg/.stamp", ["src", ".cargo", "Cargo.toml", "Cargo.lock", "scripts/lib/wasm.js"], () => {
  say("Compiling to WebAssembly (about two minutes the first time)");
  buildWasm(".", "foretrack", ["--features", "web"]);
});

if (!["dist/foretrack.html", "lib/cli/main.js"].every((output) => existsSync(join(root, output)))) {
  rmSync(join(root, "pkg/.site-stamp"), { force: true });
}
const sources = [
  "pkg/.stamp",
  "js",
  "www",
  "index.html",
  "vite.config.js",
  "package-lock.json",
  "scripts/lib",
  "NOTICE.md",
];
await unlessCurrent("pkg/.site-stamp", sources, async () => {
  say("Bundling the page and the command");
  rmSync(join(root, "lib"), { recursive: true, force: true });
  await buildSite();
  runPackage("typescript", "tsc", ["-p", "tsconfig.lib.json"]);
});
