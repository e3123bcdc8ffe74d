/** Where other browsers differ from Chromium, played by Chromium. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { ORBIT, picture, recorded, settle, type, usePages } from "./support.js";

const open = usePages({ painter: false });

/** Counts the calls that write history, and refuses each as `window.refuse` says. */
const watchHistory = (page) =>
  page.addInitScript(() => {
    window.calls = [];
    for (const name of ["pushState", "replaceState"]) {
      const original = history[name].bind(history);
      history[name] = (...args) => {
        window.calls.push(performance.now());
        const refusal = window.refuse;
        window.refuse = undefined;
        if (refusal === "loudly") throw new DOMException("Too many calls", "SecurityError");
        if (!refusal) original(...args);
      };
    }
  });

test("a held arrow key stays within Safari's limit on history calls, and its last state is recorded", async (t) => {
  const page = await open(t, ORBIT, { prepare: watchHistory });
  for (let i = 0; i < 150; i++) await page.keyboard.down("ArrowRight");
  await page.keyboard.up("ArrowRight");
  await recorded(page, ({ k }) => k === 150);
  const calls = await page.evaluate(() => window.calls);
  assert.ok(
    calls.length > 0 && calls.every((time, i) => i < 100 || time - calls[i - 100] > 30_000),
    `${calls.length} calls`,
  );
});

test("a state that the browser refuses to record is recorded later, as an entry of its own", async (t) => {
  const page = await open(t, ORBIT, { prepare: watchHistory });
  for (const [refusal, ts] of [
    ["loudly", 0.3],
    ["silently", 0.2],
  ]) {
    const entries = await page.evaluate((how) => {
      window.refuse = how;
      return history.length;
    }, refusal);
    await type(page, "ts", ts);
    await recorded(page, ({ scenario }) => scenario.ts === ts);
    assert.equal(await page.evaluate(() => history.length), entries + 1);
  }
});

test("plots take up their font without the event that Safari 16.4 lacks", async (t) => {
  const expected = await picture(await open(t, ORBIT), "#errors");
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const prepare = async (page) => {
    await page.addInitScript(() =>
      document.fonts.addEventListener("loadingdone", (event) => event.stopImmediatePropagation()),
    );
    await page.route(/inter.*woff2/, (route) => released.then(() => route.continue()));
  };
  const page = await open(t, ORBIT, { prepare, ready: false, waitUntil: "commit" });
  await page.waitForSelector(
    "body[data-state=ready] #errors canvas[aria-label*='Asymptotic errors are Correction only: 0']",
  );
  assert.notEqual(await picture(page, "#errors"), expected);
  release();
  await settle(page);
  assert.ok((await picture(page, "#errors")) === expected);
});
