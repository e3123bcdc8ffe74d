import assert from "node:assert/strict";
import { test } from "node:test";
import { preset, presets, run } from "foretrack";
import {
  errorsOf,
  ORBIT,
  picture,
  press,
  says,
  scenarioOf,
  seek,
  settle,
  standings,
  type,
  usePages,
} from "./support.js";

const open = usePages({ painter: false });

async function assertChanges(page, what, change) {
  const look = async () => [await standings(page), await picture(page, "#errors"), await picture(page, "#scene")];
  const before = await look();
  await change();
  await settle(page);
  for (const [i, after] of (await look()).entries()) {
    assert.ok(
      String(after) !== String(before[i]),
      `${what} left the ${["numbers", "error plot", "scene"][i]} as before`,
    );
  }
}

test("it opens playing, unless reduced motion is preferred", async (t) => {
  const moving = await open(t, "", { reducedMotion: "no-preference" });
  await moving.waitForFunction(() => document.querySelector("#scrub").valueAsNumber > 3);
  await press(moving, "Pause");
  const still = await open(t);
  await still.getByRole("button", { name: "Play", exact: true }).waitFor();
  await says(still, "#position", /^k = 0$/);
});

test("every preset shows the numbers that the API computes", async (t) => {
  const page = await open(t, ORBIT);
  await press(page, "Problem");
  const menu = await page
    .locator("#preset optgroup option")
    .evaluateAll((options) => options.map(({ value }) => value));
  assert.deepEqual(menu, presets().slice(0, menu.length));
  assert.ok(menu.length >= 20 && !menu.includes("graph"));
  for (const name of menu) {
    await page.locator("#preset").selectOption(name);
    await settle(page);
    await seek(page, 50);
    const aboutTime = ["wall", "orbit", "moving-disc", "mpc", "dispatch", "network"].includes(name);
    assert.deepEqual(await standings(page), errorsOf(preset(name), aboutTime ? "ready" : "sample"), name);
    assert.equal(await page.locator(".katex-error").count(), 0);
  }
});

test("each control changes the numbers and the picture, at the same playhead", async (t) => {
  const page = await open(t, `${ORBIT}&measure=sample`);
  await seek(page, 60);
  for (const key of ["ts", "order", "np", "nc"]) {
    await assertChanges(page, key, () =>
      page.locator(`#main-sliders [data-key=${key}] [type=range]`).press(key === "nc" ? "ArrowRight" : "PageDown"),
    );
  }
  await press(page, "Methods");
  await assertChanges(page, "step", () => type(page, "step", 0.1));
  await assertChanges(page, "solver", () => page.locator("#solver").selectOption("prs"));
  await assertChanges(page, "predictor", () => page.locator("#predictor").selectOption("solution"));
  await press(page, "Problem");
  for (const [key, value] of Object.entries({
    noise: 0.05,
    seed: 7,
    steps: 90,
    omega: 0.7,
    amplitude: 1,
    ridge: 1,
    softplus: 2,
  })) {
    await assertChanges(page, key, () => type(page, key, value));
  }
  for (const kind of ["l1", "elastic-net", "group-l1", "nonnegative", "box", "affine"]) {
    await assertChanges(page, kind, () => page.locator("#regularizer").selectOption(kind));
  }
  await says(page, "#position", /^k = 60$/);
  assert.deepEqual(await standings(page), errorsOf(await scenarioOf(page)));
});

test("the transport steps, scrubs both ways and restarts", async (t) => {
  const page = await open(t, ORBIT);
  const errors = run(preset("orbit")).methods.map((method) => method.delivered);
  const assertAt = async (k) =>
    assert.deepEqual(
      await standings(page, "now"),
      errors.map((error) => error[k]),
    );
  await seek(page, 200);
  await seek(page, 30);
  await assertAt(30);
  await press(page, "Step on", "Step on", "Step back");
  await assertAt(31);
  await press(page, "Restart");
  await assertAt(0);
  await page.locator("#speed").selectOption("16");
  await press(page, "Play");
  await page.waitForFunction(() => document.querySelector("#scrub").valueAsNumber > 100);
  await page.locator("#errors canvas").hover();
  await says(page, "#tooltip", /k = \d+[\s\S]*Correction only/);
});

