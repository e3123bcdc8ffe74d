import assert from "node:assert/strict";
import { test } from "node:test";
import { bestRival, preset, run } from "foretrack";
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
const ready = (result) => result.methods.map(({ deliveredAsymptotic }) => deliveredAsymptotic);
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
    "Only the one that extrapolates answers",
    (before, after) => ratios(after, before)[0] > 30 && ratios(after, before)[1] < 1.1,
  ],
  aim: [
    "The one that extrapolates its answers",
    (before, after) => {
      const [[answersWalled, costWalled], [answers, cost]] = [ready(before), ready(after)];
      return (
        answersWalled > costWalled &&
        answers < cost / 10 &&
        answersWalled > 30 * answers &&
        Math.abs(cost / costWalled - 1) < 0.01
      );
    },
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
      const solver = { kind: "fbs" };
      const [three, answers] = run({
        ...preset("mpc"),
        stepTime: 0.1 / 31,
        methods: [
          { predictor: { kind: "shift" }, nc: 3, solver },
          { predictor: { kind: "solution", order: 2 }, nc: 3, solver, lead: "answer" },
        ],
      }).methods.map(({ meanDistance }) => meanDistance / predicting.meanDistance);
      return plan > 8 && plan < 13 && flight > 1 && flight < plan / 2 && Math.abs(three - 1) < 0.1 && answers < 0.5;
    },
  ],
  network: [
    "That of correction only",
    (before, after) => ratios(after, before)[0] > 1.5 * ratios(after, before)[1] && best(after) === 1,
  ],
  program: [
    "Its error vanishes, up to rounding",
    (before, after) =>
      best(before) === 0 && errors(after)[1] < 1e-11 && after.methods[0].gradients === 13 * after.methods[1].gradients,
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

async function checkNoiseRemedies(page) {
  const noisy = await scenarioOf(page);
  const plain = errorsOf(noisy);
  assert.equal(noisy.against, "truth");
  // The weights scale noise by their norm, and two correction steps beat every order.
  const gains = [[1], [2, -1], [3, -3, 1], [4, -6, 4, -1]].map((weights) => Math.hypot(...weights).toFixed(1));
  await says(page, "#answer", new RegExp(gains.slice(1).join(" times.*")));
  const two = { predictor: { kind: "none" }, nc: 2, solver: { kind: "gradient" } };
  assert.ok(errorsOf({ ...noisy, methods: [two] })[0] < plain[0]);

  await press(page, "Add the adaptive predictor");
  assert.equal(best(run(await scenarioOf(page))), 4);
  await says(page, "#aside", /is ours/);

  await press(page, "Add the long fit");
  const fit = (await scenarioOf(page)).methods[5];
  const [costs, answers] = errorsOf({ ...noisy, methods: [fit, { ...fit, np: 0, nc: 2, lead: "answer" }] });
  assert.ok(fit.predictor.span === 40 && costs < 0.6 * plain[0] && answers <= costs);
  await says(page, ".finale", `Its error is ${(costs / plain[0]).toPrecision(2)} times that of the best plain order`);
  const clean = structuredClone({ ...noisy, methods: [noisy.methods[2], fit] });
  delete clean.problem.signal.noise;
  assert.equal(best(run(clean)), 0);
}

async function checkAimedCost(page, walled) {
  await press(page, "Aim the cost ahead");
  const smooth = await scenarioOf(page);
  const [answers, late, aimed] = errorsOf(smooth, "ready");
  // The paper's method is late only by its correction step.
  assert.ok(errorsOf({ ...smooth, methods: [{ ...smooth.methods[1], np: 8, nc: 0 }] }, "ready")[0] < late / 10);
  await says(
    page,
    ".finale",
    `Its error is ${(aimed / answers).toPrecision(2)} times that of the extrapolated answers`,
  );
  assert.ok(bestRival(smooth).best.asymptotic < aimed);
  const again = { ...walled, methods: smooth.methods };
  const { budget, best: rival } = bestRival(again);
  assert.ok(walled.problem.regularizer.radius === 0.5 && budget === 8);
  assert.ok(rival.asymptotic > 30 * errorsOf(again, "ready")[2]);
}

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
  assert.match(options[7][1], /^7\. The cost or the answer/, "the second lesson points to it by number");
  const owners = new Map();
  for (const [name, [answer, holds]] of Object.entries(CLAIMS)) {
    assert.equal(await page.locator("#lesson-picker").inputValue(), name);
    const before = await scenarioOf(page);
    for (const { label, predictor, style } of before.methods.filter(({ program }) => !program)) {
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
    if (name === "noise") await checkNoiseRemedies(page);
    if (name === "aim") await checkAimedCost(page, before);
    await press(page, name === "program" ? "Recap →" : "Next lesson →");
  }
  assert.equal(await page.locator("#recap li").count(), 13);
  await says(page, "#lesson", "You guessed 13 of 13 right");
});

test("no number of plain correction steps catches up with prediction, as the second lesson says", () => {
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
  const kinks = { ...preset("boundary"), title: "Kinks: when a constraint bites" };
  const later = { ...preset("constrained"), title: "Tracking in the dual, with ADMM" };
  for (const [lesson, scenario] of Object.entries({ kinks, dual: later })) {
    const beside = await open(t, link({ scenario, view: "learn", lesson }));
    assert.deepEqual(
      [await beside.locator("#lesson-picker").inputValue(), await scenarioOf(beside)],
      [lesson, scenario],
    );
  }
  const bare = await open(t, link({ scenario: preset("orbit"), view: "learn", lesson: "order" }));
  await says(bare, "#lesson", "Halve Ts");
});

test("the long fit is judged against the truth, even in an older link to the noise lesson", async (t) => {
  const scenario = { ...preset("orbit"), title: "When the data is noisy", ts: 0.1 };
  const page = await open(t, link({ scenario, view: "learn", lesson: "noise" }));
  await press(page, "Do it for me", "Add the long fit");
  assert.equal((await scenarioOf(page)).against, "truth");
});
