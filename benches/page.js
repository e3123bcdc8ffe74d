/** The built page in Chromium. It is observed from outside, and has no hooks for this. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { launchChromium, startServer } from "../scripts/lib/browser.js";
import { root } from "../scripts/lib/process.js";
import { figure, quantile, row } from "./measure.js";

/** @typedef {import("playwright-core").Page} Page @typedef {(query: string, cores?: number) => Promise<Page>} Open */

const FRAME = 1000 / 60;

/** Milliseconds from a slider's event until the whole run has been computed and drawn. @param {Page} page */
function sliderLatencies(page) {
  return page.evaluate(async () => {
    const frame = () => new Promise(requestAnimationFrame);
    const slider = /** @type {HTMLInputElement} */ (document.querySelector("#main-sliders [data-key=np] [type=range]"));
    const start = slider.valueAsNumber;
    const times = [];
    for (let i = 0; i < 25; i++) {
      await frame();
      await new Promise((resolve) => setTimeout(resolve, 30));
      const before = performance.now();
      slider.value = String(start + 1 - (i % 2));
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      // Our callback is queued after the page's, so it runs once the plots of that frame are drawn.
      for (let complete = false; !complete; await frame()) complete = document.body.dataset.state === "ready";
      times.push(performance.now() - before);
    }
    return times.slice(5);
  });
}

/** Milliseconds of script in each frame of playback. @param {Page} page */
async function frameTimes(page) {
  await page.getByRole("button", { name: "Play", exact: true }).click();
  return page.evaluate(async () => {
    const [original, times] = [window.requestAnimationFrame, /** @type {number[]} */ ([])];
    window.requestAnimationFrame = (callback) =>
      original((now) => {
        const start = performance.now();
        callback(now);
        times.push(performance.now() - start);
      });
    while (times.length < 360) await new Promise((resolve) => setTimeout(resolve, 100));
    return times.slice(60);
  });
}

/** @param {Page} page @param {number} steps */
async function setSteps(page, steps) {
  await page.getByRole("tab", { name: "Problem" }).click();
  await page.getByLabel("Run length, as a number").fill(String(steps));
  await page.keyboard.press("Enter");
}

/** The longest wait of a timer while a run fills in. @param {Page} page */
function longestBlock(page) {
  return page.evaluate(async () => {
    let longest = 0;
    while (document.body.dataset.state === "computing") {
      const before = performance.now();
      await new Promise((resolve) => setTimeout(resolve));
      longest = Math.max(longest, performance.now() - before);
    }
    return longest;
  });
}

/** Median milliseconds of a sweep over Ts, on one worker and on two. @param {Open} open */
async function sweepTimes(open) {
  const pages = [await open("?preset=lasso", 1), await open("?preset=lasso", 2)];
  const times = pages.map(() => /** @type {number[]} */ ([]));
  for (const page of pages) await setSteps(page, 5000);
  for (let round = 0; round <= 5; round++) {
    for (const [i, page] of pages.entries()) {
      await page.getByRole("button", { name: round === 0 ? "Explore" : "Run again" }).click();
      const done = await page.waitForSelector("#explore .progress[data-state=done]");
      if (round > 0) times[i]?.push(Number(await done.getAttribute("data-milliseconds")));
    }
  }
  return times.map((each) => quantile(each, 0.5));
}

function firstLoad() {
  const assets = readdirSync(join(root, "dist/assets")).filter((name) => !name.endsWith(".woff2"));
  const files = ["index.html", ...assets.map((name) => `assets/${name}`)];
  return files.reduce((total, name) => total + gzipSync(readFileSync(join(root, "dist", name))).length, 0) / 1000;
}

export async function measurePage() {
  const [server, browser] = [await startServer(), await launchChromium()];
  /** @type {Open} */
  const open = async (query, cores) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, reducedMotion: "reduce" });
    page.setDefaultTimeout(300_000);
    if (cores)
      await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
    await page.goto(server.url + query);
    await page.waitForSelector("body[data-state=ready]");
    return page;
  };
  try {
    const page = await open("");
    const names = await page
      .locator("#preset optgroup option")
      .evaluateAll((options) => options.map((option) => option.getAttribute("value") ?? ""));
    let slowest = { name: "", time: 0 };
    for (const name of names) {
      await page.locator("#preset").selectOption(name);
      const time = quantile(await sliderLatencies(page), 0.5);
      if (time > slowest.time) slowest = { name, time };
    }
    const rows = [
      row(
        "Slider move to redrawn plots, slowest preset",
        slowest.time / FRAME,
        "at most",
        3,
        " frames",
        `\`${slowest.name}\``,
      ),
    ];
    await page.close();
    for (const [name, steps] of /** @type {const} */ ([
      ["lasso", 1000],
      ["lasso", 1e6],
      ["orbit", 1000],
      ["orbit", 1e6],
    ])) {
      const page = await open(`?preset=${name}`);
      while ((await page.locator("#methods li").count()) < 5)
        await page.getByRole("button", { name: "Add a method" }).click();
      await setSteps(page, steps);
      const [block, work] = [await longestBlock(page), `\`${name}\`, 5 methods, ${steps.toLocaleString("en")} steps`];
      if (steps === 1e6)
        rows.push(row(`Longest wait for input while computing ${work}`, block / FRAME, "at most", 3, " frames"));
      const time = quantile(await frameTimes(page), 0.95);
      rows.push(
        row(
          `Playback script time at the 95th percentile, ${work}`,
          time / FRAME,
          "at most",
          0.5,
          " frames",
          `${figure(time)} ms`,
        ),
      );
      await page.close();
    }
    const [one = 0, two = 0] = await sweepTimes(open);
    rows.push(
      row(
        "A sweep on two workers, speed over one",
        one / two,
        "at least",
        1.6,
        "×",
        `${figure(two)} against ${figure(one)} ms`,
      ),
    );
    return [...rows, row("First load with gzip, without fonts", firstLoad(), "at most", 600, " KB")];
  } finally {
    await browser.close();
    server.stop();
  }
}
