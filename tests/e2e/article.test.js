/** The article: its numbers and its claims against the API, and how its figures behave. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { bestRival, run, sweep } from "foretrack";
import {
  assertAccessible,
  errorsOf,
  figuresDone,
  legendOf,
  PHONE,
  picture,
  press,
  root,
  settle,
  standings,
  studyDone,
  usePages,
} from "./support.js";

const open = usePages();
const NAMES = ["chase", "lag", "clock", "guess", "race", "wall", "order", "noise", "control"];

async function read(t, address = "", options = {}) {
  const page = await open(t, address, options);
  await press(page, "Learn");
  await figuresDone(page, NAMES.length);
  return page;
}

const figure = (page, name) => page.locator(`[data-figure=${name}] foretrack-figure`);

async function scenarios(page) {
  const entry = async (name) => [name, JSON.parse(await figure(page, name).getAttribute("scenario"))];
  return Object.fromEntries(await Promise.all(NAMES.map(entry)));
}

/** A copy with a parameter set, written here apart from the page's own way of doing it. */
function changed(original, key, value) {
  const scenario = structuredClone(original);
  if (key === "ts" || key === "stepTime") scenario[key] = value;
  else if (key === "period") scenario.problem.period = value;
  else if (key === "radius") scenario.problem.regularizer.radius = value;
  else if (key === "noise") scenario.problem.signal.noise = { std: value, seed: 1 };
  else if (key === "order") scenario.methods[0].predictor.order = value;
  else if (key === "np") for (const method of scenario.methods) method.np = value;
  else assert.equal(key, undefined);
  return scenario;
}

const summaries = (scenario) => run(scenario, { summary: true }).methods;
const best = (errors) => errors.indexOf(Math.min(...errors));
const falling = (errors) => errors.every((error, i) => i === 0 || error < errors[i - 1]);
/** The scenario with only its method `m`, changed. */
const alone = (scenario, m, fields) => ({ ...scenario, methods: [{ ...scenario.methods[m], ...fields }] });
const upTo = (most) => Array.from({ length: most }, (_, i) => i + 1);
const near = (value, wanted, share) => Math.abs(value / wanted - 1) < share;

test("each number in the text is that of its run, and stays when a control moves", async (t) => {
  const page = await read(t);
  const all = await scenarios(page);
  const facts = () =>
    page.locator("[data-fact]").evaluateAll((places) => places.map((place) => [place.dataset.fact, place.textContent]));
  const evaluate = (fact) => {
    const [name, method, field] = fact.split(" ");
    const [figure, key, value] = name.split(/[:=]/);
    const summary = summaries(changed(all[figure], key, Number(value)))[method];
    return {
      sample: summary.asymptotic,
      ready: summary.deliveredAsymptotic,
      delay: summary.delay,
      distance: summary.meanDistance,
    }[field];
  };
  const before = await facts();
  assert.equal(before.length, 30);
  for (const [fact, text] of before) {
    const [above, below = 1] = fact.split(" / ").map(evaluate);
    assert.equal(text, (above / below).toPrecision(2), fact);
  }
  for (const name of NAMES) {
    const look = () =>
      figure(page, name)
        .locator("canvas")
        .last()
        .evaluate((canvas) => canvas.toDataURL());
    const [first, controls] = [await look(), figure(page, name).locator(".widget input, [aria-pressed=false]")];
    assert.ok([1, 2].includes(await controls.count()), name);
    await controls.first().press(name === "clock" ? "Enter" : "Home");
    await figuresDone(page, NAMES.length);
    assert.notEqual(await look(), first, name);
  }
  assert.deepEqual(await facts(), before);
  await figure(page, "race").getByRole("button", { name: "Reset" }).click();
  await figuresDone(page, NAMES.length);
  assert.deepEqual(await legendOf(figure(page, "race")), errorsOf(all.race, "ready"));
});

