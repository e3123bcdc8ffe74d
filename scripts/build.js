/** Sets up, then builds the two modules (pkg/), the page (dist/) and the command and API (lib/). */
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { missingPackages, packageCommand } from "./lib/packages.js";
import { root, say } from "./lib/process.js";
import { buildSite } from "./lib/site.js";
import { unlessCurrent } from "./lib/stamp.js";
import { start } from "./lib/steps.js";
import { planWasm } from "./lib/wasm.js";

const packages = start(missingPackages());

// `wasm-pack build` writes to the same folder, without optimising, and leaves this file.
if (existsSync(join(root, "pkg/.gitignore"))) rmSync(join(root, "pkg"), { recursive: true });

const recipe = ["Cargo.toml", "scripts/lib/wasm.js"];
await unlessCurrent("pkg/.stamp", ["src", "crates", ".cargo", "Cargo.lock", ...recipe], async () => {
  const main = planWasm(".", "foretrack", ["--features", "web"]);
  const reader = planWasm(".", "foretrack-table", ["--features", "reader"]);
  say("Compiling to WebAssembly (about two minutes the first time)");
  await Promise.all([start(main.compile), start(main.install), packages]);
  say("Optimising the module, and compiling the table reader");
  // A change to tests alone gives the same modules. The reader uses the dependencies that were just compiled.
  await Promise.all([
    unlessCurrent("pkg/.module-stamp", [main.compiled, ...recipe], main.finish),
    start(reader.compile).then(() => unlessCurrent("pkg/.reader-stamp", [reader.compiled, ...recipe], reader.finish)),
  ]);
});
await packages;

if (!["dist/foretrack.html", "lib/cli/main.js"].every((output) => existsSync(join(root, output)))) {
  rmSync(join(root, "pkg/.site-stamp"), { force: true });
}
const sources = [
  "pkg/.module-stamp",
  "pkg/.reader-stamp",
  "js",
  "www",
  "index.html",
  "vite.config.js",
  "package-lock.json",
  "scripts/baseline",
  "scripts/lib",
  "NOTICE.md",
];
await unlessCurrent("pkg/.site-stamp", sources, async () => {
  say("Bundling the page and the command");
  rmSync(join(root, "lib"), { recursive: true, force: true });
  await Promise.all([
    start({ command: [process.execPath, ["scripts/baseline/check.js"]] }),
    start({ command: packageCommand("typescript", "tsc", ["-p", "tsconfig.lib.json"]) }),
    buildSite(),
  ]);
  say(`Built in ${Math.round(process.uptime())} s`);
});
