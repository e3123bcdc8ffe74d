/** The JavaScript API's studies and table reader, against the commands. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { bestRival, preset, readTable, sweep, tune } from "foretrack";
import { foretrack, scratch } from "./support.js";

const scenario = { ...preset("boundary"), steps: 80 };
const command = (...flags) => JSON.parse(foretrack(["sweep", "-", ...flags], JSON.stringify(scenario)).stdout);

test("sweep and tune report what the command prints", () => {
  assert.deepEqual(sweep(scenario), command());
  assert.deepEqual(
    sweep(scenario, { x: { parameter: "np", values: [1, 5] }, measure: "ready" }),
    command("--x", "np=1,5", "--measure", "ready"),
  );
  assert.deepEqual(
    sweep(scenario, { x: "order=1:3", y: "radius=1,2" }),
    command("--x", "order=1:3", "--y", "radius=1,2"),
  );
  assert.deepEqual(tune(scenario, { budget: 45, maxNc: 2 }), command("--budget", "45", "--max-nc", "2"));
});

test("readTable reads text, bytes and files as the command does", async (t) => {
  const text = "Zeit;Höhe;b\n2020-01-02;2,5;1\n2020-01-01;1,5;\n2020-01-03;3,5;4\n";
  const path = scratch(t).write("table", text);
  const { columns, rows } = JSON.parse(foretrack(["import", path]).stdout);
  for (const source of [
    text,
    readFileSync(path),
    new File([text], "log.csv"),
    [new TextEncoder().encode(text).buffer],
  ]) {
    const table = await readTable(source);
    assert.deepEqual([table.columns, table.rows], [columns, rows]);
  }
  assert.deepEqual((await readTable(text, { columns: ["Höhe"] })).rows, [[1.5], [2.5], [3.5]]);
});

test("a bad argument is refused by its name", async () => {
  for (const [action, field] of [
    [() => sweep({}), /version/],
    [() => sweep(scenario, "ts"), /^options$/],
    [() => sweep(scenario, { x: "ts=a:b" }), /^x$/],
    [() => sweep(scenario, { x: "lambda" }), /parameter/],
    [() => sweep(scenario, { mesure: "ready" }), /mesure/],
    [() => tune(scenario), /budget/],
    [() => tune(scenario, { budget: 0 }), /budget/],
    [() => readTable(7), /^table$/],
    [() => readTable("a\n1\n", { colums: [] }), /colums/],
    [() => readTable(new File(["\0\0\0"], "blob.bin")), /blob.bin/],
  ])
    await assert.rejects(async () => action(), { name: "ForetrackError", field }, String(action));
});

test("bestRival reports what the command prints", () => {
  assert.deepEqual(
    bestRival(scenario),
    JSON.parse(foretrack(["rivals", "-", "--json"], JSON.stringify(scenario)).stdout),
  );
  assert.throws(() => bestRival(scenario, { method: 9 }), { field: "method" });
});

test("the docs' table of rivals, and the README's claim, are what the command prints", () => {
  const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
  const reports = JSON.parse(foretrack(["rivals", "--json"]).stdout);
  const rows = read("docs/aiming-ahead.md")
    .split("\n")
    .filter((line) => /^\|.*\d \(\d+\) \|$/.test(line));
  assert.equal(rows.length, 7);
  for (const [i, line] of rows.entries()) {
    const cells = [...line.matchAll(/([\d.e-]+) \((\d+)\)/g)];
    for (const [j, { comparison, best }] of Object.values(reports).entries()) {
      const [{ asymptotic, method }, [, error, nc]] = [comparison[i] ?? best, cells[j]];
      assert.deepEqual(
        [Number(asymptotic.toPrecision(error.includes("e") ? 2 : 3)), method.nc],
        [Number(error), Number(nc)],
        line,
      );
    }
  }
  const { comparison, best } = reports.wall;
  assert.ok(read("README.md").includes(`${(best.asymptotic / comparison[5].asymptotic).toFixed(1)} times closer`));
});
