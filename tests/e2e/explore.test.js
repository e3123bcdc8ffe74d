import assert from "node:assert/strict";
import { test } from "node:test";
import { preset } from "foretrack";
import {
  exported,
  foretrack,
  ORBIT,
  press,
  says,
  scenarioOf,
  settle,
  standings,
  studyDone,
  usePages,
  withhold,
} from "./support.js";

const open = usePages();
const csv = async (page, name) => String(await exported(page, name)).replace("\ufeff", "");
const command = (...args) => foretrack(["sweep", "-", "--csv", ...args], JSON.stringify(preset("orbit"))).stdout;

async function fill(page, id, value) {
  await page.locator(id).fill(String(value));
  await page.locator(id).press("Enter");
  await settle(page);
}

test("workers give the numbers of the command line, in each kind of study", async (t) => {
  const page = await open(t, `${ORBIT}&measure=sample`);
  await press(page, "Explore");
  await studyDone(page);
  await says(page, "#conclusion", /Extrapolation I = 3 \(Ts from 0.025 to .*too few prediction steps/);
  assert.equal(await csv(page, "Sweep as CSV"), command("--own-processor"));
  await press(page, "Heat map");
  await studyDone(page);
  assert.equal(await csv(page, "Heat map as CSV"), command("--x", "np", "--y", "nc", "--own-processor"));
  await press(page, "Tuner");
  await fill(page, "#budget", 14);
  await studyDone(page);
  await says(page, "#conclusion", "Np + Nc ≤ 14");
  assert.equal(await csv(page, "Tuner as CSV"), command("--budget", "14", "--max-nc", "3"));
  const [, order, np, nc] = /best is I = (\d), Np = (\d+), Nc = (\d)/
    .exec(await page.locator("#conclusion").innerText())
    .map(Number);
  await press(page, "Watch the best");
  const method = (await scenarioOf(page)).methods[2];
  assert.deepEqual([method.predictor.order, method.np, method.nc], [order, np, nc]);
});

test("studies follow the measure, and the tuner then has no cap and refines its winner", async (t) => {
  const page = await open(t, ORBIT);
  await press(page, "Explore");
  await studyDone(page);
  await says(page, "#conclusion", /the delay sets the error.*each run's processor/);
  assert.equal(await csv(page, "Sweep as CSV"), command("--measure", "ready", "--own-processor"));
  await press(page, "Tuner");
  assert.ok(await page.locator("#max-nc").isHidden());
  await fill(page, "#budget", 50);
  await studyDone(page);
  assert.equal(await csv(page, "Tuner as CSV"), command("--budget", "50", "--measure", "ready"));
  await press(page, "at the sample");
  await studyDone(page);
  await says(page, "#conclusion", /Nc ≤ 3.*at the sample/);
  assert.match(
    foretrack(["sweep", "-", "--measure", "soon"], JSON.stringify(preset("orbit"))).stderr,
    /--measure: must be sample or ready/,
  );
});

test("a heat map's cell tells its value, and opens its run", async (t) => {
  const page = await open(t, ORBIT);
  await press(page, "Explore", "Heat map");
  await page.locator("#y").selectOption("step");
  await studyDone(page);
  const canvas = page.locator("#explore canvas");
  await canvas.hover({ position: { x: 400, y: 45 } });
  await says(page, "#tooltip", /diverged/);
  await canvas.hover({ position: { x: 400, y: 300 } });
  const error = Number(/error (\S+)/.exec(await page.locator("#tooltip").innerText())[1]);
  await canvas.click({ position: { x: 400, y: 300 } });
  await settle(page);
  assert.ok(Math.abs((await standings(page))[2] / error - 1) < 1e-3);
  await press(page, "Explore");
  await studyDone(page);
  for (const key of ["ArrowRight", "ArrowRight", "ArrowUp", "Enter"]) await canvas.press(key);
  await settle(page);
  assert.equal((await scenarioOf(page)).methods[2].np, 4);
});

test("a study can be cancelled, and a bad range is refused by name", async (t) => {
  const page = await open(t, "?preset=lasso", { prepare: withhold("window.holdJobs && name === 'runJob'") });
  await press(page, "Explore");
  // With the jobs held back, the study is still running however fast the machine is.
  await page.evaluate(() => {
    window.holdJobs = true;
  });
  await fill(page, "#x-from", 0.01);
  await press(page, "Cancel");
  await says(page, "#explore .status", /^Cancelled$/);
  await page.evaluate(() => {
    window.holdJobs = false;
  });
  await fill(page, "#x-from", -1);
  await says(page, "#explore .error-message", /^Sampling time: must be above 0/);
  await fill(page, "#x-from", 0.1);
  await studyDone(page);
});

test("the paper's tables fill in beside its numbers, and a cell opens its run", async (t) => {
  const page = await open(t, ORBIT);
  await press(page, "Reproduce");
  await studyDone(page);
  const ratios = await page
    .locator(".comparison")
    .first()
    .locator("[data-ratio]")
    .evaluateAll((cells) => cells.map((cell) => Number(cell.dataset.ratio)));
  assert.ok(ratios.length === 45 && ratios.every((ratio) => ratio > 0.4 && ratio < 2.5));
  assert.equal(await page.getByText(/only the (slopes and the )?ordering/).count(), 2);
  assert.equal(await page.getByText(/ours were chosen to resemble its table/).count(), 1);
  await page.locator("[data-ratio]").nth(37).click();
  await settle(page);
  assert.equal((await standings(page))[4], ratios[37] * 2.35e-7);
});
