/** The page and a figure under the Content-Security-Policies that the docs give for them. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { exported, figuresDone, openFiles, press, root, says, standings, studyDone, usePages } from "./support.js";

const open = usePages();

const documented = (file) => /^Content-Security-Policy: (.*)$/m.exec(readFileSync(join(root, "docs", file), "utf8"))[1];

/** For `prepare`: sends a policy with every response. A breach of it is an error on the console, which fails the test. */
const under = (policy, body) => (page) =>
  page.context().route(/^http/, async (route) => {
    const headers = { "content-security-policy": policy };
    if (body && route.request().isNavigationRequest())
      return route.fulfill({ headers, contentType: "text/html", body });
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), ...headers } });
  });

for (const policy of ["script-src 'self' 'wasm-unsafe-eval'", documented("page.md")]) {
  test(`the hosted page runs under ${policy}`, async (t) => {
    const page = await open(t, "", { prepare: under(policy) });
    assert.equal((await standings(page)).length, 4);
    await press(page, "Bound");
    assert.ok((await exported(page, "Scene as PNG")).length > 1000);
    await press(page, "Explore");
    await studyDone(page);
    await openFiles(page, { "table.csv": "a,b\n1,2\n2,3\n3,5\n4,6\n5,6\n6,8" });
    await press(page, "Track it by least squares");
    await says(page, "#preset", "table.csv");
    await press(page, "Learn");
    await page.waitForSelector("#article foretrack-figure[data-state]:not([data-state=computing])");
  });
}

test("a figure runs under its policy", async (t) => {
  const body = `<!doctype html><link rel="icon" href="data:,"><script src="figure.js"></script><foretrack-figure preset="wall" controls="ts"></foretrack-figure>`;
  const page = await open(t, "", { prepare: under(documented("figures.md"), body), ready: false });
  await figuresDone(page, 1);
  assert.equal(await page.locator("foretrack-figure [data-value]").count(), 4);
});
