/** Saves one lap of the opening race as docs/race.gif, for the README, by the page's own export. */
import { join } from "node:path";
import { launchChromium, startServer } from "./lib/browser.js";
import { root, say } from "./lib/process.js";

/** The optimum goes round its path once in about this many samples, which take about this long to play. */
const LAP = { samples: 31, seconds: 9 };

const [server, browser] = [await startServer(), await launchChromium()];
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, reducedMotion: "reduce" });
  page.setDefaultTimeout(300_000);
  await page.goto(server.url);
  await page.waitForSelector("body[data-state=ready] #scrub[max]");
  await page.locator("#scrub").fill(String(LAP.samples));
  await page.locator("#scrub").blur();
  await page.keyboard.press("+");
  for (const name of ["Export", "GIF or video…"]) await page.getByRole("button", { name }).click();
  await page.getByLabel("With the error plot").check();
  await page.getByLabel("Seconds").fill(String(LAP.seconds));
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Save a GIF" }).click(),
  ]);
  await saved.saveAs(join(root, "docs/race.gif"));
} finally {
  await browser.close();
  server.stop();
}
say("Saved docs/race.gif");
