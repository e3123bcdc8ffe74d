import assert from "node:assert/strict";
import { test } from "node:test";
import { preset, run } from "foretrack";
import {
  errorsOf,
  link,
  openFiles,
  press,
  recorded,
  says,
  scenarioOf,
  seek,
  settle,
  standings,
  type,
  usePages,
} from "./support.js";

const open = usePages();
const errors = (result) => result.methods.map(({ asymptotic }) => asymptotic ?? Number.POSITIVE_INFINITY);
const ratios = (above, below) => errors(above).map((error, m) => error / errors(below)[m]);
const best = (result) => errors(result).indexOf(Math.min(...errors(result)));

/** For each lesson: the right answer, and its claim about the runs before and after the control is moved. */
const CLAIMS = {
  lag: [
    "It shrinks, but stays",
    (before, after) => ratios(before, after)[0] > 2 && errors(after)[0] > 0.01 && best(after) === 1,
  ],
  clock: [
    "Extrapolation's",
    (_, { methods: [correction, prediction] }) =>
      correction.asymptotic < prediction.asymptotic &&
      correction.deliveredAsymptotic > 10 * prediction.deliveredAsymptotic &&
      correction.delay === 0.5,
  ],
  order: [
    "8 times",
    (before, after) => ratios(before, after).every((gain, m) => Math.abs(gain / 2 ** (m + 1) - 1) < 0.05),
  ],
  horizon: [
    "I = 4",
    (before, after) =>
      Math.max(...errors(before)) < 1.1 * Math.min(...errors(before)) &&
      errors(after)[2] < errors(after)[1] / 10 &&
      errors(after)[1] < errors(after)[0] / 10,
  ],
  noise: [
    "I = 1",
    (before, after) =>
      errors(before).every((e, m, all) => m === 0 || e < all[m - 1]) &&
      errors(after).every((e, m, all) => m === 0 || e > all[m - 1]),
  ],
  kinks: [
    "Only the one that extrapolates positions",
    (before, after) => ratios(after, before)[0] > 30 && ratios(after, before)[1] < 1.1,
  ],
  dual: [
    "The price, x and the violation together",
    (before, after) => {
      const violation = ({ methods }) =>
        Math.max(...methods[1].x.slice(250).map(([x, y]) => Math.abs(x + 2 * y - 0.5)));
      return ratios(before, after)[1] > 100 && violation(before) > 100 * violation(after);
    },
  ],
  tightness: [
    "Within a factor of 2",
    (before, after) =>
      after.methods.every(({ bound, asymptotic }) => asymptotic < bound && bound < 2 * asymptotic) &&
      Math.round(before.methods[2].bound / errors(before)[2]) === 10 &&
      errors(before)[2] < errors(after)[2],
  ],
  hessian: [
    "The method is thrown far off",
    (before, after) => best(before) === 1 && errors(after)[2] > 10 * errors(after)[0],
  ],
  mpc: [
    "About a tenth as far",
    (_, { methods: [, shifted, predicting] }) => {
      const [plan, flight] = ["mean", "meanDistance"].map((field) => shifted[field] / predicting[field]);
      const [correction, order2] = preset("mpc").methods;
      const six = run({
        ...preset("mpc"),
        stepTime: 1e-9,
        methods: [
          { ...correction, nc: 6 },
          { ...order2, np: 5 },
        ],
      });
      return plan > 8 && plan < 13 && flight > 1 && flight < plan / 2 && six.methods[0].mean <= six.methods[1].mean;
    },
  ],
  network: [
    "That of correction only",
    (before, after) => ratios(after, before)[0] > 1.5 * ratios(after, before)[1] && best(after) === 1,
  ],
};

async function pick(page, name) {
  await page.locator("#lesson-picker").selectOption(name);
  await settle(page);
}

async function guess(page, option) {
  await page.getByLabel(option, { exact: true }).check();
  await press(page, "Lock my guess");
}

