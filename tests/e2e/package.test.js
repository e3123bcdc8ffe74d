import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { startServer } from "../../scripts/lib/browser.js";
import { npm } from "../../scripts/lib/process.js";
import { root, scratch } from "./support.js";

const PROGRAM = `
import { preset, run, Tracker, type Result } from "foretrack";
const result: Result = run(preset("orbit"));
const tracker = new Tracker({
  problem: { kind: "least-squares" },
  method: { predictor: { kind: "extrapolation", order: 2 }, np: 1, nc: 0, solver: { kind: "fbs" } },
  first: [0],
});
tracker.correct([1]);
// @ts-expect-error The types are not "any".
const wrong: string = result.t[0];
console.log(result.t.length, tracker.predict()[0], wrong);
`;

/** Installs the package in an empty project, and uses its page, its API and its types. */
async function install(t, source, env) {
  const { folder: cwd, write } = scratch(t);
  write("package.json", '{"private": true, "type": "module"}');
  write("use.ts", PROGRAM);
  execFileSync(...npm(["install", "--no-audit", "--no-fund", source]), { cwd, env, stdio: "pipe" });
  execFileSync(
    process.execPath,
    [join(root, "node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "use.ts"],
    { cwd },
  );
  assert.equal(execFileSync(process.execPath, ["use.js"], { cwd, encoding: "utf8" }), "401 2 0\n");
  const installed = join(cwd, "node_modules/foretrack");
  assert.ok(
    !existsSync(join(installed, "src")) && !existsSync(join(installed, "scripts")),
    "nothing is left that could need Rust",
  );
  assert.ok(!readFileSync(join(installed, "pkg/foretrack_bg.wasm")).includes(join(homedir(), ".cargo")));
  assert.equal(
    execFileSync(...npm(["exec", "--no", "foretrack", "preset"]), { cwd, encoding: "utf8" }).split("\n")[0],
    "orbit",
  );
  const server = await startServer(["--port", "0"], join(installed, "js/bin/foretrack.js"));
  t.after(server.stop);
  assert.match(await (await fetch(server.url)).text(), /<title>Foretrack/);
}

test("the packed file installs and works", async (t) => {
  const { folder } = scratch(t);
  const name = execFileSync(...npm(["pack", "--silent", "--pack-destination", folder]), {
    cwd: root,
    encoding: "utf8",
  }).trim();
  await install(t, join(folder, name), process.env);
});

test("a git URL installs and works", async (t) => {
  // A repository of the working tree, so that changes not yet committed are tested too.
  const { folder } = scratch(t);
  const git = (cwd, ...args) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args], {
      cwd,
      encoding: "utf8",
    });
  for (const file of git(root, "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n")) {
    if (existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  for (const args of [
    ["init", "--quiet"],
    ["add", "."],
    ["commit", "--quiet", "--no-gpg-sign", "-m", "Snapshot"],
  ])
    git(folder, ...args);
  await install(t, `git+${pathToFileURL(folder)}`, { CARGO_TARGET_DIR: join(root, "target"), ...process.env });
});