test("up to sixteen methods race, and each keeps its marker", async (t) => {
  const page = await open(t, ORBIT);
  await press(page, "Methods", ...Array(12).fill("+ Add a method"));
  assert.ok(await page.getByRole("button", { name: "Add a method" }).isDisabled());
  const markers = () => page.locator("#methods .if-light").evaluateAll((images) => images.map((image) => image.src));
  const all = await markers();
  assert.equal(new Set(all).size, 16);
  await press(page, "Remove Correction only");
  assert.deepEqual(await markers(), all.slice(1));
});

test("bad input is named beside its control, and the last run stays", async (t) => {
  const page = await open(t, ORBIT);
  await press(page, "Problem");
  const before = [await standings(page), await picture(page, "#errors")];
  for (const [key, value, words] of [
    ["ts", 0, /^Sampling time: must be above 0/],
    ["ts", "", /^Sampling time: must be a number/],
    ["order", 9, /^Order of Extrapolation I = 3: must be from 1 to 8/],
    ["np", 2.5, /^Prediction steps: must be a whole/],
  ]) {
    await type(page, key, value);
    await says(page, `#main-sliders [data-key=${key}] .error-message`, words);
  }
  await press(page, "Edit D, A, B, c");
  await page.locator("#matrix-D").fill("1 2\n2 4");
  await press(page, "Apply");
  await says(page, "dialog .error-message", /^D: .*not strongly convex/);
  assert.deepEqual([await standings(page), await picture(page, "#errors")], before);
  await page.locator("#matrix-D").fill("[[1, 0], [0, 2], [1, 1]]");
  await page.locator("#matrix-A").fill("1 1");
  await page.locator("#matrix-c").fill("1");
  await press(page, "Apply", "Methods");
  assert.deepEqual(await page.locator("#solver option").allInnerTexts(), [
    "Dual ascent",
    "Method of multipliers",
    "Dual forward-backward",
    "ADMM",
  ]);
  await page.locator("#aside canvas").waitFor();
});

test("the bound says which term dominates, or why there is none", async (t) => {
  const page = await open(t, ORBIT);

  await press(page, "Bound");
  await says(page, "#bound", /prediction term dominates/);
  await type(page, "np", 2);
  await says(page, "#bound", /drift term dominates/);
  await press(page, "Methods");
  await type(page, "step", 0.7);
  await press(page, "Bound");
  await says(page, "#bound", /No bound\. The step 0\.7 is not below 2\/L/);
  assert.deepEqual(
    (await standings(page)).map((value) => typeof value),
    ["number", "number", "string", "number"],
  );
  await press(page, "Methods", "optimal", "Bound");
  await says(page, "#bound", /term dominates/);
  assert.doesNotMatch(await page.locator("#bound").innerText(), /No bound/);
});

test("canvases stay sharp after a resize, at any pixel ratio", async (t) => {
  const page = await open(t, ORBIT, { deviceScaleFactor: 1.5 });
  for (const width of [1366, 1111]) {
    await page.setViewportSize({ width, height: 768 });
    await settle(page);
    const misfits = await page
      .locator("#stage canvas:visible")
      .evaluateAll((all) => all.map((c) => Math.abs(c.width - 1.5 * c.parentElement.getBoundingClientRect().width)));
    assert.ok(misfits.length === 3 && misfits.every((misfit) => misfit <= 0.5));
    assert.ok(await page.evaluate(() => document.documentElement.scrollHeight <= innerHeight));
  }
});

test("a typed cost runs, and a mistake in it is pointed at", async (t) => {
  const page = await open(t, "?preset=formula");
  const enter = async (cost) => {
    await page.locator("#cost").fill(cost);
    await page.locator("#cost").press("Enter");
    await settle(page);
  };
  await assertChanges(page, "the cost", () => enter("(x − sin(t))**2 + 2x^2"));
  assert.equal((await scenarioOf(page)).problem.dimension, 1);
  const good = await standings(page);
  await enter("x^2 + <b>bad");
  await says(page, ".pointer mark", /^<$/);
  await type(page, "np", 10);
  assert.equal(await page.locator("#cost").inputValue(), "x^2 + <b>bad");
  assert.deepEqual(await standings(page), good);
  await enter("(x^2 - 1)^2 + x sin(t)/9");
  await says(page, "#caveat", /not convex/);
});

test("a long run fills in while the controls still answer", async (t) => {
  const page = await open(t, "?preset=lasso");
  await press(page, "Problem");
  await page.getByLabel("Run length, as a number").fill("1000000");
  await page.keyboard.press("Enter");
  await page.getByText(/% computed/).waitFor();
  await type(page, "steps", 50);
  assert.deepEqual(await standings(page), errorsOf({ ...preset("lasso"), steps: 50 }));
});