test("each claim in the text holds", async (t) => {
  const { chase, lag, clock, guess, race, wall, order, noise, control } = await scenarios(await read(t));
  const steps = ({ methods }) => methods.map(({ np, nc }) => `${np ?? 0}+${nc}`).join(" ");
  const tail = (errors) => errors.slice(errors.length / 2);

  // It follows, but never arrives.
  assert.ok(steps(chase) === "0+1" && Math.max(...chase.problem.signal.omega) === 0.4);
  assert.ok(Math.min(...tail(run(chase).methods[0].error)) > 0.01);
  // More steps, or more samples, shrink the lag.
  assert.ok(steps(lag) === "0+1 0+5 0+13" && lag.ts === 0.5 && falling(errorsOf(lag)));
  assert.ok(errorsOf(changed(lag, "ts", 0.25)).every((error, m) => error < errorsOf(lag)[m]));
  // The same answers on a clock that fits thirteen steps, where no number of them beats five.
  assert.deepEqual(errorsOf(clock), errorsOf(lag));
  assert.ok(near(13 * clock.stepTime, clock.ts, 1e-12));
  const counts = Array.from({ length: 13 }, (_, i) => ({ ...clock, methods: [{ ...clock.methods[0], nc: i + 1 }] }));
  assert.equal(best(counts.map((scenario) => errorsOf(scenario, "ready")[0])) + 1, 5);
  // The formulas are what the orders do, and each order guesses better.
  const guesses = [[1], [2, -1], [3, -3, 1], [4, -6, 4, -1]].map((weights, i) => {
    const [error] = errorsOf(changed(guess, "order", i + 1));
    const typed = { ...guess, methods: [{ ...guess.methods[0], predictor: { kind: "weights", weights } }] };
    assert.ok(near(errorsOf(typed)[0], error, 1e-9));
    return error;
  });
  assert.ok(guess.methods[0].nc === 0 && [1, 2].every((i) => near(guesses[i - 1] / guesses[i], 2, 0.05)));
  // Prediction wins when ready and loses at the sample. It draws level when thirteen steps take a hundredth of Ts.
  assert.ok(steps(race) === "12+1 0+5 0+13" && race.methods[0].predictor.order === 3);
  assert.ok(race.stepTime === clock.stepTime && summaries(race)[0].delay === summaries(clock)[0].delay);
  const taking = (share) => errorsOf(changed(race, "stepTime", (share * race.ts) / 13), "ready");
  assert.deepEqual([taking(1), errorsOf(race), taking(0.015), taking(0.01)].map(best), [0, 2, 0, 2]);
  // Plain correction is a weak rival: on the same race, extrapolated answers beat prediction.
  assert.ok(bestRival(race).comparison[2].asymptotic < errorsOf(race, "ready")[0]);
  // At the wall, eight steps fit, the order is 3, and each method has its best Nc from 1 up. No rival beats the answers shown.
  const [walled, rivals] = [errorsOf(wall, "ready"), bestRival(wall)];
  assert.ok(rivals.budget === 8 && wall.against === "truth");
  assert.deepEqual(
    wall.methods.map(({ predictor, lead }) => `${predictor.kind} ${predictor.order} ${lead}`),
    ["solution 3 answer", "extrapolation 3 undefined", "extrapolation 3 cost"],
  );
  assert.deepEqual(
    [3, 1, 5].map((row) => rivals.comparison[row].asymptotic),
    walled,
  );
  assert.ok(rivals.best.asymptotic === walled[0] && falling(walled));
  // Their error leaps within three samples of each kink, and is small far from any.
  const onWall = ({ problem }, { optimum }) => optimum.map((x) => Math.hypot(...x) > problem.regularizer.radius - 1e-6);
  const walk = run(wall);
  const [misses, held] = [walk.methods[0].delivered, onWall(wall, walk)];
  const kinks = upTo(wall.steps - 5).filter((k) => k > 20 && held[k] !== held[k - 1]);
  assert.ok(kinks.length >= 6 && kinks.every((k) => Math.max(...misses.slice(k - 1, k + 3)) > walled[0] / 3));
  const calm = upTo(wall.steps - 10).filter((k) => k > 20 && kinks.every((kink) => Math.abs(k - kink) > 6));
  assert.ok(calm.length > 30 && calm.every((k) => misses[k] < walled[0] / 50));
  // On leaving the wall they fall behind, and then overshoot. The optimum crosses the disc along the first axis.
  for (const k of kinks.filter((k) => !held[k])) {
    const heading = Math.sign(walk.optimum[k + 1][0] - walk.optimum[k][0]);
    const share = walk.methods[0].delay / wall.ts;
    const ahead = (j) =>
      heading * (walk.methods[0].x[j][0] - (1 - share) * walk.optimum[j][0] - share * walk.optimum[j + 1][0]);
    assert.ok(ahead(k) < 0 && ahead(k + 2) > 0, `sample ${k}`);
  }
  // The aimed cost does as well with six correction steps and no prediction.
  assert.ok(errorsOf(alone(wall, 2, { np: 0, nc: 6 }), "ready")[0] <= walled[2]);
  // The widest disc is no wall. Answers then beat prediction and come near the aimed cost, and at their best beat it.
  const smooth = changed(wall, "radius", 3);
  const [free, freeRival] = [errorsOf(smooth, "ready"), bestRival(smooth).best];
  assert.ok(!onWall(smooth, run(smooth)).includes(true));
  assert.ok(free[0] < free[1] / 10 && free[0] < 2.5 * free[2] && freeRival.asymptotic < free[2]);
  assert.ok(freeRival.method.lead === "answer" && freeRival.method.predictor.order > 3 && freeRival.method.nc > 2);
  // Without its correction step, plain prediction gains more than tenfold in both.
  for (const scenario of [wall, smooth])
    assert.ok(errorsOf(alone(scenario, 1, { np: 8, nc: 0 }), "ready")[0] < errorsOf(scenario, "ready")[1] / 10);
  // The slope is the order, until steps are too few, the delay counts, or samples are too few.
  assert.ok(steps(order) === "40+1 40+1 40+1 40+1" && order.ts === 0.5);
  const slopes = sweep(order, { x: "ts=0.0625:1:5" }).methods.map(({ slope }) => slope);
  assert.ok(
    slopes.every((slope, i) => near(slope, i + 1, 0.03)),
    String(slopes),
  );
  const hurried = errorsOf(changed(order, "np", 2));
  assert.ok([2, 3].every((m) => near(hurried[m], hurried[1], 0.1)));
  const late = errorsOf(changed(order, "ts", 0.125), "ready");
  assert.ok(near(late[3], late[2], 0.02) && late[3] > 100 * errorsOf(changed(order, "ts", 0.125))[3]);
  // That floor goes without the correction step, or with a lead.
  for (const fields of [{ nc: 0 }, { lead: "cost" }])
    assert.ok(errorsOf(alone(changed(order, "ts", 0.125), 3, fields), "ready")[0] < late[3] / 100);
  const coarse = errorsOf(changed(order, "ts", 5));
  assert.ok(coarse[3] > 1.3 * coarse[0]);
  // Noise lowers the best order, each order nearly doubles it, and it can make prediction worse than none.
  const noisy = (std) => errorsOf(changed(noise, "noise", std));
  assert.ok(noise.ts === 0.1 && noise.against === "truth" && steps(noise) === "0+2 40+1 40+1 40+1 40+1 40+1");
  assert.deepEqual(
    [1e-4, 0.01, 0.1].map((std) => best(noisy(std).slice(1, 5)) + 1),
    [3, 2, 1],
  );
  const [loud, loudest] = [noisy(0.1), noisy(1)];
  assert.ok(loud[1] > loud[0]);
  assert.ok([2, 3, 4].every((m) => near(loudest[m] / loudest[m - 1], 1.8, 0.11)));
  // The long fit beats them all, which the measure against the samples would hide. On clean data it lags.
  const [rough, { predictor, lead }] = [changed(noise, "noise", 0.1), noise.methods[5]];
  assert.ok(predictor.order === 3 && predictor.span === 40 && lead === "cost" && best(loud) === 5);
  const chasing = errorsOf({ ...rough, against: "samples" });
  assert.ok(chasing[5] > chasing[0] && chasing[5] > chasing[1]);
  const clean = errorsOf(noise);
  assert.ok(clean[5] > 100 * clean[3]);
  // A long fit of the answers does as well.
  const smoothing = bestRival(rough, { measure: "sample" }).best;
  assert.ok(smoothing.method.lead === "answer" && smoothing.method.predictor.span > 10);
  assert.ok(smoothing.asymptotic <= loud[5], String(smoothing.asymptotic));
  // One step wanders on any lap, and the others keep their ranks.
  const { ts, stepTime, problem, methods } = control;
  assert.ok(ts === 0.2 && near(31 * stepTime, ts, 1e-12) && problem.horizon === 10 && problem.period === 8);
  assert.ok(steps(control) === "0+1 0+9 0+3 29+2 0+17" && methods[3].predictor.order === 3);
  const distances = (scenario) => summaries(scenario).map(({ meanDistance }) => meanDistance ?? Infinity);
  for (const period of [7, 8, 12, 18]) {
    const flown = distances(changed(control, "period", period));
    assert.ok(flown[0] > 1 && falling(flown), `a lap of ${period}`);
  }
  // Each has its best Nc. The thrust stays off its limit, and the aimed cost at its best is level with the answers.
  const byNc = (m, fields) =>
    upTo(31).map((nc) => distances(alone(control, m, { nc, np: methods[m].np && 31 - nc, ...fields }))[0]);
  for (const m of [1, 2, 3, 4]) assert.equal(best(byNc(m)) + 1, methods[m].nc);
  assert.ok(distances(alone(control, 3, { np: 31, nc: 0 }))[0] > distances(control)[3]);
  for (const { input } of run(control).methods.slice(3))
    assert.ok(tail(input).every((thrust) => thrust.every((part) => Math.abs(part) < 0.9 * problem.limit)));
  assert.ok(near(Math.min(...byNc(3, { lead: "cost" })), distances(control)[4], 0.1));
});

