/** What a newcomer meets first: the stage, the ways back, and views that agree. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { preset } from "foretrack";
import {
  box,
  errorsOf,
  exported,
  link,
  openFiles,
  PHONE,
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

const sceneShare = async (page) => {
  const { width, height } = await page.locator("#scene canvas").boundingBox();
  return (width * height) / (1366 * 768);
};

test("the scene has two fifths of a laptop's screen, and the verdict is one sentence", async (t) => {
  const page = await open(t);
  for (const name of ["wall", "constrained", "lasso", "rosenbrock"]) {
    await page.locator("#preset").selectOption(name);
    await settle(page);
    assert.ok((await sceneShare(page)) >= 0.4, name);
    assert.equal(await page.locator("#race p:visible").count(), 1);
  }
});

test("presenting leaves the scene, the error plot and the sliders, and Esc leaves it", async (t) => {
  const page = await open(t);
  await press(page, "Bound", "Presentation mode");
  assert.ok((await sceneShare(page)) >= 0.35);
  for (const hidden of ["#race", "#scene .caption", "#timeline", "#drawer"])
    assert.ok(await page.locator(hidden).isHidden(), hidden);
  for (const shown of ["#errors canvas", "#main-sliders"]) assert.ok(await page.locator(shown).isVisible(), shown);
  await page.keyboard.press("Escape");
  await page.locator("#drawer").waitFor();
});

test("a phone's first screen has a slider", async (t) => {
  const page = await open(t, "", { ...PHONE, viewport: { width: 390, height: 700 } });
  const { y, height } = await page.locator("#main-sliders [type=range]").first().boundingBox();
  assert.ok(y + height <= 700, String(y));
});

test("Ctrl+Z undoes a change, a reset returns to the link, and a reset can be undone", async (t) => {
  const page = await open(t, link({ scenario: { ...preset("wall"), ts: 0.8 }, measure: "ready" }));
  const values = () => Promise.all(["ts", "noise"].map((key) => box(page, key).inputValue()));
  const key = async (keys) => {
    await page.keyboard.press(keys);
    await settle(page);
    return values();
  };
  assert.deepEqual(await key("Control+z"), ["0.8", "0"]);
  await type(page, "ts", 0.5);
  await type(page, "noise", 0.1);
  assert.deepEqual(await key("Control+z"), ["0.5", "0"]);
  assert.deepEqual(await key("Control+Shift+z"), ["0.5", "0.1"]);
  await press(page, "Reset");
  assert.deepEqual(await values(), ["0.8", "0"]);
  assert.deepEqual(await key("Control+z"), ["0.5", "0.1"]);
  assert.deepEqual(await standings(page), errorsOf(await scenarioOf(page), "ready"));
  await recorded(page, ({ scenario }) => scenario.ts === 0.5 && scenario.problem.signal.noise);
  await page.reload();
  await settle(page);
  await press(page, "Reset");
  assert.deepEqual(await values(), ["0.8", "0"]);
  // A file with the same title is a new start.
  await openFiles(page, { "wall.json": JSON.stringify({ ...preset("wall"), ts: 0.77 }) });
  await type(page, "ts", 0.3);
  await press(page, "Reset");
  assert.deepEqual(await values(), ["0.77", "0"]);
});

test("the sweep that Explore opens on has Watch's numbers at the scenario's own Ts, under two sentences", async (t) => {
  const page = await open(t);
  await press(page, "Explore");
  await studyDone(page);
  const rows = String(await exported(page, "Sweep as CSV"))
    .split("\n")
    .filter((row) => /^1(\.0)?,/.test(row));
  assert.deepEqual(
    rows.map((row) => Number(row.split(",")[3])),
    errorsOf(preset("wall"), "ready"),
  );
  assert.equal((await page.locator("#conclusion > p").first().innerText()).split(/\.(?: |$)/).length, 3);
});

test("a round bowl is said to be solved in one step, and one click makes it a race", async (t) => {
  const page = await open(t, "?preset=formula");
  await page.locator(".editor textarea").fill("(x-cos(t))^2 + (y-sin(t))^2");
  await page.locator(".editor textarea").press("Enter");
  await says(page, "#race > p", "One step solves a round bowl");
  await press(page, "Race with shorter steps");
  await says(page, "#race > p", "times closer");
  const errors = await standings(page);
  assert.ok(Math.min(...errors) > 1e-9 && Math.max(...errors) > 3 * Math.min(...errors), String(errors));
});

test("a handle that is dragged far away stays within reach", async (t) => {
  const page = await open(t, "?preset=boundary");
  const scene = await page.locator("#scene canvas").boundingBox();
  for (const handle of ["size", "place", "start"]) {
    await page.locator(`[data-handle=${handle}]`).hover({ force: true });
    await page.mouse.down();
    await page.mouse.move(handle === "place" ? 2 : 1360, handle === "start" ? 2 : 760, { steps: 3 });
    await page.mouse.up();
    await settle(page);
    for (const grip of await page.locator(".grip:visible").all()) {
      const { x, y, width, height } = await grip.boundingBox();
      const [across, down] = [x + width / 2 - scene.x, y + height / 2 - scene.y];
      assert.ok(across > 0 && across < scene.width && down > 0 && down < scene.height, handle);
    }
  }
});

test("an hourly table's times are in hours and minutes", async (t) => {
  const page = await open(t);
  const rows = Array.from(
    { length: 48 },
    (_, k) => `${new Date(k * 3.6e6).toISOString()},${Math.sin(k / 5)},${Math.cos(k / 7)}`,
  );
  await openFiles(page, { "hours.csv": ["time,a,b", ...rows].join("\n") });
  await press(page, "Track it by least squares");
  assert.match(String(await exported(page, "Timeline as SVG")), /next sample, 1 h later/);
  assert.match(await page.locator("#processor").textContent(), /A step takes [\d.]+\s(min|h)/);
});

test("no tooltip covers a lesson's text", async (t) => {
  const page = await open(t);
  await press(page, "Learn", "Start the lessons →", "Next lesson →");
  await page.locator("#lesson [type=radio]").first().check();
  await press(page, "Lock my guess");
  await page.locator("#lesson .slider .name").hover();
  const [tooltip, card] = await Promise.all(["#tooltip", "#lesson"].map((id) => page.locator(id).boundingBox()));
  assert.ok(tooltip.x >= card.x + card.width);
});
