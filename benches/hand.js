/** What a hand feels: the main thread's load and the frame rate, over those of a page that only fills a canvas. */
import { presets } from "foretrack";
import { figure, quantile, row } from "./measure.js";

/** @typedef {import("playwright-core").Page} Page @typedef {{load: number, processor: number, frames: number}} Rates */

const MILLISECONDS = 2000;

const BARE = `<input type="range" style="width: 230px"><br><canvas width="1000" height="600"></canvas><script>
  const context = document.querySelector("canvas").getContext("2d");
  requestAnimationFrame(function fill(now) {
    context.fillStyle = "hsl(" + now / 10 + " 50% 50%)";
    context.fillRect(0, 0, 1000, 600);
    requestAnimationFrame(fill);
  });
</script>`;

/** Seconds of tasks, seconds on a processor, and frames, for each second that `act` takes. @param {Page} page @param {() => Promise<unknown>} act */
async function rates(page, act) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable");
  const startCounting = () => {
    const counter = { frames: 0, running: true };
    requestAnimationFrame(function count() {
      counter.frames++;
      if (counter.running) requestAnimationFrame(count);
    });
    return counter;
  };
  // A frame counts only if the worker that paints has kept up with it too.
  const painters = page.workers().filter((worker) => /painter/.test(worker.url()));
  const counters = await Promise.all([
    page.evaluateHandle(startCounting),
    ...painters.map((worker) => worker.evaluateHandle(startCounting)),
  ]);
  const read = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    const [tasks = 0, thread = 0, time = 0] = ["TaskDuration", "ThreadTime", "Timestamp"].map(
      (key) => metrics.find(({ name }) => name === key)?.value,
    );
    return {
      tasks,
      thread,
      time,
      frames: await Promise.all(counters.map((counter) => counter.evaluate(({ frames }) => frames))),
    };
  };
  const before = await read();
  await act();
  const after = await read();
  for (const counter of counters) await counter.evaluate((counter) => Object.assign(counter, { running: false }));
  const seconds = after.time - before.time;
  const frames = Math.min(...after.frames.map((count, i) => count - (before.frames[i] ?? 0)));
  return {
    load: (after.tasks - before.tasks) / seconds,
    processor: (after.thread - before.thread) / seconds,
    frames: frames / seconds,
  };
}

/** Drags a slider's thumb to and fro, by up to 25 pixels, once a second. @param {Page} page @param {string} selector */
async function drag(page, selector) {
  const [x, y] = await page.locator(selector).evaluate((/** @type {HTMLInputElement} */ slider) => {
    const [box, min, max] = [slider.getBoundingClientRect(), Number(slider.min), Number(slider.max || 100)];
    return /** @type {const} */ ([
      box.left + 8 + ((slider.valueAsNumber - min) / (max - min)) * (box.width - 16),
      box.top + box.height / 2,
    ]);
  });
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (let start = performance.now(), time = 0; time < MILLISECONDS; time = performance.now() - start)
    await page.mouse.move(x + 25 * Math.sin((2 * Math.PI * time) / 1000), y);
  await page.mouse.up();
}

/** Of a page that is playing. @param {Page} page @param {string} slider */
async function feel(page, slider) {
  await page.waitForTimeout(500);
  const playing = await rates(page, () => page.waitForTimeout(MILLISECONDS));
  const dragged = await rates(page, () => drag(page, slider));
  await page.close();
  return { playing: playing.load, dragged: dragged.load, processor: dragged.processor, frames: dragged.frames };
}

/** @param {import("playwright-core").Browser} browser @param {string} url */
export async function measureHand(browser, url) {
  const blank = () => browser.newPage({ viewport: { width: 1366, height: 768 } });
  const names = process.env.PRESETS?.split(",") ?? presets();
  /** @type {Awaited<ReturnType<typeof feel>>[][]} */
  const [bare = [], ours = []] = [];
  for (const [i, name] of names.entries()) {
    // Spread through the run, so that a slow spell of the machine hits both alike.
    if (i % 4 === 0) {
      const page = await blank();
      await page.setContent(BARE);
      bare.push(await feel(page, "input"));
    }
    const page = await blank();
    await page.goto(`${url}?preset=${name}`);
    await page.waitForSelector("body[data-state=ready]");
    ours.push(await feel(page, "#main-sliders [data-key=ts] [type=range]"));
  }
  /** @param {string} work @param {keyof (typeof ours)[number]} key @param {"at least" | "at most"} side @param {number} target */
  const worst = (work, key, side, target) => {
    const usual = quantile(
      bare.map((each) => each[key]),
      0.5,
    );
    const ratios = ours.map((each) => each[key] / usual);
    const value = quantile(ratios, side === "at most" ? 1 : 0);
    const within = ratios.filter((ratio) => (side === "at most" ? ratio <= target : ratio >= target)).length;
    if (process.env.VERBOSE)
      console.error(work, figure(usual), ratios.map((ratio, i) => `${names[i]} ${figure(ratio)}`).join(", "));
    const detail = `\`${names[ratios.indexOf(value)]}\`; median ${figure(quantile(ratios, 0.5))}×; met on ${within} of ${names.length}`;
    return row(`${work}, over the bare page, worst preset`, value, side, target, "×", detail);
  };
  return [
    worst("Load while playing", "playing", "at most", 3),
    worst("Load while Ts is dragged", "dragged", "at most", 2.5),
    worst("Likewise, less the time spent waiting for a core", "processor", "at most", 2.5),
    worst("Frames while it is dragged", "frames", "at least", 0.95),
  ];
}