test("it stays a ten-minute read", async (t) => {
  const words = (await (await read(t)).locator("#article").innerText()).split(/\s+/).length;
  assert.ok(words > 1000 && words <= 2000, `${words} words`);
});

test("figures play only in view, and stand still under reduced motion", async (t) => {
  const page = await read(t, "", { reducedMotion: "no-preference" });
  const state = (name, wanted) => page.locator(`[data-figure=${name}] [data-state=${wanted}]`).waitFor();
  const [look, frames] = [
    (name) => picture(page, `[data-figure=${name}]`),
    () =>
      page.evaluate(async () => {
        for (let i = 0; i < 10; i++) await new Promise(requestAnimationFrame);
      }),
  ];
  await figure(page, "control").scrollIntoViewIfNeeded();
  await Promise.all([state("control", "playing"), state("chase", "still")]);
  await frames();
  const before = [await look("control"), await look("chase")];
  await frames();
  assert.deepEqual([(await look("control")) === before[0], (await look("chase")) === before[1]], [false, true]);
  await figure(page, "control").getByRole("button", { name: "Pause" }).click();
  await state("control", "still");

  const calm = await read(t);
  await figure(calm, "race").scrollIntoViewIfNeeded();
  await settle(calm);
  assert.equal(await calm.locator("foretrack-figure[data-state=still]").count(), NAMES.length);
});

