/** Control, dispatch, networks and moving constraints, as their users meet them. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { preset, run, Tracker } from "foretrack";
import {
  errorsOf,
  exported,
  foretrack,
  link,
  ORBIT,
  openFiles,
  press,
  recorded,
  says,
  scenarioOf,
  scratch,
  settle,
  standings,
  studyDone,
  usePages,
} from "./support.js";

const open = usePages();
const demand = (peak) =>
  [
    "time,wind,Total demand",
    ...Array.from({ length: 200 }, (_, k) => `${k},${k % 7},${peak * (0.8 + 0.2 * Math.sin(0.06 * k))}`),
  ].join("\n");

test("a click cuts a link, a second restores it, and a cut that splits the network says who is cut off", async (t) => {
  const page = await open(t, "?preset=network");
  await press(page, "Cut the link between 4 and 7");
  const cut = await scenarioOf(page);
  assert.deepEqual([cut.problem.cut, await standings(page)], [[[4, 7]], errorsOf(cut, "ready")]);
  await press(page, "Cut the link between 2 and 7");
  await says(page, "#scene", /agent 7 cannot talk to the rest/);
  assert.deepEqual(await scenarioOf(page), cut);
  await press(page, "Restore the link between 4 and 7");
  assert.deepEqual(await scenarioOf(page), preset("network"));
});

test("the vehicle follows the pointer, and the recording is the scenario", async (t) => {
  const page = await open(t, "?preset=mpc");
  await press(page, "Steer the target");
  const { x, y } = await page.locator("#scene canvas").boundingBox();
  await page.mouse.move(x + 200, y + 80);
  await page.waitForFunction(
    () => Number(document.querySelector("#scrub").max) < 100 && Number(document.querySelector("#scrub").max) > 5,
  );
  await page.keyboard.press("Escape");
  await recorded(page, ({ scenario }) => scenario.problem.reference?.rows.length > 5);
  await settle(page);
  assert.match(String(await exported(page, "Results as CSV")), /Shifted plan: distance/);
  await press(page, "Problem");
  await page.locator("#path").selectOption("circle");
  await recorded(page, ({ scenario }) => scenario.problem.path === "circle" && !scenario.problem.reference);
});

test("a column of a table is the demand, on the page and on the command line", async (t) => {
  const page = await open(t, ORBIT);
  await openFiles(page, { "grid.csv": demand(90) });
  await press(page, "Meet it as a demand");
  assert.deepEqual((await scenarioOf(page)).problem.demand.columns, ["Total demand"]);
  await says(page, "#standings", /prediction helps/);
  const meet = (peak) =>
    foretrack(
      ["run", "-", "--data", scratch(t).write("grid.csv", demand(peak)), "--steps", "all", "--summary"],
      JSON.stringify(preset("dispatch")),
    );
  const [within, beyond] = [meet(5000), meet(7000)];
  assert.match(within.stderr, /The demand is “Total demand”/);
  assert.doesNotMatch(within.stderr, /as large/);
  assert.equal(beyond.status, 0);
  assert.match(beyond.stderr, /each is 1.5 times as large/);
});

test("each is swept by its own controls, and survives a link", async (t) => {
  for (const [name, key] of [
    ["mpc", "horizon"],
    ["dispatch", "swing"],
    ["network", "loss"],
    ["moving-disc", "radius"],
  ]) {
    const sweep = JSON.parse(
      foretrack(["sweep", "-", "--x", key], JSON.stringify({ ...preset(name), steps: 40 })).stdout,
    );
    assert.ok(new Set(sweep.methods[1].asymptotic).size > 3, name);
    assert.deepEqual(await scenarioOf(await open(t, link({ scenario: preset(name) }))), preset(name));
  }
  const page = await open(t, "?preset=mpc");
  await press(page, "Reproduce");
  await studyDone(page);
  await says(page, "#reproduce", /chosen to resemble.*our ordering is still the reverse/);
});

test("the live tracker follows a moving set as a scenario does", () => {
  const scenario = { ...preset("moving-set"), steps: 20 };
  const { signal, regularizer, ...problem } = scenario.problem;
  const at = ({ amplitude, omega, phase }, k) =>
    amplitude.map((a, i) => a * Math.sin(omega[i] * k * scenario.ts + phase[i]));
  const setup = { method: scenario.methods[2], first: at(signal, 0), x0: scenario.x0 };
  const fixed = { ...regularizer, center: at(regularizer.center, 0) };
  for (const tracker of [
    new Tracker({ ...setup, problem: { ...problem, regularizer: fixed }, moving: ["center"] }),
    new Tracker({ ...setup, problem: { ...problem, regularizer } }),
  ]) {
    assert.throws(() => tracker.correct([0, 0]), { field: "center" });
    assert.throws(() => tracker.correct([0, 0], { center: [0, Number.NaN] }), { field: "center[1]" });
    assert.throws(() => tracker.correct([0, 0], { center: 0, c: 1 }), { field: "c" });
    for (let k = 1; k <= 20; k++) tracker.correct(at(signal, k), { center: at(regularizer.center, k) });
    assert.ok(run(scenario).methods[2].x[20].every((x, i) => Math.abs(x - tracker.x[i]) < 1e-12));
  }
  const graph = {
    problem: { kind: "graph", window: 1, lambda1: 1, lambda2: 1 },
    method: scenario.methods[0],
    first: [1, 2, 3],
  };
  assert.throws(() => new Tracker({ ...graph, moving: ["lower"] }), { field: "problem.regularizer.lower" });
});
