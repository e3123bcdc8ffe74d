/** The project's promises about itself: the oldest Rust, the oldest browsers, and how the build behaves. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { firstOnPath } from "../../scripts/lib/process.js";
import { atLeast, lockedVersion, oldestRust } from "../../scripts/lib/versions.js";
import baseline from "../../www/core/baseline.json" with { type: "json" };
import { root, scratch } from "./support.js";

const read = (path) => readFileSync(join(root, path), "utf8");
const node = (args, options) => spawnSync(process.execPath, args, { cwd: root, encoding: "utf8", ...options });
const evaluate = (code, options) => node(["--input-type=module", "--eval", code], options);
const POSIX = { skip: process.platform === "win32" && "the stand-in program is a shell script" };

/** An environment in which a program only prints its version. */
function withProgram(t, name, version) {
  const { folder, write } = scratch(t);
  chmodSync(write(name, `#!/bin/sh\necho "${name} ${version}"\n`), 0o755);
  return { ...firstOnPath(folder, process.env), FORETRACK_CACHE: folder };
}

test("the README and Cargo.toml agree on the oldest Rust", () => {
  assert.equal(/Rust (\d+\.\d+)/.exec(read("README.md"))?.[1], oldestRust());
});

test("no locked crate needs a newer Rust", () => {
  for (const manifest of ["Cargo.toml", "scripts/bind/Cargo.toml"]) {
    const args = ["metadata", "--locked", "--all-features", "--format-version=1", "--manifest-path", manifest];
    const { packages } = JSON.parse(spawnSync("cargo", args, { cwd: root, maxBuffer: 2 ** 28 }).stdout);
    const newer = packages.filter((crate) => !atLeast(oldestRust(), crate.rust_version ?? "1"));
    assert.deepEqual(
      newer.map((crate) => crate.name),
      [],
    );
  }
});

// The reader compiles while the main module is optimised, and reuses its dependencies only if their features match.
test("the table reader's module needs no dependency compiled again, and the main one has no reader", () => {
  const crates = (name, feature) => {
    const tree = ["tree", "--locked", "--target=wasm32-unknown-unknown", "--edges=no-dev", "--prefix=none"];
    const args = [...tree, "--no-dedupe", "--format={p} [{f}]", "--package", name, "--features", feature];
    return spawnSync("cargo", args, { cwd: root, encoding: "utf8" }).stdout.trim().split("\n");
  };
  const [main, reader] = [crates("foretrack", "web"), crates("foretrack-table", "reader")];
  assert.deepEqual(
    reader.filter((crate) => !main.includes(crate)).map((crate) => crate.split(" ")[0]),
    ["foretrack-table"],
  );
});

test("an older Rust is refused", POSIX, (t) => {
  const code = 'import { ensureRust } from "./scripts/lib/toolchain.js"; ensureRust();';
  const { status, stderr } = evaluate(code, { env: withProgram(t, "rustc", "1.9.0") });
  assert.equal(status, 1);
  assert.ok(stderr.startsWith(`Foretrack needs Rust ${oldestRust()} or later, and this is 1.9.0.`), stderr);
});

const FIND_BINDER = `
  import { findBinder } from "./scripts/lib/binder.js";
  const { program, install } = findBinder(process.env, "target");
  console.log(install ? "compile" : program);`;

test("an installed wasm-bindgen is used only if it has the locked version", POSIX, (t) => {
  const choice = (version) => evaluate(FIND_BINDER, { env: withProgram(t, "wasm-bindgen", version) }).stdout;
  assert.equal(choice(lockedVersion("wasm-bindgen")), "wasm-bindgen\n");
  assert.equal(choice("0.2.1"), "compile\n");
});

test("the binding generator cannot drift from wasm-bindgen", (t) => {
  const { folder, write } = scratch(t);
  for (const path of ["scripts/lib", "scripts/bind/Cargo.lock", "package.json"]) {
    cpSync(join(root, path), join(folder, path), { recursive: true });
  }
  write("Cargo.lock", '[[package]]\nname = "wasm-bindgen"\nversion = "0.2.1"\n');
  const { status, stderr } = evaluate(FIND_BINDER, { cwd: folder });
  assert.equal(status, 1);
  assert.match(stderr, /cargo add .* wasm-bindgen-cli-support@=0\.2\.1$/m);
});