const cells = (page) =>
  page
    .locator("#evidence tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].slice(1).map((cell) => cell.textContent)));

test("each lesson's claim holds, an order keeps its colour, and a recap ends them", async (t) => {
  const page = await open(t);
  await press(page, "Learn", "Start the lessons →");
  const options = await page
    .locator("#lesson-picker option")
    .evaluateAll((all) => all.map(({ value, text }) => [value, text]));
  assert.deepEqual(
    options.map(([name]) => name),
    ["", ...Object.keys(CLAIMS), "recap"],
  );
  assert.doesNotMatch(options.map(([, title]) => title).join(), /lags|power|hide|turns|breaks/);
  const owners = new Map();
  for (const [name, [answer, holds]] of Object.entries(CLAIMS)) {
    assert.equal(await page.locator("#lesson-picker").inputValue(), name);
    const before = await scenarioOf(page);
    for (const { label, predictor, style } of before.methods) {
      const who = label === "Your order" ? label : `${predictor.kind} ${predictor.order}`;
      assert.deepEqual([owners.get(style) ?? who, owners.get(who) ?? style], [who, style], name);
      owners.set(style, who).set(who, style);
    }
    await guess(page, answer);
    await press(page, "Do it for me");
    assert.ok(holds(run(before), run(await scenarioOf(page))), name);
    await says(page, "#verdict", /You were right/);
    const table = await cells(page);
    assert.ok(
      table.length === before.methods.length && table.flat().every((cell) => /\d/.test(cell)),
      `${name}: ${table}`,
    );
    if (name === "order")
      assert.deepEqual(
        table.map((row) => Math.round(row[2])),
        [2, 4, 8],
      );
    if (name === "hessian") await says(page, "#sentence", /has no minimum/);
    if (name === "noise") {
      await press(page, "Add the adaptive predictor");
      assert.equal(best(run(await scenarioOf(page))), 4);
      await says(page, "#aside", /is ours/);
    }
    await press(page, name === "network" ? "Recap →" : "Next lesson →");
  }
  assert.equal(await page.locator("#recap li").count(), 11);
  await says(page, "#lesson", "You guessed 11 of 11 right");
});

test("no number of correction steps catches up with prediction, as the second lesson says", () => {
  const { methods, ...orbit } = preset("orbit");
  for (let nc = 1; nc <= 13; nc++) {
    const [correction, prediction] = errorsOf({ ...orbit, methods: [{ ...methods[0], nc }, methods[2]] }, "ready");
    assert.ok(correction > 5 * prediction);
  }
});

test("a lesson goes guess, lock, goal, verdict, and a guess cannot be changed", async (t) => {
  const page = await open(t);
  await press(page, "Learn", "Start the lessons →");
  await pick(page, "order");
  const [slider, answer] = [page.locator("#lesson [type=range]"), page.locator("#answer")];
  assert.ok((await slider.isHidden()) && (await page.getByRole("button", { name: "Lock my guess" }).isDisabled()));
  await guess(page, "3 times");
  await slider.press("PageDown");
  await settle(page);
  assert.ok(await answer.isHidden(), "a nudge is not the goal");

  const [track, mark] = [await slider.boundingBox(), await page.locator("#lesson .goal").boundingBox()];
  await page.mouse.click(mark.x + mark.width + 2, track.y + 6);
  await says(page, "#verdict", /^Not as you guessed. The answer: 8 times/);
  await slider.press("ArrowRight");
  await answer.waitFor({ state: "hidden" });
  await press(page, "Start again");
  await recorded(page, ({ scenario }) => scenario.ts === 0.4);
  await page.reload();
  await settle(page);
  assert.ok(await page.getByLabel("8 times").isDisabled());
  await press(page, "goal");
  await says(page, "#verdict", /^Not as you guessed/);

  await press(page, "Share");
  const elsewhere = await open(t, await page.locator("#link").inputValue());
  await says(elsewhere, "#verdict", /^The answer: 8 times/);
  assert.ok(await elsewhere.getByLabel("8 times").isDisabled());
});

test("leaving a lesson brings the user's own scenario back, even after a reload", async (t) => {
  const page = await open(t, "?preset=robots");
  await type(page, "np", 7);
  await seek(page, 33);
  const own = await scenarioOf(page);
  await press(page, "Learn", "Start the lessons →", "Next lesson →", "Watch");
  assert.deepEqual([await scenarioOf(page), await standings(page)], [own, errorsOf(own)]);
  await says(page, "#position", /^k = 33$/);

  await page.locator("#preset").selectOption("lasso");
  await settle(page);
  await page.evaluate(
    (hash) => location.assign(hash),
    link({ scenario: { ...preset("orbit"), title: "Chasing a moving minimum" }, view: "learn", lesson: "lag" }),
  );
  await page.locator("#lesson").waitFor();
  await settle(page);
  await press(page, "Watch");
  assert.deepEqual(await scenarioOf(page), preset("lasso"));

  const rows = Array.from({ length: 9000 }, (_, k) =>
    [1, 2, 3, 4, 5].map((j) => Math.sin(k * k * j).toFixed(6)).join(),
  );
  await openFiles(page, { "log.csv": ["a,b,c,d,e", ...rows].join("\n") });
  await press(page, "Track it by least squares");
  await page.waitForURL(/#local$/);
  const numbers = await standings(page);
  await press(page, "Learn", "Start the lessons →");
  await page.waitForURL(/#v1/);
  await page.reload();
  await settle(page);
  await press(page, "Watch");
  assert.deepEqual(await standings(page), numbers);

  await press(page, "Learn", "Start the lessons →", "Open in Watch");
  assert.match((await scenarioOf(page)).title, /^From the lesson/);
});

test("a link of the first release opens its own lesson, with its scenario whole", async (t) => {
  const scenario = { ...preset("moving-hessian"), title: "A moving Hessian breaks high orders", steps: 77 };
  scenario.methods.pop();
  const page = await open(t, link({ scenario, view: "learn", lesson: "hessian" }));
  assert.deepEqual([await page.locator("#lesson-picker").inputValue(), await scenarioOf(page)], ["hessian", scenario]);
  await press(page, "Do it for me");
  await says(page, "#verdict", /thrown far off/);
  const bare = await open(t, link({ scenario: preset("orbit"), view: "learn", lesson: "order" }));
  await says(bare, "#lesson", "Halve Ts");
});
