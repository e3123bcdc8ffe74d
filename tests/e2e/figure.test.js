/** `<foretrack-figure>` on other people's pages. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { preset } from "foretrack";
import {
  assertAccessible,
  errorsOf,
  figuresDone,
  legendOf,
  link,
  PHONE,
  press,
  root,
  scenarioOf,
  serveFigures,
  settle,
  standings,
  usePages,
} from "./support.js";

const open = usePages();

/** A page of its own that has the script, this markup and these files. */
async function host(t, markup, count, { files, charset, ...options } = {}) {
  const page = await open(t, await serveFigures(t, markup, { files, charset }), { ready: false, ...options });
  await figuresDone(page, count);
  return [page, page.locator("foretrack-figure")];
}

test("the course page works from a file, answers its sliders, and leads to the laboratory", async (t) => {
  const page = await open(t, pathToFileURL(join(root, "examples/course.html")).href, { ready: false, ...PHONE });
  await figuresDone(page, 3);
  await assertAccessible(page, "the course page");
  const figures = page.locator("foretrack-figure");
  assert.deepEqual(await legendOf(figures.first()), errorsOf(preset("orbit"), "ready"));
  const scenario = JSON.parse(await figures.nth(1).getAttribute("scenario"));
  await figures.nth(1).getByLabel("Parameter w").press("End");
  await figuresDone(page, 3);
  scenario.problem.parameters.w = 3;
  assert.deepEqual(await legendOf(figures.nth(1)), errorsOf(scenario));
  const address = new URL(await figures.nth(1).getByRole("link").getAttribute("href"));
  assert.equal(address.pathname, pathToFileURL(join(root, "dist/index.html")).pathname);
  assert.deepEqual(await standings(await open(t, address.hash)), errorsOf(scenario));
});

test("a page that is not in UTF-8 shows the figure's own words unharmed", async (t) => {
  const [page] = await host(t, '<foretrack-figure panels="x"></foretrack-figure>', 1, { charset: "windows-1252" });
  assert.match(await page.getByRole("alert").innerText(), /“x” must be one of/);
});

test("the released markup works, and its ten figures share one module", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const { instantiate } = WebAssembly;
      window.modules = 0;
      WebAssembly.instantiate = (...args) => ++window.modules && instantiate(...args);
    });
  const markup = readFileSync(join(root, "tests/released/v1-figures.html"), "utf8");
  const files = { "scenario.json": JSON.stringify(preset("curve")) };
  // A second copy of the script changes nothing.
  const [page, figures] = await host(t, `${markup}<script type="module" src="figure.js"></script>`, 10, {
    files,
    prepare,
  });
  assert.equal(await page.locator("[data-state=still]").count(), 10);
  assert.equal(await page.evaluate(() => window.modules), 1);
  assert.deepEqual(await legendOf(figures.nth(2)), errorsOf(preset("orbit")));
  assert.deepEqual(await legendOf(figures.nth(3)), errorsOf({ ...preset("orbit"), ts: 0.25, steps: 100 }, "ready"));
  assert.deepEqual(await legendOf(figures.nth(8)), errorsOf(preset("curve")));
  assert.equal(await figures.nth(3).getByRole("link").count(), 0);
  assert.match(await figures.nth(4).getByRole("link").getAttribute("href"), /^lab\/#v1\./);
  const colours = (canvases) =>
    canvases.map(
      (c) => new Set(new Uint32Array(c.getContext("2d").getImageData(0, 0, c.width, c.height).data.buffer)).size,
    );
  assert.ok((await page.locator("canvas").evaluateAll(colours)).every((count) => count > 50));
});

test("a figure neither takes nor leaks styles", async (t) => {
  const markup =
    '<foretrack-figure controls="ts,measure" style="width: 700px"></foretrack-figure><table><td><button>Own</button></table>';
  const loud = `<style>html { font-size: 40px } body { direction: rtl; --ink: red; --paper: red }
    * { color: red; font: italic 30px / 3 serif; letter-spacing: 4px; text-transform: uppercase; text-align: right; white-space: pre }
    canvas, input, button, table, a, div { display: none !important }</style>`;
  const [[page, plain], [, styled]] = [await host(t, markup, 1), await host(t, loud + markup, 1)];
  const looks = (figure) =>
    figure.evaluate(({ shadowRoot }) =>
      [...shadowRoot.querySelectorAll(".frame, .frame *")].map((part) => {
        const style = getComputedStyle(part);
        // By name, since a browser lists custom properties in any order.
        return Object.fromEntries([...style].map((name) => [name, style.getPropertyValue(name)]));
      }),
    );
  assert.deepEqual(await looks(styled), await looks(plain));
  const sheets = () => [document.styleSheets.length, document.adoptedStyleSheets.length, document.fonts.size];
  assert.deepEqual(await page.evaluate(sheets), [0, 0, 0]);
});

