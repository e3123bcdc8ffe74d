import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { preset } from "foretrack";
import {
  box,
  errorsOf,
  exported,
  link,
  ORBIT,
  openFiles,
  picture,
  press,
  root,
  says,
  scenarioOf,
  seek,
  settle,
  standings,
  studyDone,
  type,
  usePages,
  withhold,
} from "./support.js";

const open = usePages({ painter: false });

const indices = (length) => [...Array(length).keys()];
const TABLE = [
  "a,b,c,d",
  ...indices(6000).map((k) =>
    [1, 2, 3, 4].map((j) => (Math.sin(0.01 * k * j) + 0.01 * Math.sin(k * k)).toFixed(6)).join(),
  ),
].join("\n");

async function openTable(page, use = "Track it by least squares") {
  await openFiles(page, { "log.csv": TABLE });
  await press(page, use, "at the sample");
}

async function fillIn(page, key, value) {
  await box(page, key).fill(String(value));
  await box(page, key).press("Enter");
}

test("a slider sends no table to the worker or to the history", async (t) => {
  const page = await open(t, ORBIT);
  await openTable(page);
  await page.waitForURL(/#local$/);
  const before = await standings(page);
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    window.sent = 0;
    Worker.prototype.postMessage = function (message) {
      window.sent += JSON.stringify(message).length;
      post.call(this, message);
    };
  });
  await type(page, "np", 3);
  await page.waitForFunction(() => history.state.includes('"np":3'));
  const [sent, state] = await page.evaluate(() => [window.sent, history.state.length]);
  assert.ok(sent > 100 && sent < 20_000 && state < 2000, `${sent} and ${state} characters`);
  const scenario = await scenarioOf(page);
  assert.equal(scenario.problem.signal.rows.length, 6000);
  assert.deepEqual(await standings(page), errorsOf(scenario));
  assert.equal(
    String(await exported(page, "Results as CSV"))
      .trim()
      .split("\n").length,
    6001,
  );

  await page.goBack();
  await page.waitForSelector(`#standings .asymptotic[data-value="${before[2]}"]`);
  await press(page, "Explore");
  await studyDone(page);
  assert.doesNotMatch(await page.locator("#conclusion").innerText(), /could not be made/);
});

test("the single file reads a table offline, and keeps it through a reload", async (t) => {
  const page = await open(t, pathToFileURL(join(root, "dist/foretrack.html")).href, { offline: true });
  await openTable(page, "Learn a graph from it");
  await page.waitForURL(/#local$/);
  const numbers = await standings(page);
  await page.reload();
  await settle(page);
  assert.deepEqual(await standings(page), numbers);
});

test("a history entry of the first release, with its table written out, still opens", async (t) => {
  const scenario = preset("orbit");
  scenario.problem.signal = { kind: "samples", rows: indices(3000).map((k) => [Math.sin(k * k), Math.cos(k)]) };
  const page = await open(t, ORBIT);
  await page.evaluate(
    (state) => history.replaceState(state, "", "#local"),
    JSON.stringify({ scenario, view: "watch" }),
  );
  await page.reload();
  await settle(page);
  assert.deepEqual(await standings(page), errorsOf(scenario));
});

test("a large matrix that fits a link is in it, and can be edited or kept", async (t) => {
  const n = indices(210);
  const signal = { kind: "sinusoid", amplitude: n.map(() => 1), omega: n.map(() => 0.1), phase: n };
  const problem = { kind: "least-squares", D: n.map((i) => n.map((j) => 2 * Number(i === j))), signal };
  const scenario = { ...preset("lasso"), steps: 20, problem };
  const page = await open(t, link({ scenario }));
  await press(page, "Share");
  const elsewhere = await open(t, await page.locator("#link").inputValue());
  assert.deepEqual(await scenarioOf(elsewhere), scenario);

  await press(page, "Close", "Problem", "Edit D, A, B, c");
  assert.match(await page.locator("#matrix-D").inputValue(), /210 × 210/);
  await page.locator("#matrix-A").fill(n.map(() => 1).join(" "));
  await page.locator("#matrix-c").fill("1");
  await press(page, "Apply");
  const edited = (await scenarioOf(page)).problem;
  assert.deepEqual([edited.D, edited.constraint.c], [problem.D, [1]]);
});

test("the last picture stays up during a set-up, and a newer change cancels it", async (t) => {
  const page = await open(t, `${ORBIT}&measure=sample`, {
    prepare: withhold("name === 'open' && args[1]?.value === 7"),
  });
  // From its second frame on, a plot is put together from bitmaps, whose edges round differently.
  for (const k of [39, 40]) await seek(page, k);
  const before = [await standings(page), await picture(page, "#errors")];
  await fillIn(page, "np", 7);
  await says(page, "#position", /setting up/);
  assert.deepEqual([await standings(page), await picture(page, "#errors")], before);
  await page.getByRole("button", { name: "Step on" }).click();
  await says(page, "#position", /k = 41/);

  await type(page, "np", 5);
  const scenario = await scenarioOf(page);
  assert.deepEqual([scenario.methods[2].np, await standings(page)], [5, errorsOf(scenario)]);
  await fillIn(page, "np", 7);
  await page.locator("#preset").selectOption("robots");
  await settle(page);
  assert.deepEqual(await standings(page), errorsOf(preset("robots")));
});

test("a run that was cancelled for a refused change is taken up again", async (t) => {
  const scenario = { ...preset("lasso"), steps: 20_000 };
  const prepare = withhold("name === 'advance' && !window.withheld");
  const page = await open(t, link({ scenario }), { prepare, ready: false });
  await says(page, "#position", /% computed/);
  await type(page, "order", 9);
  assert.deepEqual(await standings(page), errorsOf(scenario));
  await says(page, "#main-sliders .error-message", /from 1 to 8/);
});

test("a change keeps the playhead while the run catches up with it", async (t) => {
  const page = await open(t, link({ scenario: { ...preset("lasso"), steps: 20_000 }, k: 15_000 }));
  await type(page, "np", 9);
  await says(page, "#position", /^k = 15,000$/);
});

/** For `prepare`: while `window.holding` is set, scenarios wait on their way to the worker, until `window.release()`. */
const hold = (page) =>
  page.addInitScript(`{
    const [post, held] = [Worker.prototype.postMessage, []];
    Worker.prototype.postMessage = function (message) {
      if (window.holding && ["open", "planStudy"].includes(message.name)) held.push(() => post.call(this, message));
      else post.call(this, message);
    };
    window.release = () => {
      window.holding = false;
      for (const send of held.splice(0)) send();
    };
  }`);

async function whileHeld(page, act) {
  await page.evaluate("window.holding = true");
  await act();
  await page.evaluate("release()");
  await settle(page);
}

test("a change that waits its turn goes to the method and the scenario that it was made for", async (t) => {
  const page = await open(t, "?preset=lasso", { prepare: hold });
  await press(page, "Methods");
  const rows = page.locator("#methods li");
  await rows.nth(3).locator(".pick").click();
  await whileHeld(page, async () => {
    await rows
      .nth(0)
      .getByRole("button", { name: /^Remove/ })
      .click();
    await page.locator("#predictor").selectOption("taylor");
    await rows
      .nth(2)
      .getByRole("button", { name: /^Remove/ })
      .dblclick();
    await rows.nth(1).locator(".pick").click();
  });
  const kinds = preset("lasso").methods.map(({ predictor }) => predictor.kind);
  const { methods } = await scenarioOf(page);
  assert.deepEqual(
    methods.map(({ predictor }) => predictor.kind),
    [kinds[1], "taylor", ...kinds.slice(4)],
  );

  await whileHeld(page, async () => {
    await page.locator("#preset").selectOption("robots");
    await fillIn(page, "nc", 4);
  });
  assert.deepEqual(await standings(page), errorsOf(preset("robots")));
});

test("stepping inside survives a worker that is ended under it, and can be called off", async (t) => {
  const prepare = withhold("name === 'closeup' && !window.withheld");
  const page = await open(t, link({ scenario: { ...preset("orbit"), steps: 100_000 }, k: 90_000 }), { prepare });
  for (const key of ["i", "Escape", "i"]) await page.keyboard.press(key);
  await settle(page);
  assert.equal(await page.locator("#narration").isVisible(), true);
});

test("an export is of the study that is on screen when it is saved", async (t) => {
  const page = await open(t, ORBIT, { prepare: hold });
  await press(page, "Explore");
  await studyDone(page);
  await whileHeld(page, async () => {
    await fillIn(page, "nc", 4);
    await page.getByRole("button", { name: "Export", exact: true }).click();
  });
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Sweep as SVG" }).click(),
  ]);
  assert.match(readFileSync(await download.path(), "utf8"), /<svg/);
});

