/** Saves every scene and view to screenshots/, on a laptop and a phone, light and dark. Arguments filter by name. */
import { join } from "node:path";
import { launchChromium, startServer } from "./lib/browser.js";
import { output, root, say } from "./lib/process.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {Page} page @param {string[]} names Buttons or tabs, pressed in turn. */
async function press(page, ...names) {
  for (const name of names)
    await page.getByRole("button", { name, exact: true }).or(page.getByRole("tab", { name })).first().click();
}

/** @type {Record<string, [query: string, ...presses: string[]]>} */
const SHOTS = {
  ...Object.fromEntries(
    (output(process.execPath, ["js/bin/foretrack.js", "preset"]) ?? "")
      .split("\n")
      .map((name) => [name, [`?preset=${name}`]]),
  ),
  bound: ["?preset=regression", "Bound", "Problem"],
  inside: ["", "Step inside", "Predict", "Next →", "Next →"],
  learn: ["", "Learn", "Do it for me"],
  sweep: ["", "Explore"],
  heat: ["", "Explore", "Heat map"],
  tuner: ["", "Explore", "Tuner"],
  reproduce: ["", "Reproduce"],
  share: ["", "Share"],
  present: ["?present"],
  embed: ["?embed&controls=ts,order,noise,playback"],
};
const DEVICES = {
  laptop: { viewport: { width: 1366, height: 768 } },
  phone: { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2 },
};

const [server, browser, wanted] = [await startServer(), await launchChromium(), process.argv.slice(2)];
try {
  for (const [name, [query, ...presses]] of Object.entries(SHOTS).filter(
    ([name]) => wanted.length === 0 || wanted.includes(name),
  )) {
    for (const [device, screen] of Object.entries(DEVICES)) {
      const page = await browser.newPage({ ...screen, reducedMotion: "reduce" });
      await page.goto(server.url + query);
      await page.waitForSelector("body[data-state=ready] #scrub[max]");
      await page.locator("#scrub").fill("74");
      await page.locator("#scrub").blur();
      await press(page, ...presses);
      await page.waitForSelector(".progress[data-state=running]", { state: "hidden", timeout: 120_000 });
      await page.mouse.move(0, 0);
      for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
        await page.emulateMedia({ colorScheme });
        await page.waitForTimeout(250);
        await page.screenshot({
          path: join(root, "screenshots", `${name}-${device}-${colorScheme}.png`),
          fullPage: true,
        });
      }
      await page.close();
    }
  }
  say("Saved to screenshots/");
} finally {
  await browser.close();
  server.stop();
}
