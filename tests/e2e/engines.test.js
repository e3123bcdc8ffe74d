/** The main job in WebKit and in Firefox, on the hosted page and in the offline file. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { preset } from "foretrack";
import { launchFirefox, launchWebKit } from "../../scripts/lib/other-browsers.js";
import { errorsOf, root, serveFolder } from "./support.js";

/** Runs in the page: reads the opening race, changes Ts, and then tracks a table. */
async function mainJob(table) {
  const find = (selector) => document.querySelector(selector);
  const until = async (what, holds) => {
    for (const start = Date.now(); !(holds() && document.body.dataset.state === "ready"); ) {
      const complaint = [...document.querySelectorAll(".error-message, #unsupported")]
        .map((e) => e.textContent)
        .join("");
      if (complaint || Date.now() - start > 120_000) throw new Error(`Waiting for ${what}. ${complaint}`);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  };
  const errors = () =>
    [...document.querySelectorAll("#standings li")]
      .sort((a, b) => a.dataset.method - b.dataset.method)
      .map((row) => Number(row.querySelector(".asymptotic").dataset.value));
  const named = (words) => [...document.querySelectorAll("button")].find(({ textContent }) => textContent === words);
  const finished = () => /closer|closest|loses|ties/.test(find("#race")?.textContent);

  await until("the opening race", finished);
  const opening = errors();
  const canvas = find("#scene canvas");
  const copy = Object.assign(document.createElement("canvas"), { width: 400, height: 200 }).getContext("2d");
  const countColours = () => {
    copy.drawImage(canvas, 0, 0, 400, 200);
    return new Set(new Uint32Array(copy.getImageData(0, 0, 400, 200).data.buffer)).size;
  };
  await until("the scene", () => countColours() > 1);
  const colours = countColours();
  const box = find("#main-sliders [data-key=ts] .number");
  box.value = "0.5";
  box.dispatchEvent(new Event("change"));
  await until("the changed race", () => finished() && errors()[0] !== opening[0]);
  const changed = errors();

  named("Open").click();
  const transfer = new DataTransfer();
  transfer.items.add(new File([table], "table.csv"));
  find("#files").files = transfer.files;
  find("#files").dispatchEvent(new Event("change"));
  await until("the table's preview", () => find(".uses")?.hidden === false);
  named("Track it by least squares").click();
  await until(
    "the table's race",
    () => find("#preset").selectedOptions[0].textContent === "table.csv" && errors()[0] > 0,
  );
  return { opening, changed, colours };
}

const TABLE = ["a,b", ...Array.from({ length: 60 }, (_, k) => `${Math.sin(k / 5)},${Math.cos(k / 7)}`)].join("\n");

for (const [name, launch] of Object.entries({ WebKit: launchWebKit, Firefox: launchFirefox })) {
  test(`${name} races, answers a control and reads a table, hosted and offline`, async (t) => {
    const browser = await launch();
    if (!browser) return t.skip(`${name} is not installed, and cannot be here`);
    t.after(() => browser.close());
    const hosted = `${await serveFolder(t, join(root, "dist"))}index.html`;
    for (const url of [hosted, pathToFileURL(join(root, "dist/foretrack.html")).href]) {
      const { opening, changed, colours } = await browser.visit(url, mainJob, TABLE);
      assert.deepEqual(opening, errorsOf(preset("wall"), "ready"));
      assert.deepEqual(changed, errorsOf({ ...preset("wall"), ts: 0.5 }, "ready"));
      assert.ok(colours > 100, "the scene is drawn");
    }
  });
}
