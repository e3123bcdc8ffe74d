/** Clocks that run inside the page. It is observed from outside, and has no hooks for them. */

/** @typedef {import("playwright-core").Page} Page */

/**
 * Moves a slider to and fro. For each move: the milliseconds from its event until the error plot has been
 * redrawn. Without `whole`, each move cancels the run before it.
 * @param {Page} page @param {string} key @param {boolean} whole
 */
export function sliderTimes(page, key, whole) {
  return page.evaluate(
    async ({ key, whole }) => {
      const slider = /** @type {HTMLInputElement} */ (
        document.querySelector(`#main-sliders [data-key=${key}] [type=range]`)
      );
      const [start, context] = [slider.valueAsNumber, CanvasRenderingContext2D.prototype];
      const [fill, errors] = [/** @type {() => void} */ (context.fill), document.querySelector("#errors canvas")];
      /** @type {number[]} */
      const moves = [];
      /** Called when the script that drew on the error plot has ended, with the other plots that it drew. */
      let afterDrawing = () => {};
      let due = false;
      /** @this {CanvasRenderingContext2D} */
      context.fill = function () {
        fill.call(this);
        if (due || this.canvas !== errors) return;
        due = true;
        queueMicrotask(() => {
          due = false;
          afterDrawing();
        });
      };
      for (let i = 0; i < 25; i++) {
        // At a random phase of the frame, as a hand would.
        await new Promise((resolve) => setTimeout(resolve, 60 + 17 * Math.random()));
        const [before, shown, times] = [performance.now(), slider.getAttribute("aria-valuetext"), { first: 0 }];
        slider.value = String(i % 2 ? start : start + (start < Number(slider.max) ? 1 : -1));
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        afterDrawing = () => {
          // The slider's text changes when the page has taken the new run.
          if (slider.getAttribute("aria-valuetext") === shown) return;
          times.first ||= performance.now() - before;
        };
        while (!times.first || (whole && document.body.dataset.state !== "ready")) {
          if (performance.now() - before > 30_000) throw new Error(`Moving ${key} from ${shown} redrew nothing.`);
          await new Promise((resolve) => setTimeout(resolve, 20));
        }
        afterDrawing = () => {};
        moves.push(times.first);
      }
      context.fill = fill;
      return moves.slice(5);
    },
    { key, whole },
  );
}

/**
 * The delays of a timer that is due every 4 ms, from an event on an element until the run is computed
 * and drawn. That takes in the browser's own layout and painting.
 * @param {import("playwright-core").ElementHandle} element @param {string} event
 */
export function timerDelays(element, event) {
  return element.evaluate(async (target, type) => {
    const pause = (/** @type {number} */ milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
    await pause(300);
    setTimeout(() => target.dispatchEvent(new Event(type)));
    const delays = [];
    for (let calm = 0; calm < 50; calm = document.body.dataset.state === "ready" ? calm + 1 : 0) {
      const due = performance.now() + 4;
      await pause(4);
      delays.push(performance.now() - due);
    }
    return delays;
  }, event);
}
