import assert from "node:assert/strict";
import { once } from "node:events";
import { copyFileSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  assertAccessible,
  PHONE,
  picture,
  press,
  root,
  says,
  scratch,
  settle,
  standings,
  studyDone,
  usePages,
} from "./support.js";

const open = usePages();

/** Presses that lead to each view and dialog in turn. */
const TOUR = [
  [],
  ["Methods"],
  ["Bound"],
  ["Problem"],
  ["Edit D, A, B, c"],
  ["Close", "Step inside", "Predict"],
  ["Back to the run", "Share"],
  ["Close", "Export"],
  ["Close", "Open"],
  ["Close", "Keyboard shortcuts"],
  ["Close", "Explore"],
  ["Heat map"],
  ["Tuner"],
  ["Learn"],
  ["Start the lessons →"],
  ["Reproduce"],
];

for (const [name, options] of Object.entries({
  "a light laptop": {},
  "a dark phone": { ...PHONE, colorScheme: "dark" },
})) {
  test(`no view has a grave accessibility finding or overflows, on ${name}`, async (t) => {
    const page = await open(t, "", options);
    for (const preset of ["formula", "industries", "regression", "orbit"]) {
      await page.locator("#preset").selectOption(preset);
      await settle(page);
      await assertAccessible(page, preset);
    }
    for (const presses of TOUR) {
      await press(page, ...presses);
      await page.locator(".progress[data-state=running]").waitFor({ state: "detached" });
      await settle(page);
      await assertAccessible(page, presses.join());
    }
  });
}

test("on a phone the scene comes first and fills the width", async (t) => {
  const page = await open(t, "", PHONE);
  const [scene, transport] = [
    await page.locator("#scene canvas").boundingBox(),
    await page.locator("#transport").boundingBox(),
  ];
  assert.ok(scene.width > 360 && scene.height > 200 && transport.y + transport.height < 844);
  const before = await standings(page);
  await page.locator("#main-sliders [data-key=ts] [type=range]").tap();
  await settle(page);
  assert.notDeepEqual(await standings(page), before);
});

test("the keyboard drives the page", async (t) => {
  const page = await open(t, "", { painter: false });
  const key = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
    await settle(page);
  };
  await key("Shift+ArrowRight", "ArrowLeft");
  await says(page, "#position", /^k = 9$/);
  const usual = await picture(page, "#errors");
  await key("t");
  assert.equal(await page.locator("html").getAttribute("data-theme"), "dark");
  await key("t", "p");
  assert.notEqual(await picture(page, "#errors"), usual);
  assert.ok(Number.parseFloat(await page.evaluate(() => getComputedStyle(document.body).fontSize)) >= 19);
  await key("p", "i");
  await page.locator("#narration").waitFor();
  await key("Escape", "Space");
  await page.getByRole("button", { name: "Pause" }).waitFor();
  await key("3");
  await page.locator("#article h2").waitFor();
  await key("?");
  await says(page, "dialog", /Play or pause/);
});

test("every symbol explains itself on hover and on focus", async (t) => {
  const page = await open(t);
  for (const preset of await page
    .locator("#preset optgroup option")
    .evaluateAll((all) => all.map(({ value }) => value))) {
    await page.locator("#preset").selectOption(preset);
    await settle(page);
    for (const panel of ["Problem", "Bound"]) await press(page, panel);
    const silent = await page
      .locator("[data-term], .term, .slider .name")
      .evaluateAll((all) => all.filter(({ dataset }) => !(dataset.help?.length > 10)).length);
    assert.equal(silent, 0, preset);
  }
  await page.locator("#preset").selectOption("orbit");
  await press(page, "Problem");
  await page.locator("#formula [data-term=D]").hover();
  await says(page, "#tooltip", /matrix/);
  await page.locator("#formula").press("Tab");
  await page.keyboard.press("Tab");
  await says(page, "#tooltip", /variables/);
});

test("an embedded page shows the controls that the teacher picked", async (t) => {
  const page = await open(t);
  await press(page, "Share");
  for (const name of ["Sampling time", "Order", "Playback"]) await page.locator("dialog").getByLabel(name).uncheck();
  await page.locator("dialog").getByLabel("Noise").check();
  const embedded = await open(
    t,
    /src="(.*?)"/.exec(await page.locator("#embed").inputValue())[1].replaceAll("&amp;", "&"),
  );
  assert.deepEqual(
    await embedded.locator(".slider:visible").evaluateAll((all) => all.map(({ dataset }) => dataset.key)),
    ["np", "nc", "noise"],
  );
  assert.ok((await embedded.locator("#top").isHidden()) && (await embedded.locator("#transport").isHidden()));
});

test("a browser without WebAssembly or SIMD is told so", async (t) => {
  for (const [script, words] of [
    ["delete globalThis.WebAssembly", /needs WebAssembly, /],
    ["WebAssembly.validate = () => false", /needs WebAssembly SIMD/],
  ]) {
    const page = await open(t, "", { ready: false, prepare: (page) => page.addInitScript(script) });
    await says(page, "#unsupported:visible", words);
  }
});

test("the single file works alone and offline, sweeps included", async (t) => {
  const file = join(scratch(t).folder, "lecture.html");
  copyFileSync(join(root, "dist/foretrack.html"), file);
  const requests = [];
  const prepare = (page) =>
    page.on("request", (request) => /^(data|blob):/.test(request.url()) || requests.push(request.url()));
  const page = await open(t, pathToFileURL(file).href, { offline: true, prepare });
  await press(page, "Learn", "Explore");
  await studyDone(page);
  await says(page, "#conclusion", /slopes/);
  assert.deepEqual(requests, [pathToFileURL(file).href]);
});

test("the site works under a sub-path, with no special headers", async (t) => {
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const server = createServer(({ url }, response) => {
    if (!url.startsWith("/course/week-3/")) return response.writeHead(404).end();
    const name = url.slice("/course/week-3/".length) || "index.html";
    response
      .writeHead(200, { "content-type": types[extname(name)] ?? "application/octet-stream" })
      .end(readFileSync(join(root, "dist", name)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const page = await open(t, `http://127.0.0.1:${server.address().port}/course/week-3/`);
  await press(page, "Explore");
  await studyDone(page);
  await says(page, "#conclusion", /slopes/);
});
