import assert from "node:assert/strict";
import { test } from "node:test";
import { preset, run, tune } from "foretrack";
import {
  assertAccessible,
  errorsOf,
  exported,
  figuresDone,
  legendOf,
  link,
  press,
  says,
  scenarioOf,
  serveFigures,
  settle,
  standings,
  studyDone,
  type,
  usePages,
} from "./support.js";

const open = usePages();
const names = (page) => page.locator("#methods .pick").allInnerTexts();

async function choose(page, selector, label) {
  await page.locator(selector).selectOption({ label });
  await settle(page);
}

/** `wall` against the samples, its last method with a lead on the answer. */
function altered() {
  const scenario = { ...preset("wall"), against: undefined };
  scenario.methods[3].lead = "answer";
  return scenario;
}

test("a lead, a span and the truth are set in the panels, and shared", async (t) => {
  const page = await open(t);
  await press(page, "Methods");
  await assertAccessible(page, "Methods");
  await choose(page, "[data-key=lead] select", "answer");
  await type(page, "span", 9);
  assert.match((await names(page))[3], /^Extrapolation I = 3, span 9, answer/);
  await press(page, "Problem");
  await choose(page, "#against", "The optimum of each sample");
  assert.ok(await page.getByText("Errors are to the true optimum").isHidden());
  const expected = altered();
  expected.methods[3].predictor.span = 9;
  assert.deepEqual(await standings(page), errorsOf(expected, "ready"));
  await press(page, "Share");
  for (const key of ["lead", "span", "against"]) await page.locator(`dialog [value=${key}]`).check();
  assert.match(await page.locator("#snippet").inputValue(), /controls="[^"]*against,lead,span"/);
  assert.deepEqual(
    await standings(await open(t, await page.locator("#link").inputValue())),
    errorsOf(expected, "ready"),
  );
});

test("a change drops the lead, the span and the label that no longer fit", async (t) => {
  const page = await open(t);
  const last = async () => (await scenarioOf(page)).methods[3];
  await press(page, "Methods");
  await type(page, "np", 2);
  await type(page, "span", 6);
  assert.deepEqual(
    await names(page),
    preset("wall").methods.map(({ label }) => label),
  );
  await type(page, "np", 0);
  assert.deepEqual(
    (await scenarioOf(page)).methods.map(({ label }) => label),
    ["Correct only", "Extrapolate the answers", undefined, undefined],
  );
  await choose(page, "[data-key=lead] select", "answer");
  await page.locator("#predictor").selectOption("solution");
  const { lead, predictor } = await last();
  assert.deepEqual([lead, predictor], ["answer", { kind: "solution", order: 3 }]);
  assert.deepEqual(await page.locator("[data-key=lead] option").allInnerTexts(), ["none", "answer"]);
  await page.locator("#predictor").selectOption("none");
  assert.equal((await last()).lead, undefined);
  await type(page, "nc", 0);
  await says(page, "#errors .caption", /^With no correction steps/);
});

test("the Bound panel has our bound for a lead on the cost, and a reason for any other", async (t) => {
  const page = await open(t);
  const { bound, deliveredBound } = run(preset("wall"), { summary: true }).methods[3];
  const rounded = (value) => Number(value.toPrecision(3));
  await press(page, "Bound");
  await says(
    page,
    "#bound",
    new RegExp(`^Our bound for.*= ${rounded(deliveredBound)}, 2.6 times the error when ready.*is ours`, "s"),
  );
  assert.equal(await page.locator(".katex-error").count(), 0);
  await press(page, "at the sample");
  await says(page, "#bound", `At the sample it is ${rounded(bound)},`);
  await page.locator("#standings [data-method='1'] .pick").click();
  await says(page, "#bound", /^Extrapolate the answersNo bound\..*kink/);
});

test("Explore varies the lead by name, and the tuner's best opens with its lead and span", async (t) => {
  const scenario = { ...preset("wall"), steps: 60 };
  scenario.problem.signal.noise = { std: 0.05 };
  const page = await open(
    t,
    link({ scenario, view: "explore", measure: "ready", study: { kind: "sweep", x: { parameter: "lead" } } }),
  );
  await studyDone(page);
  assert.ok(await page.locator("#x-from").isHidden());
  await says(page, "#conclusion", /Errors are to the true optimum/);
  assert.doesNotMatch(String(await exported(page, "Sweep as CSV")), /aim ahead/);
  await press(page, "Heat map");
  await page.locator("#x").selectOption("lead");
  await studyDone(page);
  await page.locator("#y").selectOption("span");
  await studyDone(page);
  await says(page, "#conclusion", /is at lead “cost” and Span = \d/);

  await press(page, "Tuner");
  await page.locator("#budget").fill("6");
  await page.locator("#budget").press("Enter");
  await studyDone(page);
  const { best, warning } = tune(scenario, { budget: 6, measure: "ready" });
  await says(page, "#conclusion", `Nc = ${best.nc} with a lead on the ${best.lead} and a span of ${best.span},`);
  assert.deepEqual(await page.locator("#conclusion .caveat").allInnerTexts(), [warning]);
  await press(page, "Watch the best");
  const { label, lead, predictor } = (await scenarioOf(page)).methods[3];
  assert.deepEqual([label, lead, predictor.span], [undefined, best.lead, best.span]);
});

test("an embed that names no preset is orbit, and one can show the new controls", async (t) => {
  assert.deepEqual(await standings(await open(t, "?embed")), errorsOf(preset("orbit"), "ready"));
  const page = await open(t, "?embed&preset=wall&controls=lead,against");
  await choose(page, "#main-sliders [data-key=lead] select", "answer");
  await choose(page, "#main-sliders [data-key=against] select", "The optimum of each sample");
  assert.deepEqual(await standings(page), errorsOf(altered(), "ready"));
});

test("a figure has switches for the lead and the truth", async (t) => {
  const markup = '<foretrack-figure preset="wall" controls="lead,against"></foretrack-figure>';
  const page = await open(t, await serveFigures(t, markup, { charset: null }), { ready: false });
  const figure = page.locator("foretrack-figure");
  await figuresDone(page, 1);
  assert.deepEqual(await legendOf(figure), errorsOf(preset("wall"), "ready"));
  assert.equal(await figure.locator("caption").innerText(), "Errors are to the true optimum.");
  for (const name of ["answer", "The optimum of each sample"]) await figure.getByRole("button", { name }).click();
  await figuresDone(page, 1);
  assert.deepEqual(await legendOf(figure), errorsOf(altered(), "ready"));
  assert.doesNotMatch(await figure.locator("table").innerText(), /aim ahead|true optimum/);
});
