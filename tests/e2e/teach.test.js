import assert from "node:assert/strict";
import { test } from "node:test";
import { preset, run } from "foretrack";
import { PHONE, picture, press, says, scenarioOf, seek, settle, standings, usePages } from "./support.js";

const open = usePages();
const errors = (result) => result.methods.map(({ asymptotic }) => asymptotic ?? Number.POSITIVE_INFINITY);
const ratios = (above, below) => errors(above).map((error, m) => error / errors(below)[m]);
const best = (result) => errors(result).indexOf(Math.min(...errors(result)));

/** For each lesson: the right answer, and its claim about the runs before and after the control is moved. */
const CLAIMS = {
  lag: [
    "It shrinks, but stays",
    (before, after) => ratios(before, after)[0] > 2 && errors(after)[0] > 0.01 && best(after) === 1,
  ],
  order: [
    "8 times",
    (before, after) => ratios(before, after).every((gain, m) => Math.abs(gain / 2 ** (m + 1) - 1) < 0.05),
  ],
  horizon: [
    "I = 4",
    (before, after) =>
      Math.max(...errors(before)) < 1.1 * Math.min(...errors(before)) &&
      errors(after)[2] < errors(after)[1] / 10 &&
      errors(after)[1] < errors(after)[0] / 10,
  ],
  noise: [
    "I = 1",
    (before, after) =>
      errors(before).every((e, m, all) => m === 0 || e < all[m - 1]) &&
      errors(after).every((e, m, all) => m === 0 || e > all[m - 1]),
  ],
  kinks: [
    "Only orange, which extrapolates positions",
    (before, after) => ratios(after, before)[0] > 30 && ratios(after, before)[1] < 1.1,
  ],
  dual: [
    "The price, x and the violation together",
    (before, after) => {
      const violation = ({ methods }) =>
        Math.max(...methods[1].x.slice(250).map(([x, y]) => Math.abs(x + 2 * y - 0.5)));
      return ratios(before, after)[1] > 100 && violation(before) > 100 * violation(after);
    },
  ],
  tightness: [
    "Within a factor of 2",
    (before, after) =>
      after.methods.every(({ bound, asymptotic }) => asymptotic < bound && bound < 2 * asymptotic) &&
      Math.round(before.methods[2].bound / errors(before)[2]) === 10 &&
      errors(before)[2] < errors(after)[2],
  ],
  hessian: [
    "The method is thrown far off",
    (before, after) => best(before) === 1 && errors(after)[1] > 10 * errors(after)[0],
  ],
};

test("each lesson's claim holds for its scenario", async (t) => {
  const page = await open(t);
  await press(page, "Learn");
  assert.deepEqual(
    await page.locator("#lesson-picker option").evaluateAll((all) => all.map(({ value }) => value)),
    Object.keys(CLAIMS),
  );
  for (const [name, [answer, holds]] of Object.entries(CLAIMS)) {
    await page.locator("#lesson-picker").selectOption(name);
    await settle(page);
    assert.ok(await page.locator("#answer").isHidden(), "the answer waits for the control");
    const before = await scenarioOf(page);
    await page.getByLabel(answer, { exact: true }).check();
    await press(page, "Do it for me");
    const after = await scenarioOf(page);
    assert.ok(holds(run(before), run(after)), name);
    await says(page, "#verdict", /You were right/);
    await says(page, "#reading", /\d/);
    assert.doesNotMatch(await page.locator("#reading").innerText(), /–/);
    if (name !== "noise") continue;
    await press(page, "Add the adaptive predictor");
    assert.equal(best(run(await scenarioOf(page))), 4);
    await says(page, "#aside", /is ours/);
  }
});

test("stepping inside a sample shows every phase, forwards and backwards", async (t) => {
  const page = await open(t);
  await seek(page, 40);
  await press(page, "Step inside");
  const seen = [];
  const look = async () => [await page.locator("#sentence").innerText(), await picture(page, "#scene")];
  for (let stage = 0; stage < 16; stage++) {
    seen.push(await look());
    if (stage === 15) {
      const x = run(preset("orbit")).methods[2].x[41].map((value) => Number(value.toPrecision(4)));
      assert.ok((await page.locator("#narration .formula").getAttribute("data-tex")).includes(`(${x[0]},\\ ${x[1]})`));
    }
    await press(page, "Next →");
  }
  const expected = [
    /last 3 costs/,
    /predicted cost, dashed/,
    ...Array(12).fill(/of 12 on the predicted/),
    /true cost arrives/,
    /1 of 1 on the true/,
  ];
  for (const [i, words] of expected.entries()) assert.match(seen[i][0], words);
  await says(page, "#position", /^k = 41$/);
  for (const earlier of seen.toReversed().slice(0, 4)) {
    await press(page, "← Back");
    assert.deepEqual(await look(), earlier);
  }
});

test("the starting point and the set can be dragged, or moved by keys", async (t) => {
  const page = await open(t, "?preset=boundary");
  for (const handle of ["start", "place", "size"]) {
    const { x, y } = await page.locator(`[data-handle=${handle}]`).boundingBox();
    await page.mouse.move(x + 18, y + 18);
    await page.mouse.down();
    await page.mouse.move(x + 48, y - 12, { steps: 3 });
    await page.mouse.up();
    await settle(page);
  }
  const [{ x0, problem }, original] = [await scenarioOf(page), preset("boundary")];
  assert.ok(x0[0] > original.x0[0] && x0[1] > original.x0[1]);
  assert.ok(problem.regularizer.center.every((value) => value > 0.1) && problem.regularizer.radius < 1.2);
  await page.locator("[data-handle=start]").press("ArrowLeft");
  assert.ok((await scenarioOf(page)).x0[0] < x0[0]);
});

for (const input of ["mouse", "touch"]) {
  test(`leading the target by ${input} records a scenario that can be replayed`, async (t) => {
    const page = await open(t, "", input === "touch" ? PHONE : {});
    await press(page, "Lead the target");
    const box = await page.locator("#scene canvas").boundingBox();
    const screen = await page.context().newCDPSession(page);
    const touch = (type, touchPoints) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    for (let i = 0; i < 12; i++) {
      const [x, y] = [box.x + 40 + 20 * i, box.y + 100];
      await (input === "mouse" ? page.mouse.move(x, y) : touch(i ? "touchMove" : "touchStart", [{ x, y }]));
      await page.waitForFunction(
        (least) => ((max) => max > least && max !== 400)(Number(document.querySelector("#scrub").max)),
        i,
      );
    }
    if (input === "touch") await touch("touchEnd", []);
    await press(page, "Stop and replay");
    const recording = await scenarioOf(page);
    const { optimum, methods } = run(recording);
    assert.ok(
      recording.steps >= 12 &&
        optimum.at(-1)[0] > optimum[0][0] + 0.5 &&
        Math.abs(optimum.at(-1)[1] - optimum[0][1]) < 1e-3,
    );
    assert.deepEqual(
      await standings(page),
      methods.map(({ asymptotic }) => asymptotic),
    );
    await page.locator("#main-sliders [data-key=nc] [type=range]").press("End");
    assert.deepEqual((await scenarioOf(page)).problem, recording.problem);
  });
}
