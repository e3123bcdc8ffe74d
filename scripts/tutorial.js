/** Follows docs/tutorial.md, and saves its pictures. The cost and the program are read from its text. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launchChromium, startServer } from "./lib/browser.js";
import { root, say } from "./lib/process.js";

const text = readFileSync(join(root, "docs/tutorial.md"), "utf8");
const [cost = "", start = "", correct = ""] = [...text.matchAll(/```text\n(.*?)\n```/gs)].map(([, code]) => code);

const [server, browser] = [await startServer(), await launchChromium()];
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: "reduce" });
  const settle = () =>
    page.waitForFunction(async () => {
      for (let calm = 0; calm < 10; calm = document.body.dataset.state === "ready" ? calm + 1 : 0)
        await new Promise(requestAnimationFrame);
      return true;
    });
  /** @param {string} name */
  const press = (name) => page.getByRole("button", { name }).first().click().then(settle);
  /** @param {string} name */
  const save = async (name) => {
    await settle();
    await page.locator("#scrub").fill("74");
    await page.locator("#scrub").blur();
    await page.mouse.move(0, 0);
    // The curves that a change replaced take some seconds to fade.
    await page.waitForTimeout(8000);
    await page.screenshot({ path: join(root, "docs/tutorial", `${name}.png`) });
  };
  await page.goto(server.url);
  await save("race");

  await page.locator("#preset").selectOption("formula");
  await settle();
  await page.locator("#cost").fill(cost);
  await page.locator("#cost").press("Enter");
  await save("cost");

  await press("Methods");
  await press("Write your own");
  await page.locator("[data-phase=start] .cm-content").fill(start);
  await page.locator("[data-phase=predict] .cm-content").fill("");
  await page.locator("[data-phase=correct] .cm-content").fill(correct);
  await save("method");

  await press("Close the panel");
  await press("Open");
  await page.locator("#files").setInputFiles(join(root, "src/gallery/graph/unemployment.csv"));
  await press("Track it by least squares");
  await save("data");
} finally {
  await browser.close();
  server.stop();
}
say("Saved docs/tutorial/");
