/** Figures and the embedded page in a reveal.js deck. */
import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { figuresDone, press, root, scratch, serveFolder, usePages } from "./support.js";

const open = usePages();

const atSlide = (page, index) => page.waitForFunction((wanted) => Reveal.getIndices().h === wanted, index);

/** Whether each slider, plot and legend lies within the figure, and that within the window. */
function fits(figure) {
  return figure.evaluate((element) => {
    const { top, bottom } = element.getBoundingClientRect();
    const parts = [...element.shadowRoot.querySelectorAll("input[type=range], canvas, .legend")];
    return (
      top >= 0 && bottom <= innerHeight && parts.every((part) => part.getBoundingClientRect().bottom <= bottom + 1)
    );
  });
}

/** A deck of two slides, whose first has this markup. */
async function deck(t, markup, options) {
  const { folder, write } = scratch(t);
  copyFileSync(join(root, "dist/figure.js"), join(folder, "figure.js"));
  copyFileSync(join(root, "dist/foretrack.html"), join(folder, "foretrack.html"));
  for (const name of ["reveal.js", "reveal.css"])
    copyFileSync(join(root, "node_modules/reveal.js/dist", name), join(folder, name));
  write(
    "deck.html",
    `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="reveal.css">
    <div class="reveal"><div class="slides"><section><h2>A title</h2>${markup}</section><section>Next</section></div></div>
    <script src="reveal.js"></script><script>Reveal.initialize({ transition: "none" })</script>`,
  );
  return open(t, `${await serveFolder(t, folder)}deck.html`, { ready: false, ...options });
}

test("the example deck fits its slides, shares the keys, follows its theme and can hide the standings", async (t) => {
  const page = await open(t, `${await serveFolder(t, root)}examples/slides.html`, { ready: false });
  await figuresDone(page, 3);
  const [first, second] = [0, 1].map((i) => page.locator("foretrack-figure").nth(i));
  assert.ok(await fits(first));
  assert.equal(await first.locator("[data-value]").count(), 0);
  assert.equal(await first.locator(".frame").getAttribute("data-theme"), "dark");

  const slider = first.getByRole("slider").first();
  const before = await slider.inputValue();
  await slider.press("ArrowRight");
  const moved = await slider.inputValue();
  assert.notEqual(moved, before);
  assert.equal(await page.evaluate(() => Reveal.getIndices().h), 0);
  await page.keyboard.press("PageDown");
  await atSlide(page, 1);
  await page.waitForFunction(() => document.getAnimations().length === 0);
  assert.equal(await first.locator("[type=range]").first().inputValue(), moved);
  assert.ok(await fits(second));
  assert.equal(await second.locator("[data-value]").count(), 4);
  await page.keyboard.press("ArrowLeft");
  await atSlide(page, 0);

  await page.addStyleTag({ content: ".reveal { color: black } .reveal-viewport { background: white !important }" });
  await first.locator(".frame[data-theme=light]").waitFor();
});

test("the markup that Share writes fits a slide", async (t) => {
  const lab = await open(t);
  await press(lab, "Share");
  const markup = (await lab.locator("#snippet").inputValue()).replace(/src="[^"]*"/, 'src="figure.js"');
  const page = await deck(t, markup, { viewport: { width: 1000, height: 730 } });
  await figuresDone(page, 1);
  assert.ok(await fits(page.locator("foretrack-figure")));
});

test("PageDown turns the slide from a frame of the same origin, and of another", async (t) => {
  const other = `${await serveFolder(t, join(root, "dist"))}index.html`;
  for (const address of ["foretrack.html", other]) {
    const page = await deck(t, `<iframe src="${address}?embed" width="960" height="560"></iframe>`);
    await page
      .frameLocator("iframe")
      .locator("body[data-state=ready] #main-sliders [type=range]")
      .first()
      .press("PageDown");
    await atSlide(page, 1);
    await page.keyboard.press("PageUp");
    await atSlide(page, 0);
  }
});
