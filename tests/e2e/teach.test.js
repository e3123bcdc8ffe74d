import assert from "node:assert/strict";
import { test } from "node:test";
import { preset, run } from "foretrack";
import { ORBIT, PHONE, picture, press, says, scenarioOf, seek, settle, standings, usePages } from "./support.js";

const open = usePages({ painter: false });

test("stepping inside a sample shows every phase, forwards and backwards", async (t) => {
  const page = await open(t, ORBIT);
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
  test(`steering the target by ${input} records a scenario that can be replayed`, async (t) => {
    const page = await open(t, ORBIT, input === "touch" ? PHONE : {});
    await press(page, "Steer the target");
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
      methods.map(({ deliveredAsymptotic }) => deliveredAsymptotic),
    );
    await page.locator("#main-sliders [data-key=nc] [type=range]").press("End");
    assert.deepEqual((await scenarioOf(page)).problem, recording.problem);
  });
}

test("the pointer's trip to the Stop button is no part of the recording", async (t) => {
  // Time passes only when the test says so. Otherwise a slow machine would sample one place often, which is a pause.
  const prepare = (page) =>
    page.addInitScript(() => {
      const request = requestAnimationFrame;
      window.frameTime = 1000;
      window.requestAnimationFrame = (callback) => request(() => callback(window.frameTime));
    });
  const page = await open(t, ORBIT, { prepare });
  await press(page, "Steer the target");
  const [scene, stop] = [
    await page.locator("#scene canvas").boundingBox(),
    await page.getByRole("button", { name: "Stop and replay" }).boundingBox(),
  ];
  const sampled = async (x, y) => {
    await page.mouse.move(x, y);
    const before = await page.locator("#scrub").getAttribute("max");
    await page.evaluate(async () => {
      for (const milliseconds of [0, 50, 51]) {
        window.frameTime += milliseconds;
        await new Promise(requestAnimationFrame);
      }
    });
    await page.waitForFunction((max) => document.querySelector("#scrub").max !== max, before);
  };
  const [x, y] = [scene.x + 300, scene.y + 200];
  for (let i = 10; i >= 0; i--) await sampled(x + 20 * i, y);
  const along = (share) => [x + share * (stop.x + 20 - x), y + share * (stop.y + 10 - y)];
  for (const share of [0.3, 0.6, 0.85]) await sampled(...along(share));
  await page.mouse.move(...along(1), { steps: 4 });
  await press(page, "Stop and replay");
  const { optimum } = run(await scenarioOf(page));
  assert.ok(optimum.length > 11 && optimum.every(([, up]) => Math.abs(up - optimum[0][1]) < 1e-3));
});
