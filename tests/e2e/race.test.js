import assert from "node:assert/strict";
import { test } from "node:test";
import { preset } from "foretrack";
import {
  box,
  errorsOf,
  exported,
  link,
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

test("the race on orbit is fair, and its verdict follows the numbers", async (t) => {
  const page = await open(t, ORBIT);
  await seek(page, 60);
  await says(
    page,
    "#race",
    /^When ready, “Extrapolation I = 3” is 13 times closer than its strongest rival in this race, “Correction only, 13 steps”.*13 steps a sample.*after 0.038\ss, not after 0.5\ss.*At the sample.*the second, which is 7.3 times closer/,
  );
  const late = await picture(page, "#scene");
  await press(page, "at the sample");
  assert.deepEqual(await standings(page), errorsOf(preset("orbit")));
  assert.notEqual(await picture(page, "#scene"), late);
  await type(page, "np", 20);
  await says(page, "#race", /21 steps a sample/);
  await press(page, "Problem");
  await type(page, "noise", 1);
  await says(page, "#race", /^At the sample, .* loses to .*When ready, the first loses to the second/);
  assert.doesNotMatch(await page.locator("#scene .caption").innerText(), /figure of eight/);

  const wild = preset("orbit");
  for (const method of wild.methods) method.solver.step = 5;
  await says(await open(t, link({ scenario: wild })), "#race", /^Every method diverges/);
});

test("any method is raced at equal work in one click", async (t) => {
  const page = await open(t, "?preset=lasso");
  await says(page, "#race", /^At the sample, .* its strongest rival in this race/);
  await press(page, "Methods", "Race it at equal work");
  const { predictor, nc } = (await scenarioOf(page)).methods.at(-1);
  assert.deepEqual([predictor.kind, nc], ["none", 25]);
  await says(page, "#race", /take 25 steps a sample/);
});

test("a method that does not fit in Ts overruns, and the timeline follows playback", async (t) => {
  const page = await open(t, ORBIT);
  const still = await picture(page, "#timeline");
  await press(page, "Play");
  await page.waitForFunction((before) => document.querySelector("#timeline canvas").toDataURL() !== before, still);
  await press(page, "Pause", "Problem");
  await type(page, "stepTime", 0.05);
  assert.deepEqual((await standings(page)).slice(1), Array(3).fill("overruns"));
  await says(
    page,
    "#race",
    /overruns Ts, and its strongest rival in this race, “Correction only”, wins.*neither the first nor the second fits in Ts/,
  );
  assert.match(String(await exported(page, "Timeline as SVG")), /overruns/);
  await page.locator("#race summary").click();
  await press(page, "Let it follow them");
  assert.deepEqual(await standings(page), errorsOf(preset("orbit"), "ready"));
});

test("the processor's speed is stated, and can be kept", async (t) => {
  const page = await open(t, ORBIT);
  const [correction] = await standings(page);
  await page.locator("#race summary").click();
  await says(page, "#processor", /0.038\ss, since/);
  await press(page, "Keep this speed");
  await type(page, "np", 0);
  assert.equal((await standings(page))[0], correction);
  await box(page, "np").press("ArrowUp");
  await says(page, "#race", /2 steps a sample/);
});

test("the page opens simple, and remembers the panel that was opened", async (t) => {
  const page = await open(t);
  const sliders = () => page.locator(".slider:visible").evaluateAll((all) => all.map(({ dataset }) => dataset.key));
  assert.deepEqual(await sliders(), ["ts", "order", "np", "nc", "noise"]);
  await press(page, "Methods");
  await page.locator("#method-editor [data-key=np] .number").fill("4");
  await page.keyboard.press("Enter");
  await settle(page);
  assert.deepEqual(
    [await box(page, "np").inputValue(), await box(page, "np").getAttribute("placeholder")],
    ["", "4 to 7"],
  );
  await page.reload();
  await page.locator("#method-editor").waitFor();
  await press(page, "Close the panel", "Learn why it matters →");
  await page.locator("#article").waitFor();
});

test("number boxes read a decimal comma, and show a small number whole", async (t) => {
  const page = await open(t, ORBIT);
  await type(page, "ts", "0,25");
  await press(page, "Problem");
  await type(page, "steps", "1,200");
  await type(page, "noise", "1,66e-6");
  const { ts, steps, problem } = await scenarioOf(page);
  assert.deepEqual([ts, steps, problem.signal.noise.std], [0.25, 1200, 1.66e-6]);
  assert.deepEqual(
    await box(page, "noise").evaluate((input) => [input.value, input.scrollWidth <= input.clientWidth]),
    ["1.66e-6", true],
  );
  await type(page, "ts", "1,2,3");
  await says(page, "#main-sliders .error-message", /must be a number/);
  await press(page, "Methods");
  await type(page, "step", -1);
  await says(page, "#method-editor .error-message", /^Step size( of Extrapolation I = 3)?: /);
});

/** For `prepare`: timers of some seconds wait until `window.release()`, so that no ghost fades before it is looked for. */
const holdTimers = (page) =>
  page.addInitScript(`{
    const [set, clear, held] = [setTimeout, clearTimeout, new Map()];
    window.setTimeout = (action, delay) => {
      const id = set(delay > 2000 ? () => {} : action, delay);
      if (delay > 2000) held.set(id, action);
      return id;
    };
    window.clearTimeout = (id) => held.delete(id) || clear(id);
    window.release = () => held.forEach((action) => action());
  }`);

test("ghosts fade, and never outlive their problem", async (t) => {
  const page = await open(t, ORBIT, { prepare: holdTimers });
  /** A function that counts the pixels in which the error plot differs from that of a page without a past. */
  const ghostPolicy = async () => {
    const fresh = await open(t, link({ scenario: await scenarioOf(page), measure: "ready" }));
    await press(fresh, "Problem");
    return page.evaluateHandle(
      async (source) => {
        const [canvas, image] = [
          document.querySelector("#errors canvas"),
          await createImageBitmap(await (await fetch(source)).blob()),
        ];
        const pixels = (picture) => {
          const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
          context.drawImage(picture, 0, 0);
          return context.getImageData(0, 0, image.width, image.height).data;
        };
        const clean = pixels(image);
        return () => pixels(canvas).filter((value, i) => Math.abs(value - clean[i]) > 20).length;
      },
      await picture(fresh, "#errors"),
    );
  };
  await press(page, "Problem");
  await type(page, "np", 3);
  const ghosts = await ghostPolicy();
  assert.ok((await ghosts.evaluate((count) => count())) > 2000);
  await page.evaluate("release()");
  await page.waitForFunction((count) => count() < 200, ghosts);
  await type(page, "np", 9);
  await type(page, "ridge", 1);
  assert.ok((await (await ghostPolicy()).evaluate((count) => count())) < 200);
});