const irish = process.env.IRISH_TEMPERATURES ?? join(root, "../shared/data/ireland-hourly-2017.csv");
const skip =
  !existsSync(irish) && "skipped: the Irish temperatures are not bundled; set IRISH_TEMPERATURES to their file";

test("the Irish year runs on the page, and answers a slider with the numbers of the API", { skip }, async (t) => {
  const page = await open(t, ORBIT);
  await openFiles(page, { "ireland.csv": readFileSync(irish) });
  await press(page, "Learn a graph from it");
  await type(page, "nc", 2);
  assert.deepEqual(await standings(page), errorsOf(await scenarioOf(page), "ready"));
});

test("the table reader is fetched for the first table, and again if that fails", async (t) => {
  let fetches = 0;
  const prepare = async (page) => {
    await page.exposeFunction("isFirstFetch", () => fetches++ === 0);
    await page.addInitScript(() => {
      const original = fetch;
      window.fetch = async (url) =>
        /foretrack_table_bg/.test(url) && (await window.isFirstFetch())
          ? new Response("<p>Sign in</p>")
          : original(url);
    });
  };
  const page = await open(t, ORBIT, { prepare });
  assert.equal(fetches, 0);
  await openFiles(page, { "log.csv": TABLE });
  await says(page, "dialog[open]", /could not be loaded/);
  await press(page, "Remove log.csv");
  await page.keyboard.press("Escape");
  await openTable(page);
  assert.equal((await scenarioOf(page)).problem.signal.rows.length, 6000);
  assert.equal(fetches, 2);
});

test("a worker paints the same pictures as the page does where it has none", async (t) => {
  const [there, here] = [await open(t, "?preset=lasso", { painter: true }), await open(t, "?preset=lasso")];
  await assert.rejects(picture(there, "#scene"), /transferred/);
  const panels = ["#scene", "#timeline", "#errors"];
  // The later frames show the still parts from their bitmaps.
  const play = async (page) => {
    for (const k of [40, 41, 42]) await seek(page, k);
  };
  await play(here);
  const wanted = await Promise.all(panels.map((panel) => picture(here, panel)));
  const differing = ([panels, wanted]) =>
    panels.filter((panel, i) => document.querySelector(`${panel} canvas`).toDataURL() !== wanted[i]);
  // The worker has fonts of its own, and draws everything again when they come.
  let left = panels;
  for (let tries = 0; tries < 100 && left.length > 0; tries++) {
    await play(there);
    left = await there.evaluate(differing, [panels, wanted]);
  }
  assert.deepEqual(left, []);
});
