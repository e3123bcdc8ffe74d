/** Clocks that run inside the page. It is observed from outside, and has no hooks for them. */

/** @typedef {import("playwright-core").Page} Page */

/**
 * Moves a slider to and fro. For each move: the milliseconds from its event until the error plot has been
 * redrawn, and until the whole run has been. Without `whole`, each move cancels the run before it.
 * @param {Page} page @param {string} key @param {boolean} whole
 */
export function sliderTimes(page, key, whole) {
  return page.evaluate(
    async ({ key, whole }) => {
      const slider = /** @type {HTMLInputElement} */ (
        document.querySelector(`#main-sliders [data-key=${key}] [type=range]`)
      );
      const [start, original] = [slider.valueAsNumber, window.requestAnimationFrame];
      /** @type {{first: number, whole: number}[]} */
      const moves = [];
      let afterFrame = () => {};
      window.requestAnimationFrame = (callback) =>
        original((now) => {
          callback(now);
          afterFrame();
        });
      for (let i = 0; i < 25; i++) {
        // At a random phase of the frame, as a hand would.
        await new Promise((resolve) => setTimeout(resolve, 50 + 17 * Math.random()));
        const [before, shown, times] = [
          performance.now(),
          slider.getAttribute("aria-valuetext"),
          { first: 0, whole: 0 },
        ];
        slider.value = String(start + 1 - (i % 2));
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        await new Promise((resolve) => {
          afterFrame = () => {
            // The slider's text changes when the page has taken the new run, so this frame has drawn that.
            if (slider.getAttribute("aria-valuetext") === shown) return;
            times.whole = performance.now() - before;
            times.first ||= times.whole;
            if (!whole || document.body.dataset.state === "ready") resolve(undefined);
          };
        });
        moves.push(times);
      }
      window.requestAnimationFrame = original;
      return moves.slice(5);
    },
    { key, whole },
  );
}

/** Milliseconds of script in each of 300 frames of playback. @param {Page} page */
export async function frameTimes(page) {
  await page.getByRole("button", { name: "Play", exact: true }).click();
  const times = await page.evaluate(async () => {
    const [original, frames] = [window.requestAnimationFrame, /** @type {Map<number, number>} */ (new Map())];
    window.requestAnimationFrame = (callback) =>
      original((now) => {
        const start = performance.now();
        callback(now);
        frames.set(now, (frames.get(now) ?? 0) + performance.now() - start);
      });
    while (frames.size < 360) await new Promise((resolve) => setTimeout(resolve, 100));
    window.requestAnimationFrame = original;
    return [...frames.values()].slice(60, 360);
  });
  await page.getByRole("button", { name: "Pause", exact: true }).click();
  return times;
}

/**
 * The longest delay of a timer that is due every 4 ms, while `action` runs and until its run
 * is computed and drawn. That takes in the browser's own layout and painting.
 * @param {Page} page @param {() => Promise<unknown>} action
 */
export async function longestWait(page, action) {
  const clock = await page.evaluateHandle(() => {
    const clock = { longest: 0, running: true };
    const tick = (/** @type {number} */ due) => {
      clock.longest = Math.max(clock.longest, performance.now() - due);
      if (clock.running) setTimeout(tick, 4, performance.now() + 4);
    };
    tick(performance.now());
    return clock;
  });
  await action();
  return page.evaluate(async (clock) => {
    do await new Promise((resolve) => setTimeout(resolve, 200));
    while (document.body.dataset.state !== "ready");
    clock.running = false;
    return clock.longest;
  }, clock);
}
