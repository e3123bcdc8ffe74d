/** Saves every scene and view to screenshots/, on a laptop and a phone, light and dark. Arguments filter by name. */
import { join } from "node:path";
import { launchChromium, startServer } from "./lib/browser.js";
import { output, root, say } from "./lib/process.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {Page} page @param {string[]} names Buttons, tabs or options, pressed in turn. */
async function press(page, ...names) {
  for (const name of names) {
    const [button, tab, option] = /** @type {const} */ (["button", "tab", "radio"]).map((role) =>
      page.getByRole(role, { name, exact: true }),
    );
    if (button && tab && option) await button.or(tab).or(option).first().click();
    await page.waitForSelector("body[data-state=ready]");
  }
}

/** @type {Record<string, [query: string, ...presses: string[]]>} */
const SHOTS = {
  ...Object.fromEntries(
    (output(process.execPath, ["js/bin/foretrack.js", "preset"]) ?? "")
      .split("\n")
      .map((name) => [name, [`?preset=${name}`]]),
  ),
  bound: ["?preset=regression", "Bound"],
  advice: ["?preset=rosenbrock", "Bound"],
  methods: ["", "Methods"],
  problem: ["", "Problem"],
  ours: ["", "Bound"],
  inside: ["?preset=orbit", "Step inside", "Predict", "Next →", "Next →"],
  article: ["", "Learn"],
  learn: ["", "Learn", "Start the lessons →"],
  verdict: ["", "Learn", "Start the lessons →", "Next lesson →", "Extrapolation's", "Lock my guess", "Do it for me"],
  sweep: ["", "Explore"],
  heat: ["", "Explore", "Heat map"],
  tuner: ["", "Explore", "Tuner"],
  reproduce: ["", "Reproduce"],
  share: ["", "Share"],
  present: ["?present"],
  small: ["?embed"],
  zoomed: [""],
  projector: ["?present"],
  embed: ["?embed&controls=ts,order,noise,playback"],
  choices: ["?embed&preset=wall&controls=lead,span,against,playback"],
};
const DEVICES = {
  laptop: { viewport: { width: 1366, height: 768 } },
  phone: { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2 },
};

/** Scenes that are taken in a window of their own. @type {Record<string, Record<string, import("playwright-core").BrowserContextOptions>>} */
const WINDOWS = {
  small: { frame: { viewport: { width: 600, height: 400 }, deviceScaleFactor: 2 } },
  zoomed: { laptop: { viewport: { width: 683, height: 384 }, deviceScaleFactor: 2 } },
  projector: { xga: { viewport: { width: 1024, height: 768 } } },
};

const [server, browser, wanted] = [await startServer(), await launchChromium(), process.argv.slice(2)];
try {
  for (const [name, [query, ...presses]] of Object.entries(SHOTS).filter(
    ([name]) => wanted.length === 0 || wanted.includes(name),
  )) {
    for (const [device, screen] of Object.entries(WINDOWS[name] ?? DEVICES)) {
      const page = await browser.newPage({ ...screen, reducedMotion: "reduce" });
      await page.goto(server.url + query);
      await page.waitForSelector("body[data-state=ready] #scrub[max]");
      await page.locator("#scrub").fill("74");
      await page.locator("#scrub").blur();
      await press(page, ...presses);
      await page.waitForSelector(".progress[data-state=running]", { state: "hidden", timeout: 120_000 });
      await page.waitForFunction(() => !document.querySelector("foretrack-figure[data-state=computing]"));
      await page.mouse.move(0, 0);
      await page.evaluate(() => scrollTo(0, 0));
      for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
        await page.emulateMedia({ colorScheme });
        await page.waitForTimeout(250);
        await page.screenshot({
          path: join(root, "screenshots", `${name}-${device}-${colorScheme}.png`),
          fullPage: true,
        });
        for (const figure of await page.locator("[data-figure]:visible").all()) {
          const file = `figure-${await figure.getAttribute("data-figure")}-${device}-${colorScheme}.png`;
          await figure.screenshot({ path: join(root, "screenshots", file) });
        }
      }
      await page.close();
    }
  }
  say("Saved to screenshots/");
} finally {
  await browser.close();
  server.stop();
}
