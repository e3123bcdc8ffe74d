import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { unzipSync, zipSync } from "fflate";
import { preset, readTable } from "foretrack";
import { startServer } from "../../scripts/lib/browser.js";
import { npm } from "../../scripts/lib/process.js";
import { errorsOf, figuresDone, legendOf, root, scratch, serveFolder, usePages } from "./support.js";

const open = usePages();

const PROGRAM = `
import { preset, readTable, run, sweep, Tracker, tune, type Result } from "foretrack";
import "foretrack/figure";
import type { FigureAttributes, FigureState } from "foretrack/figure";
const stateOf = (): FigureState | undefined => document.querySelector("foretrack-figure")?.dataset.state;
const attributes: FigureAttributes = { preset: "orbit", measure: "ready", at: 3 };
// @ts-expect-error There is no such theme.
attributes.theme = "blue";
const result: Result = run(preset("orbit"));
const tracker = new Tracker({
  problem: { kind: "least-squares" },
  method: { predictor: { kind: "extrapolation", order: 2 }, np: 1, nc: 0, solver: { kind: "fbs" } },
  first: [0],
});
tracker.correct([1]);
// @ts-expect-error The types are not "any".
const wrong: string = result.t[0];
const slope: number | null = sweep(preset("curve"), { x: "ts=0.1,0.2" }).methods[0].slope;
const np: number | undefined = tune(preset("curve"), { budget: 2 }).best?.np;
const rows: number[][] = (await readTable("a,b\\n1,5\\n7,2")).rows;
console.log(result.t.length, tracker.predict()[0], wrong, typeof slope, typeof np, rows[1][0]);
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
  assert.equal(execFileSync(process.execPath, ["use.js"], { cwd, encoding: "utf8" }), "401 2 0 number number 7\n");
  const installed = join(cwd, "node_modules/foretrack");
  assert.ok(
    !existsSync(join(installed, "src")) && !existsSync(join(installed, "scripts")),
    "nothing is left that could need Rust",
  );
  const modules = readdirSync(installed, { recursive: true }).filter((name) => name.endsWith(".wasm"));
  assert.equal(modules.length, 2, "Node and the page share the main module and the reader");
  for (const name of modules) assert.ok(!readFileSync(join(installed, name)).includes(join(homedir(), ".cargo")));
  assert.equal(
    execFileSync(...npm(["exec", "--no", "foretrack", "preset"]), { cwd, encoding: "utf8" }).split("\n")[0],
    "orbit",
  );
  const server = await startServer(["--port", "0"], join(installed, "js/bin/foretrack.js"));
  t.after(server.stop);
  assert.match(await (await fetch(server.url)).text(), /<title>Foretrack/);
  return { folder: cwd, write };
}

/** The same few lines for a page and for its worker. */
const use = (from) => `
import { preset, readTable, run, Tracker } from "${from}";
async function answer() {
  const method = { predictor: { kind: "extrapolation", order: 2 }, np: 1, nc: 0, solver: { kind: "fbs" } };
  const tracker = new Tracker({ problem: { kind: "least-squares" }, method, first: [0] });
  tracker.correct([1]);
  const { rows } = await readTable(new File(["a,b\\n1,5\\n7,2"], "log.csv"));
  return [tracker.predict(), run(preset("orbit")).methods.map((method) => method.asymptotic), rows];
}`;

/** Writes a page that uses the API on its own thread and in a worker, and has a figure. */
function writePage(write, name, from, head) {
  write(`${name}-worker.js`, `${use(from)}; answer().then(postMessage);`);
  write(
    `${name}.js`,
    `${use(from)};
    const worker = new Worker(new URL("./${name}-worker.js", import.meta.url), { type: "module" });
    const there = new Promise((resolve) => worker.addEventListener("message", ({ data }) => resolve(data)));
    window.answers = Promise.all([answer(), there]);`,
  );
  write(
    `${name}.html`,
    `<!doctype html><link rel="icon" href="data:,">${head}
    <script type="module" src="./${name}.js"></script><foretrack-figure preset="curve"></foretrack-figure>`,
  );
}

async function checkPage(t, address) {
  const page = await open(t, address, { ready: false });
  await figuresDone(page, 1);
  assert.deepEqual(await legendOf(page.locator("foretrack-figure")), errorsOf(preset("curve")), address);
  const expected = [
    [2],
    errorsOf(preset("orbit")),
    [
      [1, 5],
      [7, 2],
    ],
  ];
  assert.deepEqual(await (await page.waitForFunction(() => window.answers)).jsonValue(), [expected, expected], address);
}

const SERVER = `
import { readFileSync } from "node:fs";
import "foretrack/figure";
import { preset, readTable, run } from "foretrack";
Promise.all(["a,b\\n1,5\\n7,2", readFileSync(0)].map((source) => readTable(source))).then((tables) =>
  console.log(JSON.stringify([run(preset("orbit")).methods.map((method) => method.asymptotic), ...tables])),
);`;

/** Bundles a program for Node, and runs it far from the package. */
async function checkNodeBundles(t, project) {
  // fflate's asynchronous reader, which a bundle for Node breaks, would unpack a part of over 512 KB in a worker.
  const parts = unzipSync(readFileSync(join(root, "tests/cases/workbook.xlsx")));
  const input = zipSync({ ...parts, "xl/padding.bin": new Uint8Array(2 ** 20) });
  const expected = [errorsOf(preset("orbit")), await readTable("a,b\n1,5\n7,2"), await readTable(input)];
  const [entry, { folder }] = [project.write("server.js", SERVER), scratch(t)];
  for (const [name, format] of [["server.mjs", "esm"], ["server.cjs"]]) {
    const outfile = join(folder, name);
    assert.deepEqual(buildSync({ entryPoints: [entry], bundle: true, platform: "node", format, outfile }).warnings, []);
    assert.deepEqual(JSON.parse(execFileSync(process.execPath, [outfile], { cwd: folder, input })), expected, name);
  }
}

test("the packed file installs, and works under Node, through esbuild and Vite, and through script tags", async (t) => {
  const { folder } = scratch(t);
  const name = execFileSync(...npm(["pack", "--silent", "--pack-destination", folder]), {
    cwd: root,
    encoding: "utf8",
  }).trim();
  const project = await install(t, join(folder, name), process.env);
  await checkNodeBundles(t, project);
  const dist = "./node_modules/foretrack/dist";
  writePage(project.write, "plain", `${dist}/foretrack.js`, `<script src="${dist}/figure.js"></script>`);
  writePage(project.write, "index", "foretrack", '<script type="module">import "foretrack/figure";</script>');
  const vite = await import("vite");
  const config = { root: project.folder, configFile: false, logLevel: "error", base: "./" };
  await vite.build(config);
  const address = await serveFolder(t, project.folder);
  for (const page of ["plain.html", "dist/index.html"]) await checkPage(t, address + page);
  // A watcher would reload the page when the folder is removed.
  const development = await vite.createServer({ ...config, server: { host: "127.0.0.1", port: 0, watch: null } });
  t.after(() => development.close());
  await checkPage(t, (await development.listen()).resolvedUrls.local[0]);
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
