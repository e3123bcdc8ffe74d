/** Every command in the README and the docs is run, on synthetic files with the names that they use. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { root, scratch } from "./support.js";

const read = (path) => readFileSync(join(root, path), "utf8");
const PATHS = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const PAGES = PATHS.map(read);
const blocks = (language) =>
  PAGES.flatMap((page) => [...page.matchAll(new RegExp(`\`\`\`${language}\n([^\`]*)`, "g"))].map(([, code]) => code));
const inline = PAGES.flatMap((page) =>
  [...page.matchAll(/`((?:foretrack|npm) [^`]+)`/g)].map(([, command]) => command),
);
const COMMANDS = [...new Set([...blocks("sh").flatMap((code) => code.trim().split("\n")), ...inline])];

function series(names, rows) {
  const line = (k) => [
    new Date(1.5e12 + 36e5 * k).toISOString(),
    ...names.map((_, j) => (10 + Math.sin(0.1 * k + j)).toFixed(3)),
  ];
  return [["date", ...names], ...Array.from({ length: rows }, (_, k) => line(k))].join("\n");
}

test("each foretrack command works as written", {
  skip: process.platform === "win32" && "they are shell commands",
}, (t) => {
  const { folder, write } = scratch(t);
  write("log.csv", series(["a", "b", "c"], 300));
  write("irish-hourly.csv", series(["a", "b", "c", "d"], 300));
  for (const station of ["hly175.csv", "hly532.csv"]) write(station, series(["rain", "temp"], 50));
  write("stations.csv", "id,latitude,longitude\n175,53.4,-6.3\n532,53.4,-6.2\n");
  const shell = `set -eo pipefail; foretrack() { "${process.execPath}" "${join(root, "js/bin/foretrack.js")}" "$@"; }; npx() { "$@"; }; `;
  // The server does not end, and has tests of its own. `foretrack import` alone is a name.
  const commands = COMMANDS.filter(
    (command) => /^(npx )?foretrack /.test(command) && !/--port|^foretrack import$/.test(command),
  );
  assert.ok(commands.length > 12);
  for (const command of commands) {
    const filled = command
      .replace(/\[?FILE\]?/, "lasso.json")
      .replace("TABLE…", "log.csv")
      .replace("[NAME]", "orbit");
    const { status, stderr } = spawnSync("bash", ["-c", shell + filled], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    assert.equal(status, 0, `${command}\n${stderr}`);
  }
});

test("each npm script that is named exists", () => {
  const { scripts } = JSON.parse(read("package.json"));
  for (const [, name] of COMMANDS.join("\n").matchAll(/^npm (?:run )?(\w+)/gm))
    assert.ok(name in scripts || ["pack", "install"].includes(name), name);
});

test("the JavaScript examples run, and the scenario does", () => {
  const scenario = `import { run } from "foretrack"; run(${/```json\n([^`]*)/.exec(read("docs/format.md"))[1]});`;
  for (const code of [...blocks("js"), scenario]) {
    const { status, stderr } = spawnSync(process.execPath, ["--input-type=module", "--eval", code], {
      cwd: root,
      encoding: "utf8",
    });
    assert.equal(status, 0, stderr);
  }
});

const hasPython = spawnSync("python3", ["--version"]).status === 0;

test("the Python example plots a curve for each method", { skip: !hasPython && "there is no python3" }, () => {
  // Matplotlib need not be installed: a stand-in keeps what it is asked to draw.
  const code = `import sys, unittest.mock\nstand_in = unittest.mock.Mock()
sys.modules.update({"matplotlib": stand_in, "matplotlib.pyplot": stand_in.pyplot})\n${blocks("python")[0]}
print([len(call.args[1]) for call in plt.semilogy.call_args_list])`;
  const { stdout, stderr } = spawnSync("python3", ["-c", code], { cwd: root, encoding: "utf8" });
  assert.equal(stdout.trim(), "[1001, 1001, 1001, 1001, 1001]", stderr);
});

test("each link leads to a file, and to a heading in it", () => {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, "")
      .replaceAll(" ", "-");
  for (const path of [...PATHS, "crates/core/README.md"]) {
    for (const [, file, anchor] of read(path).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = read(file ? join(dirname(path), file) : path);
      const headings = [...target.matchAll(/^#+ (.*)/gm)].map(([, heading]) => slug(heading));
      assert.ok(!anchor || headings.includes(anchor), `${path}: ${file}#${anchor}`);
    }
  }
});
