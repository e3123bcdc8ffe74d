import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, picture, press, seek, settle, studyDone, usePages } from "./support.js";

const open = usePages({ painter: false });

/** Whether an element lies within the window, with nothing over its middle or its corners. */
const inView = (locator) =>
  locator.evaluate((element) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    const points = [
      [0.5, 0.5],
      [0.1, 0.1],
      [0.9, 0.9],
    ];
    return points.every(([x, y]) =>
      element.parentElement.contains(document.elementFromPoint(left + x * width, top + y * height)),
    );
  });

/** Texts that are cut off, and controls that lie on one another. */
const flaws = (page) =>
  page.evaluate(() => {
    const shown = (selector) => [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
    const context = document.createElement("canvas").getContext("2d");
    const cut = shown("button, input, p, span, h1, .card, .scrolling").filter(
      (element) =>
        !element.closest(".katex, .unseen, .term") &&
        element.clientWidth > 0 &&
        element.scrollWidth > element.clientWidth + 1,
    );
    const choices = shown("select").filter((select) => {
      context.font = getComputedStyle(select).font;
      return context.measureText(select.selectedOptions[0].text).width > select.clientWidth - 24;
    });
    const buttons = shown("#narration button, #top button, .tools button, #transport button");
    const overlaps = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    const piled = buttons.filter((a, i) =>
      buttons
        .slice(0, i)
        .some(
          (b) =>
            a.closest("section, header") === b.closest("section, header") &&
            overlaps(a.getBoundingClientRect(), b.getBoundingClientRect()),
        ),
    );
    return [...cut, ...choices, ...piled].map((element) => `${element.tagName} ${element.textContent.slice(0, 40)}`);
  });

const scrolls = (page) =>
  page.evaluate(() =>
    [document.documentElement, ...document.querySelectorAll("#controls, #standings > *")].some(
      (e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1,
    ),
  );

const SMALL = {
  "a phone": PHONE,
  "a laptop at 200%": { viewport: { width: 683, height: 384 }, deviceScaleFactor: 2 },
  "a tall window at 200%": { viewport: { width: 640, height: 540 }, deviceScaleFactor: 2 },
};

for (const [name, screen] of Object.entries(SMALL)) {
  test(`on ${name}, the picture is in view while a slider is dragged`, async (t) => {
    const page = await open(t, "", screen);
    const drag = async (selector, pictures) => {
      const slider = page.locator(`${selector} [type=range]`);
      await slider.evaluate((element) => element.scrollIntoView({ block: "nearest" }));
      const [{ x, y, width, height }, before] = [await slider.boundingBox(), await picture(page, pictures.at(-1))];
      await page.mouse.move(x + 0.15 * width, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + (pictures.length === 1 ? 0.1 : 0.45) * width, y + height / 2, { steps: 2 });
      await settle(page);
      for (const panel of pictures)
        assert.ok(await inView(page.locator(`${panel} canvas`)), `${panel} beside ${selector}`);
      await page.mouse.up();
      if (pictures.length === 1) await studyDone(page);
      assert.notEqual(await picture(page, pictures.at(-1)), before, selector);
    };
    const stage = ["#scene", "#errors"];
    for (const key of ["ts", "order", "np", "nc"]) await drag(`#main-sliders [data-key=${key}]`, stage);
    await press(page, "Problem");
    await drag("[data-key=softplus]", stage);
    await press(page, "Close the panel", "Explore");
    await studyDone(page);
    await drag("#main-sliders [data-key=np]", ["#explore"]);
    await press(page, "Learn", "Start the lessons →");
    await page.getByLabel("It grows").check();
    await press(page, "Lock my guess");
    await drag("#lesson", stage);
  });
}

test("a 600 × 400 embed fits its scene, play button, legend and sliders", async (t) => {
  for (const query of ["?embed", "?embed&preset=lasso", "?embed&preset=constrained&controls=ts,noise,playback,tools"]) {
    const page = await open(t, query, { viewport: { width: 600, height: 400 } });
    const parts = await page
      .locator("#scene canvas, #transport .primary, #standings .who, .slider [type=range]:visible")
      .all();
    assert.ok(parts.length >= 7 && !(await scrolls(page)), query);
    for (const part of parts) assert.ok(await inView(part), query);
    assert.ok((await page.locator("#scene canvas").boundingBox()).height > 190, query);
    assert.deepEqual(await flaws(page), []);
  }
});

test("presenting at 1024 × 768 truncates nothing", async (t) => {
  const page = await open(t, "?present", { viewport: { width: 1024, height: 768 } });
  assert.ok(!(await scrolls(page)));
  for (const preset of await page
    .locator("#preset optgroup option")
    .evaluateAll((all) => all.map(({ value }) => value))) {
    await page.locator("#preset").selectOption(preset);
    await settle(page);
    assert.deepEqual(await flaws(page), [], preset);
  }
  for (const name of ["Explore", "Learn", "Start the lessons →"]) {
    await press(page, name);
    assert.deepEqual(await flaws(page), [], name);
  }
});

/** For `prepare`: keeps the box of each name that the scene's latest frame has written. The grid's numbers are left out. */
const watchLabels = (page) =>
  page.addInitScript(() => {
    const write = CanvasRenderingContext2D.prototype.fillText;
    let frame;
    CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
      write.call(this, text, x, y);
      if (!this.canvas.closest("#scene") || !/[a-z]{2}/.test(text)) return;
      if (!frame) queueMicrotask(() => ([window.labels, frame] = [frame, undefined]));
      const [size, transform] = [this.measureText(text), this.getTransform()];
      const corners = [
        [x - size.actualBoundingBoxLeft, y - size.actualBoundingBoxAscent],
        [x + size.actualBoundingBoxRight, y + size.actualBoundingBoxDescent],
      ];
      frame = [...(frame ?? []), [text, ...corners.map(([x, y]) => transform.transformPoint({ x, y }).toJSON())]];
    };
  });

test("stepping inside has no overlapping tabs or labels", async (t) => {
  for (const [query, screen] of [
    ["", PHONE],
    ["", SMALL["a laptop at 200%"]],
    ["?present", { viewport: { width: 1024, height: 768 } }],
  ]) {
    const page = await open(t, query, { ...screen, prepare: watchLabels });
    await seek(page, 40);
    for (const stage of ["Step inside", "The prediction", "Predict", "The truth", "Correct"]) {
      await press(page, stage);
      const labels = await page.evaluate("labels");
      const piled = labels.filter(([, a, b], i) =>
        labels.slice(0, i).some(([, c, d]) => a.x < d.x && c.x < b.x && a.y < d.y && c.y < b.y),
      );
      assert.ok(labels.length > 0);
      assert.deepEqual([await flaws(page), piled], [[], []], stage);
    }
  }
});
