import assert from "node:assert/strict";
import { test } from "node:test";
import { bestRival, preset } from "foretrack";
import {
  errorsOf,
  link,
  ORBIT,
  press,
  recorded,
  says,
  scenarioOf,
  settle,
  standings,
  type,
  usePages,
  withhold,
} from "./support.js";

const open = usePages();
const OFFER = "Race it against its best rival";
const offer = (page) => page.getByRole("button", { name: OFFER });
const result = (page, words) => says(page, "#race > :first-child", words);

test("the page opens on wall, whose rival is the best only while nothing has changed", async (t) => {
  const page = await open(t);
  const claim =
    /^When ready, “Predict and aim ahead” is 5.6 times closer than its best rival, “Extrapolate the answers”\.$/;
  assert.deepEqual(await standings(page), errorsOf(preset("wall"), "ready"));
  await result(page, claim);
  await says(page, "#standings .headings", "Errors are to the true optimum");
  assert.ok(await offer(page).isHidden());
  assert.ok(await page.evaluate(() => document.documentElement.scrollHeight <= innerHeight));

  await press(page, "at the sample");
  await result(page, /^At the sample, .* loses to its strongest rival in this race, “Correct only”/);
  await says(page, "#race", /A lead aims .* past the sample/);
  assert.ok(await offer(page).isVisible());
  await press(page, "when ready");
  await result(page, claim);

  await type(page, "ts", 0.9);
  await result(page, /strongest rival in this race, “Extrapolate the answers”/);
  await press(page, OFFER);
  await result(page, /its best rival/);
});

test("the search adds the API's rival, says that it wins, and is undone", async (t) => {
  const page = await open(t, ORBIT);
  const { best } = bestRival(preset("orbit"));
  await press(page, OFFER);
  await result(page, `“Extrapolation I = 3” loses to its best rival, “${best.label}”`);
  assert.deepEqual(await standings(page), [...errorsOf(preset("orbit"), "ready"), best.asymptotic]);
  assert.ok(await offer(page).isHidden());
  await recorded(page, ({ scenario }) => scenario.methods.length === 5);
  await page.goBack();
  await result(page, /13 times closer than its strongest rival in this race/);
  await page.goForward();
  await result(page, /loses to its best rival/);
  await type(page, "order", 4);
  await result(page, `loses to its strongest rival in this race, “${best.label}”`);
  assert.ok(await offer(page).isVisible());
});

test("a search is cancelled by its button, a change or another measure", async (t) => {
  const page = await open(t, ORBIT, { prepare: withhold("name === 'runJob'") });
  for (const cancel of [() => press(page, "Cancel"), () => type(page, "ts", 0.4), () => press(page, "at the sample")]) {
    await page.evaluate("window.withheld = false");
    await press(page, OFFER);
    await page.waitForFunction("window.withheld");
    assert.ok(await page.locator("#rival progress").isVisible());
    await cancel();
    await offer(page).waitFor();
    assert.equal((await standings(page)).length, 4);
  }
});

test("the search keeps the step, a rival with another still counts, and a full race is told of its best", async (t) => {
  const scenario = preset("wall");
  scenario.methods[3].solver.step = 0.5;
  const page = await open(t, link({ scenario, measure: "ready" }));
  await result(page, /its strongest rival in this race, “Extrapolate the answers”/);
  await press(page, OFFER);
  await page.waitForSelector("#standings li:nth-child(5)");
  assert.equal((await scenarioOf(page)).methods[4].solver.step, 0.5);
  // With its better step, the rival that was racing is still the closer.
  await result(page, /its strongest rival in this race, “Extrapolate the answers”/);

  const methods = Array(16).fill(preset("wall").methods[2]);
  const full = await open(t, link({ scenario: { ...scenario, methods }, measure: "ready" }));
  await press(full, OFFER);
  await says(full, "#rival [role=status]", /^The best rival is .* 0.21\. The race is full/);
  await settle(full);
  assert.equal((await standings(full)).length, 16);
});