for (const runner of ["perform", "start"]) {
  test(`${runner} shows a step's log only if it fails`, () => {
    const step = (status) =>
      evaluate(`
        import { ${runner} } from "./scripts/lib/steps.js";
        const code = "console.log(6 * 7); console.error(7 * 8); process.exitCode = ${status}";
        await ${runner}({ title: "Working", command: [process.execPath, ["--eval", code]] });`);
    const [passed, failed] = [step(0), step(3)];
    assert.deepEqual([passed.status, passed.stdout, passed.stderr], [0, "", "» Working\n"]);
    assert.equal(failed.status, 1);
    for (const line of [/^42$/m, /^56$/m, /^Failed: /m]) assert.match(failed.stderr, line);
  });
}

test("the page keeps to the baseline, and names it", () => {
  const { status, stderr } = node(["scripts/baseline/check.js"]);
  assert.equal(status, 0, stderr);
  const page = read("dist/foretrack.html");
  for (const [browser, version] of Object.entries(baseline)) assert.match(page, new RegExp(`${browser}:.${version}`));
});

/** Lines of code, each with the feature that it must be refused for, if any. */
const SAMPLES = {
  "page.ts": [
    ["Object.groupBy([1], String);", "javascript.builtins.Object.groupBy"],
    ["new Set([1]).union(new Set([2]));", "javascript.builtins.Set.union"],
    ["[1].values().map(String);", "javascript.builtins.Iterator.map"],
    ["const { withResolvers } = Promise;", "javascript.builtins.Promise.withResolvers"],
    ['Array["fromAsync"]([1]);', "javascript.builtins.Array.fromAsync"],
    ["new Intl.Segmenter();", "javascript.builtins.Intl.Segmenter"],
    ['URL.canParse("a:b");', "api.URL.canParse_static"],
    ['document.querySelector("dialog")?.showPopover();', "api.HTMLElement.showPopover"],
    ['document.body.addEventListener("scrollend", String);', "api.Element.scrollend_event"],
    ["requestIdleCallback(String);", "api.Window.requestIdleCallback"],
    ["window.requestIdleCallback(String);", "api.Window.requestIdleCallback"],
    ["new Highlight();", "api.Highlight"],
    ["// beyond-baseline: only where it exists"],
    ["window.requestIdleCallback?.(String);"],
    ["const own = { union: 1, requestIdleCallback: 2 }; own.union;"],
    ["let typeOnly: Highlight;"],
    ["structuredClone([1].at(-1));"],
  ],
  "page.css": [
    ["a { field-sizing: inherit; }", "css.properties.field-sizing"],
    ["a { color: light-dark(red, blue); }", "css.types.color.light-dark"],
    ["a { --gap: 1rcap; }", "css.types.length.rcap"],
    ["a { grid-template-rows: subgrid; }", "css.properties.grid-template-rows.subgrid"],
    ["a:popover-open { color: red; }", "css.selectors.popover-open"],
    ["@starting-style { a { color: red; } }", "css.at-rules.starting-style"],
    ["@media (scripting: none) { a { color: red; } }", "css.at-rules.media.scripting"],
    ["@supports (field-sizing: content) { a { field-sizing: content; } }"],
    ["a:has(b) { height: 100dvh; }"],
  ],
};

test("what is newer than the baseline is refused, with its file and line", (t) => {
  const { folder, write } = scratch(t);
  write("tsconfig.json", JSON.stringify({ compilerOptions: { strict: true, lib: ["esnext", "dom"], types: [] } }));
  const expected = Object.entries(SAMPLES).flatMap(([file, lines]) => {
    write(file, lines.map(([code]) => code).join("\n"));
    return lines.flatMap(([, feature], i) => (feature ? [`${file}:${i + 1}: ${feature}`] : []));
  });
  const { status, stderr } = node(["scripts/baseline/check.js", folder, "."]);
  assert.equal(status, 1);
  assert.deepEqual([...new Set(stderr.match(/^page\.\w+:\d+: \S+/gm))], expected);
});
