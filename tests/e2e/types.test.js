/** TypeScript written for a release still compiles. Each folder of `released/types` has a reader and a writer. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { packageCommand } from "../../scripts/lib/packages.js";
import { root, scratch } from "./support.js";

const RELEASES = join(root, "tests/released/types");
const PROGRAMS = ["reader.ts", "writer.ts"];

/** A user's project, with a copy of the package's declarations installed in it. */
function project(t) {
  const { folder, write } = scratch(t);
  const installed = join(folder, "node_modules/foretrack");
  const filter = (path) => /\.d\.ts$|package\.json$/.test(path) || statSync(path).isDirectory();
  for (const path of ["package.json", "lib", "pkg"]) {
    cpSync(join(root, path), join(installed, path), { recursive: true, filter });
  }
  write("package.json", '{"type": "module"}');

  /** Changes the copy. */
  function edit(pattern, replacement) {
    const api = join(installed, "lib/api");
    const files = readdirSync(api)
      .filter((name) => name.endsWith(".d.ts"))
      .map((name) => join(api, name))
      .filter((file) => pattern.test(readFileSync(file, "utf8")));
    assert.equal(files.length, 1, `one file declares ${pattern}`);
    writeFileSync(files[0], readFileSync(files[0], "utf8").replace(pattern, replacement));
  }

  function compile(files) {
    const flags = ["--strict", "--noEmit", "--module", "nodenext", "--pretty", "false"];
    const command = packageCommand("typescript", "tsc", [...flags, ...files]);
    const { status, stdout, stderr } = spawnSync(...command, { cwd: folder, encoding: "utf8" });
    const faulty = [...new Set(stdout.match(/^\S+(?=\(\d+,\d+\): error)/gm))];
    return { status, faulty, log: stdout + stderr };
  }

  function compileRelease(release) {
    cpSync(join(RELEASES, release), folder, { recursive: true });
    return compile(PROGRAMS);
  }

  return { write, edit, compile, compileRelease };
}

const assertCompiled = ({ status, log }) => assert.equal(status, 0, log);

for (const release of readdirSync(RELEASES, { withFileTypes: true }).filter((entry) => entry.isDirectory())) {
  test(`the reader and the writer of ${release.name} compile`, (t) => {
    assertCompiled(project(t).compileRelease(release.name));
  });
}

for (const [change, pattern, replacement, program] of [
  ["a wider field", /\bdelay: number/, "$& | null", "reader.ts"],
  ["a narrower input", /\bx0\?: ArrayLike<number>/, "x0?: number[]", "writer.ts"],
  ["an input that becomes required", /\bequalWork\?:/, "equalWork:", "writer.ts"],
]) {
  test(`${change} fails in ${program}`, (t) => {
    const { edit, compileRelease } = project(t);
    edit(pattern, replacement);
    const { faulty, log } = compileRelease("fac89c9");
    assert.deepEqual(faulty, [program], log);
  });
}

test("new kinds, parts, optional fields, results and members compile", (t) => {
  const { edit, compileRelease } = project(t);
  for (const name of ["Problem", "LiveProblem", "Signal", "Regularizer"]) {
    edit(new RegExp(`type ${name} =`), '$& { kind: "added"; added: number } |');
  }
  for (const name of ["PredictorKind", "SolverKind", "Part"]) edit(new RegExp(`type ${name} =`), '$& "added" |');
  for (const name of ["Scenario", "Method", "Predictor", "Solver", "LeastSquares", "TrackerSetup"]) {
    edit(new RegExp(`(type|interface) ${name} (= )?{`), "$& added?: number;");
  }
  for (const name of ["Result", "MethodSummary", "Theory", "SweepReport", "Table", "Tracker"]) {
    edit(new RegExp(`(type|interface|class) ${name} (= )?{`), "$& added: number;");
  }
  assertCompiled(compileRelease("fac89c9"));
});

test("the upgrade step in the docs compiles", (t) => {
  const { write, compile } = project(t);
  write("upgrade.ts", /```ts\n(.*?)```/s.exec(readFileSync(join(root, "docs/upgrading.md"), "utf8"))[1]);
  assertCompiled(compile(["upgrade.ts"]));
});
