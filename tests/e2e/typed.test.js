/** Typed costs on the page: free letters, LaTeX and long formulas. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { preset, sweep } from "foretrack";
import {
  errorsOf,
  foretrack,
  press,
  says,
  scenarioOf,
  settle,
  standings,
  studyDone,
  type,
  usePages,
} from "./support.js";

const open = usePages();

async function retype(page, text) {
  await page.locator("#cost").fill(text);
  await page.locator("#cost").press("Enter");
  await settle(page);
}

const letters = (page) => page.locator("#letters .slider").evaluateAll((all) => all.map(({ dataset }) => dataset.key));

test("a free letter becomes a slider, whose value is kept, saved and swept", async (t) => {
  const page = await open(t, "?preset=curve");
  await retype(page, "a*(x - sin(w*t))^2");
  assert.deepEqual(await letters(page), ["a", "w"]);
  await type(page, "w", "0,5");
  await type(page, "a", -1);
  await says(page, "[data-key=a] .error-message", /^The cost: has no minimum/);
  await retype(page, String.raw`\frac{k_{1}}{2}\left(x - \sin w t\right)^{2} + \lambda \cdot e^{x}`);
  assert.deepEqual(await letters(page), ["k_1", "w", "lambda"]);
  const scenario = await scenarioOf(page);
  assert.deepEqual(scenario.problem.parameters, { k_1: 1, w: 0.5, lambda: 1 });
  assert.deepEqual(await standings(page), errorsOf(scenario));
  await press(page, "Explore");
  await page.locator("#x").selectOption("Parameter λ");
  await studyDone(page);

  const report = sweep(scenario, { x: "w=1,2" });
  scenario.problem.parameters.w = 2;
  assert.deepEqual(
    report.methods.map(({ asymptotic }) => asymptotic[1]),
    errorsOf(scenario),
  );
  assert.equal(
    JSON.parse(foretrack(["sweep", "-", "--x", "omega"], JSON.stringify(preset("double-well"))).stdout).title,
    "Parameter ω",
  );
});

test("the longest and the deepest legal formulas are typeset", async (t) => {
  const page = await open(t, "?preset=curve");
  for (const text of [
    `x^2${"+sin(t)".repeat(570)}`,
    `x^2${"/1".repeat(1990)}`,
    `x^2+${"cos(".repeat(62)}t${")".repeat(62)}`,
    `x^2+${"1^".repeat(62)}t`,
  ]) {
    await retype(page, text);
    assert.equal((await scenarioOf(page)).problem.cost, text);
    assert.deepEqual(
      [await page.locator(".katex-error").count(), await page.locator("#formula .katex").count()],
      [0, 2],
    );
  }
});
