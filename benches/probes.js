/** Clocks that run inside the page. It is observed from outside, and has no hooks for them. */

/** @typedef {import("playwright-core").Page} Page */

/**
 * Moves a slider to and fro. For each move: the milliseconds from its event until the first plots of the new run
 * have been painted. Without `whole`, each move cancels the run before it.
 * @param {Page} page @param {string} key @param {boolean} whole
 */
export function sliderTimes(page, key, whole) {
  return page.evaluate(
    async ({ key, whole }) => {
      const slider = /** @type {HTMLInputElement} */ (
        document.querySelector(`#main-sliders [data-key=${key}] [type=range]`)
      );
      const [start, post] = [slider.valueAsNumber, Worker.prototype.postMessage];
      /** @type {number[]} */
      const moves = [];
      /** Called as the page sends frames to the worker that paints them. It returns what to do once they are painted. */
      let onDrawing = () => () => {};
      let due = false;
      /** @this {Worker} @param {any} message @param {any} [transfer] */
      Worker.prototype.postMessage = function (message, transfer) {
        post.call(this, message, transfer);
        if (due || !message.frame) return;
        due = true;
        const [{ port1, port2 }, onPainted] = [new MessageChannel(), onDrawing()];
        port1.onmessage = onPainted;
        queueMicrotask(() => {
          due = false;
          post.call(this, { report: port2 }, { transfer: [port2] });
        });
      };
      for (let i = 0; i < 25; i++) {
        // At a random phase of the frame, as a hand would.
        await new Promise((resolve) => setTimeout(resolve, 60 + 17 * Math.random()));
        const [before, shown] = [performance.now(), slider.getAttribute("aria-valuetext")];
        let taken = 0;
        slider.value = String(i % 2 ? start : start + (start < Number(slider.max) ? 1 : -1));
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        onDrawing = () => {
          // The slider's text changes when the page has taken the new run.
          const isNew = slider.getAttribute("aria-valuetext") !== shown;
          return () => {
            if (isNew) taken ||= performance.now() - before;
          };
        };
        while (!taken || (whole && document.body.dataset.state !== "ready")) {
          if (performance.now() - before > 30_000) throw new Error(`Moving ${key} from ${shown} redrew nothing.`);
          await new Promise((resolve) => setTimeout(resolve, 20));
        }
        moves.push(taken);
      }
      Worker.prototype.postMessage = post;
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
