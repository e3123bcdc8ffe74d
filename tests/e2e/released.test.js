import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { foretrack, scratch } from "./support.js";

/** Compares whatever `expected` holds. A later release may add fields. */
function compare(actual, expected, path) {
  if (typeof expected === "number") {
    assert.ok(
      typeof actual === "number" && Math.abs(actual - expected) <= 1e-9 * Math.abs(expected) + 1e-13,
      `${path}: ${actual}`,
    );
  } else if (typeof expected === "object" && expected !== null) {
    // Of the paper's tables, the first two are on record.
    if (Array.isArray(expected) && !path.endsWith(".tables")) assert.equal(actual.length, expected.length, path);
    // The first release had no bound for the predictor `solution`.
    const added = (key) => key === "bound" && typeof actual.theory?.pathChange === "number";
    for (const [key, value] of Object.entries(expected)) if (!added(key)) compare(actual[key], value, `${path}.${key}`);
  } else assert.equal(actual, expected, path);
}

test("commands give the numbers that the first release printed", (t) => {
  const cases = JSON.parse(readFileSync(new URL("../released/v1-commands.json", import.meta.url)));
  assert.equal(cases.length, 20);
  for (const { args, scenario, table, expected } of cases) {
    const file = table && scratch(t).write("table.csv", table);
    const { status, stdout, stderr } = foretrack(
      args.map((arg) => (arg === "TABLE" ? file : arg)),
      JSON.stringify(scenario),
    );
    assert.equal(status, 0, stderr);
    compare(JSON.parse(stdout), expected, `${args.join(" ")} ${scenario?.title ?? ""}`);
  }
});