test("each figure opens in the laboratory, and Back returns to the reader's place", async (t) => {
  const page = await read(t);
  for (const name of NAMES) {
    const [numbers, link] = [await legendOf(figure(page, name)), figure(page, name).getByRole("link")];
    await link.scrollIntoViewIfNeeded();
    await settle(page);
    const place = await page.evaluate(() => scrollY);
    await link.click();
    await page.locator(numbers.length === 0 ? "#explore" : "#standings").waitFor();
    await (numbers.length === 0 ? studyDone(page) : settle(page));
    if (numbers.length > 0)
      assert.deepEqual(await standings(page, name === "control" ? "distance" : "asymptotic"), numbers, name);
    await page.goBack();
    await page.locator("#article").waitFor();
    await page.waitForFunction((wanted) => Math.abs(scrollY - wanted) < 2, place);
  }
  const place = await page.evaluate(() => scrollY);
  await page.reload();
  await page.waitForFunction((wanted) => wanted > 1000 && Math.abs(scrollY - wanted) < 60, place);
  await press(page, "Start the lessons →");
  await page.locator("#lesson-picker").selectOption("The article");
  await page.locator("#article").waitFor();
});

test("it is whole in the offline file, accessible on a dark phone, and prints on white", async (t) => {
  const file = pathToFileURL(join(root, "dist/foretrack.html")).href;
  const page = await read(t, file, { ...PHONE, colorScheme: "dark", offline: true });
  assert.equal(await page.locator("[data-fact]:empty, foretrack-figure[data-state=failed]").count(), 0);
  assert.equal(await page.locator(".equation .katex").count(), 1);
  await assertAccessible(page, "the article");
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  const corner = (canvas) => canvas.getContext("2d").getImageData(1, 1, 1, 1).data[0];
  for (const canvas of await page.locator("#article canvas").all()) assert.ok((await canvas.evaluate(corner)) > 200);
  assert.ok(await page.locator("#top").isHidden());
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(255, 255, 255)");
});
