/** Writing a method on the page, and the measures and seeds that papers use. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { overSeeds, preset, run, sweep, Tracker } from "foretrack";
import {
  assertAccessible,
  errorsOf,
  exported,
  foretrack,
  link,
  ORBIT,
  press,
  recorded,
  says,
  scenarioOf,
  settle,
  standings,
  studyDone,
  type,
  usePages,
} from "./support.js";

const open = usePages();
const editor = (page, phase) => page.locator(`[data-phase=${phase}] .cm-content`);

async function write(page, phase, text) {
  await editor(page, phase).fill(text);
  await settle(page);
}

test("a method becomes a program, takes an edit and a slider, and travels in a link", async (t) => {
  const scripts = [];
  const page = await open(t, ORBIT, {
    prepare: (page) => page.on("request", (request) => scripts.push(request.url())),
  });
  const before = await standings(page);
  await press(page, "Methods");
  assert.ok(!scripts.some((url) => url.includes("editor")));
  await press(page, "Edit as code");
  await says(page, "[data-phase=predict]", "mix(weights(I, 1), costs)");
  assert.deepEqual(await scenarioOf(page), preset("orbit"));
  await assertAccessible(page, "the code");

  await write(page, "start", "let last = x;");
  assert.ok((await standings(page)).every((error, m) => Math.abs(error - before[m]) < 1e-12));
  await write(page, "correct", "let y = x + beta * (x - last);\nlast = x;\nx = y - r * grad(f, y);");
  await type(page, "beta", 0.1);
  const written = await scenarioOf(page);
  assert.deepEqual(written.methods[2].program.parameters, { beta: 0.1 });
  assert.deepEqual(await standings(page), errorsOf(written, "ready"));
  await recorded(page, ({ scenario }) => scenario.methods[2].program?.parameters?.beta === 0.1);
  assert.deepEqual(await standings(await open(t, page.url())), errorsOf(written, "ready"));

  for (const [text, words] of [
    ["x = x;\nx = x * r^2;", /Line 2: write a power with \*\*/],
    ["loop { }", /Does a loop never end/],
    ["x -= r * grad(f, x);\nx -= r * grad(f, x);", /makes 2 paid calls, but its budget nc is 1/],
  ]) {
    await write(page, "correct", text);
    await says(page, "#code .error-message:visible", words);
    assert.deepEqual(await standings(page), errorsOf(written, "ready"));
  }
  // The draft outlives a visit to another method, and runs once it has the steps that it needs.
  await page.locator("#standings [data-method='0'] button").click();
  await says(page, "[data-phase=correct]", "0..Nc");
  await page.locator("#standings [data-method='2'] button").click();
  await says(page, "#code .error-message:visible", /2 paid calls/);
  await type(page, "nc", 2);
  assert.match((await scenarioOf(page)).methods[2].program.correct, /^x -= r/);
  assert.equal(await page.locator("#code .error-message:visible").count(), 0);
});

test("the editor completes and explains names, keeps its keys, and offers examples", async (t) => {
  const page = await open(t, ORBIT);
  await press(page, "Methods", "Edit as code");
  await editor(page, "start").pressSequentially("let p = nor");
  await says(page, ".cm-tooltip-autocomplete", /norm\(v\).*length of a vector/);
  assert.equal(await page.locator("html.presenting").count(), 0);
  await page.locator("#examples").selectOption("Heavy ball");
  await settle(page);
  await says(page, "#code", /Polyak/);
  await press(page, "Open its own race");
  assert.deepEqual(await standings(page), errorsOf(preset("program-heavy-ball")));
});

test("a hostile name stays text, and a stranger's endless program is refused", async (t) => {
  const scenario = preset("program-heavy-ball");
  scenario.methods[1].program.correct = "while true { } // <img src=x onerror=alert(1)>";
  const page = await open(t, link({ scenario }));
  await says(page, "#notice", /cannot be opened.*never end/);
  const { status, stderr } = foretrack(["run", "-"], JSON.stringify(scenario));
  assert.deepEqual([status, /methods\[1\]\.program\.correct: line 1/.test(stderr)], [2, true]);
  const setup = { problem: { kind: "least-squares" }, method: scenario.methods[1], first: [0] };
  assert.throws(() => new Tracker(setup), { field: "method.program" });
});

test("the error plot, its exports and a study show a gap, where the problem has one", async (t) => {
  const page = await open(t, ORBIT);
  const choose = async (page, metric) => {
    await page.locator("select.metric:visible").selectOption(metric);
    await settle(page);
  };
  await choose(page, "gap");
  const { gap } = run(await scenarioOf(page)).methods[0];
  assert.match(String(await exported(page, "Error plot as SVG")), /Gap F\(x\)/);
  const [header, , second] = String(await exported(page, /Results.* as CSV/))
    .split("\n")
    .map((line) => line.split(","));
  assert.deepEqual([header.at(-1).includes(": gap"), Number(second.at(-4))], [true, gap[1]]);
  await press(page, "Explore");
  await studyDone(page);
  await says(page, "#conclusion", /has the least gap/);

  const dual = await open(t, "?preset=constrained");
  await choose(dual, "regret");
  await says(dual, "#notice", /has no regret/);
});

test("seeds give the same band on the page, from the command and in the API", async (t) => {
  const scenario = { ...preset("program-alpha-beta"), steps: 60 };
  const report = overSeeds(scenario, { seeds: 6 });
  const command = (...flags) =>
    JSON.parse(foretrack(["sweep", "-", "--seeds", "6", ...flags], JSON.stringify(scenario)).stdout);
  assert.deepEqual(command(), report);
  assert.ok(report.t.length === 61 && report.methods.every(({ low, high }) => low[60] < high[60]));
  assert.deepEqual(
    command("--x", "alpha=0.2,0.4", "--measure", "gap"),
    sweep(scenario, { x: "alpha=0.2,0.4", seeds: 6, metric: "gap" }),
  );
  assert.equal(foretrack(["sweep", "-", "--seeds", "0"], JSON.stringify(scenario)).status, 2);

  const page = await open(t, link({ scenario, view: "explore", study: { kind: "seeds", seeds: 6 } }));
  await studyDone(page);
  await says(page, "#conclusion", /Over 6 seeds/);
  const last = String(await exported(page, "Seeds as CSV"))
    .trim()
    .split("\n")
    .at(-1)
    .split(",");
  assert.equal(Number(last[1]), report.methods[0].mean[60]);
});
