/** Sets up, then runs every check and test. Names of stages as arguments run those alone. */
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BINDER } from "./lib/binder.js";
import { CHROMIUM_FLAGS, chromedriverPath, chromiumPath } from "./lib/browser.js";
import { packageCommand } from "./lib/packages.js";
import { output, root, run, say, stop } from "./lib/process.js";
import { ensureWasmPack } from "./lib/wasm-pack.js";

await import("./build.js");

/** @param {string} command @param {string} component */
function ensureComponent(command, component) {
  if (output("cargo", [command, "--version"]) === undefined) run("rustup", ["component", "add", component]);
}

/** @type {Record<string, () => void | Promise<void>>} */
const STAGES = {
  lint() {
    ensureComponent("fmt", "rustfmt");
    ensureComponent("clippy", "clippy");
    run("cargo", ["fmt", "--all", "--check"]);
    for (const features of [["--all-features"], []]) {
      run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", ...features, "--", "-D", "warnings"]);
    }
    const binder = ["--manifest-path", `${BINDER}/Cargo.toml`];
    run("cargo", ["fmt", ...binder, "--check"]);
    run("cargo", ["clippy", "--locked", ...binder, "--", "-D", "warnings"]);
    run(...packageCommand("@biomejs/biome", "biome", ["ci", "--colors=off", "--error-on-warnings", "."]));
    run(...packageCommand("typescript", "tsc", []));
    if (output("ruff", ["--version"]) === undefined) say("Skipped: the lint of the Python files, as there is no ruff");
    else {
      const python = ["--no-cache", "--config", "tests/model/ruff.toml", "tests/model", "benches"];
      run("ruff", ["check", ...python]);
      run("ruff", ["format", "--check", ...python]);
    }
  },
  native() {
    run("cargo", ["test", "--locked", "--workspace", "--exclude", "fused", "--all-features"]);
    run("cargo", ["run", "--locked", "--example", "track_stream"]);
    run("cargo", ["package", "--locked", "--allow-dirty", "--package", "foretrack-core"]);
  },
  async wasm() {
    const args = [...CHROMIUM_FLAGS, ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
    writeFileSync(
      join(root, "webdriver.json"),
      JSON.stringify({ "goog:chromeOptions": { binary: chromiumPath(), args } }),
    );
    const browser = ["--headless", "--chrome", "--chromedriver", chromedriverPath()];
    const env = { ...(await ensureWasmPack()), WASM_BINDGEN_TEST_TIMEOUT: "300" };
    const tests = ["--test", "golden", "--test", "streams"];
    run("wasm-pack", ["test", ...browser, "--mode", "no-install", "--", "--locked", ...tests], { env });
  },
  e2e() {
    chromiumPath();
    const files = readdirSync(join(root, "tests/e2e")).filter((name) => name.endsWith(".test.js"));
    run(process.execPath, [
      "--test",
      "--test-concurrency=1",
      "--test-reporter=spec",
      ...files.map((name) => `tests/e2e/${name}`),
    ]);
  },
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STAGES)) {
  say(`Testing: ${name}`);
  await (STAGES[name] ?? stop(`The stages are ${Object.keys(STAGES).join(", ")}.`))();
}
say("All passed");
