import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { preset, run, Tracker } from "foretrack";
import {
  errorsOf,
  exported,
  foretrack,
  link,
  press,
  root,
  says,
  scenarioOf,
  scratch,
  settle,
  standings,
  usePages,
} from "./support.js";

const open = usePages();
const scenario = (name) => JSON.parse(readFileSync(join(root, `tests/cases/scenarios/${name}.json`)));
const method = (kind) => ({ predictor: { kind: "extrapolation", order: 2 }, np: 30, nc: 30, solver: { kind } });

test("the shipped module treats NaN and overflow as the native build does", () => {
  assert.deepEqual(
    run(scenario("nan-in-a-box")).methods.map(({ status }) => status),
    ["diverged", "diverged"],
  );
  assert.ok(Math.abs(run(scenario("logistic-overflow")).optimum[16][0] - 998.5736030415) < 1e-9);
});

test("a live typed cost starts at its first t", () => {
  const problem = { kind: "formula", cost: "(x - log(t - 100))^2", dimension: 1 };
  const tracker = new Tracker({ problem, method: method("newton"), first: [101] });
  assert.ok(Math.abs(tracker.correct([102])[0] - Math.LN2) < 1e-14);
});

test("a tracker's answers are its caller's own, and outlast a growth of the module's memory", () => {
  const problem = {
    kind: "least-squares",
    constraint: { A: [[1, 1]], B: [[1]], c: [1] },
    regularizer: { kind: "box", lower: 1 },
  };
  const tracker = new Tracker({ problem, method: method("admm"), first: [0, 0] });
  const first = tracker.correct(Float32Array.of(2, 0));
  run({ ...preset("lasso"), steps: 30_000 });
  assert.throws(() => tracker.correct([1, "2"]), /sample\[1\]/);
  assert.throws(() => tracker.correct([1, 2, 3]), /needs 2 numbers/);
  const numbers = [first, tracker.correct([4, 0]), tracker.w, tracker.y].flat();
  assert.ok(
    [1, -1, 2, -2, -2, 1].every((value, i) => Math.abs(value - numbers[i]) < 1e-9),
    String(numbers),
  );
});

test("w, y and the accuracy are the last columns of a table", () => {
  const header = (flags) =>
    foretrack(["run", "-", "--csv", ...flags], JSON.stringify(scenario("diverged-while-tracking"))).stdout.split(
      "\n",
    )[0];
  assert.match(header([]), /delivered"?,optimum: w1,optimum: w2,optimum: y1,optimum: y2,.*: y2"?$/);
  assert.match(header(["--summary"]), /deliveredBound,accuracy,warning$/);
});

test("a run that goes on shows progress on a terminal, and wipes it", { skip: process.platform !== "linux" }, (t) => {
  if (spawnSync("script", ["--version"]).error) return t.skip("script is not installed");
  const file = scratch(t).write("orbit.json", JSON.stringify(preset("orbit")));
  // The table arrives only once the line has been shown, so the test waits for no fixed time.
  const { folder } = scratch(t);
  const [log, cli] = [join(folder, "log"), `${process.execPath} ${join(root, "js/bin/foretrack.js")}`];
  const feed = `(until grep -q Ctrl ${log}; do sleep 0.1; done; seq 2 500 | sed 's/.*/0.&,0.5/')`;
  const { stdout } = spawnSync("script", ["-qfec", `${feed} | ${cli} run ${file} --summary --data -`, log], {
    encoding: "utf8",
  });
  assert.match(stdout, /Running: \d+ s \(Ctrl\+C cancels\)/);
  assert.ok(stdout.includes('\x1b[K{"methods"'));
});

test("the page offers the solvers that fit, and takes typed weights", async (t) => {
  const page = await open(t, link({ scenario: scenario("box-one-sided") }));
  await press(page, "Methods");
  const offered = await page.locator("#solver option").evaluateAll((options) => options.map(({ value }) => value));
  assert.deepEqual(offered, ["fbs", "prs", "accelerated", "active-set"]);
  await page.locator("#solver").selectOption("active-set");
  await page.locator("#predictor").selectOption("weights");
  await press(page, "+ Add a method");
  await page.locator("#solver").selectOption("accelerated");
  await says(page, "#race", "The solvers differ");
  await page.locator("#methods .pick").first().click();
  await settle(page);
  const enter = async (text) => {
    await page.locator("#weights").fill(text);
    await page.locator("#weights").press("Enter");
    await settle(page);
  };
  for (const [text, errorMessage] of [
    ["1, 1", "sum to one"],
    ["two", "must be numbers"],
  ]) {
    await enter(text);
    await says(page, "#method-editor", errorMessage);
    assert.equal(await page.locator("#weights").inputValue(), text);
  }
  for (const [text, weights] of [
    ["2,-1", [2, -1]],
    ["1,5 -0,5", [1.5, -0.5]],
    ["[3, -3,1]", [3, -3, 1]],
    ["3/2; −1/2", [1.5, -0.5]],
  ]) {
    await enter(text);
    const saved = await scenarioOf(page);
    assert.deepEqual(saved.methods.find(({ predictor }) => predictor.weights).predictor.weights, weights);
    assert.deepEqual(await standings(page), errorsOf(saved));
  }
});

test("the page shades what it cannot know, warns of a risky step, and shows our bound", async (t) => {
  const stiff = { ...scenario("penalty-1e8"), methods: [method("newton")] };
  assert.match(
    String(await exported(await open(t, link({ scenario: stiff })), /Error.*SVG/)),
    /Below the accuracy of the optimum/,
  );
  await says(
    await open(t, link({ scenario: scenario("diverged-while-tracking"), focus: 0 })),
    "#race",
    "The step 0.5 is above",
  );
  const methods = [{ predictor: { kind: "solution" }, nc: 6, solver: { kind: "gradient" } }];
  const page = await open(t, link({ scenario: { ...preset("orbit"), methods } }));
  await press(page, "Bound");
  await says(page, "#bound", /Our bound.*It is stable/s);
});

test("a typed cost takes a constraint on the page", async (t) => {
  const page = await open(t, "?preset=formula");
  await press(page, "Problem", "Edit the constraint");
  await page.locator("#matrix-A").fill("1 1");
  await page.locator("#matrix-c").fill("0.5");
  await press(page, "Apply");
  const saved = await scenarioOf(page);
  assert.deepEqual(
    [saved.problem.constraint, saved.methods[0].solver.kind],
    [{ A: [[1, 1]], c: [0.5] }, "dual-ascent"],
  );
  assert.deepEqual(await standings(page), errorsOf(saved));
});