test("a figure that says it is still has drawn its plots, even before the first frame", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      // Sizes are reported once a frame. Here that frame never comes.
      ResizeObserver.prototype.observe = () => {};
    });
  const [page] = await host(t, '<foretrack-figure style="width: 700px"></foretrack-figure>', 1, { prepare });
  const widths = await page.locator("canvas").evaluateAll((canvases) => canvases.map(({ width }) => width));
  assert.deepEqual(widths, [698, 698]);
});

test("a bad attribute is named in its figure, and mending it mends the figure", async (t) => {
  const cases = [
    ['preset="orbti"', /preset: .*orbit/],
    ['panels="scene,plot"', /panels: “plot” must be one of/],
    ['controls="speed"', /controls: this scenario has no “speed”/],
    ['controls="order@0"', /controls: method 0 has no “order”/],
    ['controls="ts=0:1"', /controls: the ends of “ts” must be above 0/],
    ["scenario='{\"ts\": }'", /scenario: is not valid JSON/],
    ["preset=orbit scenario='{\"ts\": -1}'", /ts: must be above 0/],
    ['at="-3"', /at: must be a whole number/],
    ['measure="<b>late</b>"', /measure: “<b>late<\/b>”/],
    ['sweep="radius"', /sweep: .*this scenario has no “radius”/],
    ['focus="4"', /focus: must be from 0 to 3/],
    ['speed="1e308"', /speed: must be a number, from 0 to 100/],
    ['theme="blue"', /theme: “blue”/],
    ['controls="ts@1"', /controls: method 1 has no “ts”/],
  ];
  const markup = cases.map(([attributes]) => `<foretrack-figure ${attributes}></foretrack-figure>`).join("");
  const [page, figures] = await host(t, markup, cases.length);
  for (const [i, [, message]] of cases.entries())
    assert.match(await figures.nth(i).getByRole("alert").innerText(), message);
  await figures.first().evaluate((figure) => figure.setAttribute("preset", "curve"));
  await figuresDone(page, cases.length);
  assert.deepEqual(await legendOf(figures.first()), errorsOf(preset("curve")));
  await figures.first().evaluate((figure) => document.body.prepend(figure));
  await figuresDone(page, cases.length);
  assert.deepEqual(await legendOf(figures.first()), errorsOf(preset("curve")));
});

test("a figure has a width in a centred layout, and a short slider moves by keyboard", async (t) => {
  const markup =
    '<div style="display: grid; place-items: center"><foretrack-figure controls="ts=0.5:0.6"></foretrack-figure></div>';
  const [page, figure] = await host(t, markup, 1, PHONE);
  assert.ok(
    (await figure.boundingBox()).width > 350 && (await page.evaluate(() => document.body.scrollWidth <= innerWidth)),
  );
  for (let i = 0; i < 6; i++) await figure.getByRole("slider").press("ArrowRight");
  assert.equal(await figure.locator(".value").innerText(), "0.503 s");
});

test("Share writes a figure with the numbers on screen, in which a user's text stays text", async (t) => {
  const scenario = { ...preset("orbit"), ts: 0.3, title: "It's <b>&amp;" };
  scenario.methods[0].label = `'></foretrack-figure><img src=x>`;
  const lab = await open(t, link({ scenario, view: "watch", measure: "ready" }));
  const [numbers, saved] = [await standings(lab), await scenarioOf(lab)];
  await press(lab, "Share");
  const [page, figure] = await host(t, await lab.locator("#snippet").inputValue(), 1);
  assert.deepEqual([await legendOf(figure), await figure.getByRole("slider").count()], [numbers, 4]);
  assert.equal(await page.locator("img[src=x]").count(), 0);
  await figure.evaluate((element, address) => element.setAttribute("lab", address), lab.url());
  await figuresDone(page, 1);
  await figure.getByRole("link").click();
  await settle(page);
  assert.deepEqual(await scenarioOf(page), saved);
});
