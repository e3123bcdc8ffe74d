/** The built page in Chromium. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { preset, presets } from "foretrack";
import { launchChromium, startServer } from "../scripts/lib/browser.js";
import { root } from "../scripts/lib/process.js";
import { measureHand } from "./hand.js";
import { figure, quantile, row } from "./measure.js";
import { sliderTimes, timerDelays } from "./probes.js";

/** @typedef {import("playwright-core").Page} Page @typedef {(query: string, cores?: number) => Promise<Page>} Open */
/** @typedef {[name: string, milliseconds: number]} Timing */

/** @param {Page} page @param {number} steps */
async function setSteps(page, steps) {
  await page.getByRole("button", { name: "Problem", exact: true }).click();
  await page.getByLabel("Run length, as a number").fill(String(steps));
  await page.keyboard.press("Enter");
}

/** Median milliseconds of a sweep over Ts, on one worker and on two. @param {Open} open */
async function sweepTimes(open) {
  const pages = [await open("?preset=lasso", 1), await open("?preset=lasso", 2)];
  const times = pages.map(() => /** @type {number[]} */ ([]));
  for (const page of pages) await setSteps(page, 5000);
  for (let round = 0; round <= 5; round++) {
    for (const [i, page] of pages.entries()) {
      await page.getByRole("button", { name: round === 0 ? "Explore" : "Run again" }).click();
      const done = await page.waitForSelector("#explore .progress[data-state=done]");
      if (round > 0) times[i]?.push(Number(await done.getAttribute("data-milliseconds")));
    }
  }
  return times.map((each) => quantile(each, 0.5));
}

/** Kilobytes of all that the opening screen fetches. @param {Open} open */
async function firstLoad(open) {
  const page = await open("");
  const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  await page.close();
  const assets = fetched.filter((name) => /^http.*(?<!\.woff2)$/.test(name)).map((name) => new URL(name).pathname);
  const files = ["index.html", ...new Set(assets)];
  return files.reduce((total, name) => total + gzipSync(readFileSync(join(root, "dist", name))).length, 0) / 1000;
}

/** The large inputs, all synthetic, as files in a folder. @param {string} folder */
function writeInputs(folder) {
  const write = (/** @type {string} */ name, /** @type {string} */ text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const indices = (/** @type {number} */ length) => [...Array(length).keys()];
  const [lasso, regression, n] = [preset("lasso"), preset("regression"), indices(1000)];
  const D = n.map((i) =>
    n.map((j) => Number((Number(i === j) + 0.005 * Math.sin(i * i + 7 * i * j + 3 * j * j)).toFixed(6))),
  );
  const signal = { kind: "sinusoid", amplitude: n.map(() => 1), omega: n.map(() => 0.06), phase: n };
  const reading = (/** @type {number} */ k, /** @type {number} */ j) =>
    (
      10 -
      5 * Math.cos(k / 1394) +
      3 * Math.sin(k / 3.82 + j / 9) +
      2 * Math.sin(k / 31 + j / 3) +
      0.4 * Math.sin(k * k * (j + 1))
    ).toFixed(1);
  const lines = indices(17_520).map((k) =>
    [new Date(k * 3.6e6).toISOString(), ...indices(25).map((j) => reading(k, j))].join(),
  );
  return {
    small: write("small.json", JSON.stringify(lasso)),
    million: write("million.json", JSON.stringify({ ...lasso, steps: 1e6 })),
    dense: write(
      "dense.json",
      JSON.stringify({
        ...lasso,
        steps: 30,
        methods: lasso.methods.slice(0, 3),
        problem: { kind: "least-squares", D, signal },
      }),
    ),
    agents: write(
      "agents.json",
      JSON.stringify({ ...regression, problem: { ...regression.problem, agents: 1000, points: 20_000 } }),
    ),
    table: write("table.csv", [["date", ...indices(25).map((j) => `Station ${j + 1}`)].join(), ...lines].join("\n")),
  };
}

/** The waits from picking a file to the end of its run. @param {Page} page @param {string} file @param {string} [use] */
async function waitToOpen(page, file, use) {
  await page.getByRole("button", { name: "Open", exact: true }).click();
  // The driver's own scripts for picking a file and finding a button run before the clock starts.
  const picker = await page.waitForSelector("#files");
  await picker.evaluate((input) =>
    input.addEventListener("change", (event) => event.stopImmediatePropagation(), { capture: true, once: true }),
  );
  await picker.setInputFiles(file);
  const reading = await timerDelays(picker, "change");
  return use ? [...reading, ...(await timerDelays(await page.waitForSelector(`text=${use}`), "click"))] : reading;
}

/** @param {number} unit Milliseconds for 1,000 samples of the fused loop. */
export async function measurePage(unit) {
  const [server, browser, folder] = [
    await startServer(),
    await launchChromium(),
    mkdtempSync(join(tmpdir(), "foretrack-")),
  ];
  /** @type {Open} */
  const open = async (query, cores) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, reducedMotion: "reduce" });
    page.setDefaultTimeout(300_000);
    if (cores)
      await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
    await page.goto(server.url + query);
    await page.waitForSelector("body[data-state=ready]");
    return page;
  };
  /** The slowest of some timings. @param {string} work @param {Timing[]} timings @param {number} target */
  const slowest = (work, timings, target) => {
    const [name, time] = timings.reduce((worst, timing) => (timing[1] > worst[1] ? timing : worst));
    if (process.env.VERBOSE) console.error(work, timings.map(([name, time]) => `${name} ${figure(time)}`).join(", "));
    return row(
      work,
      time / unit,
      "at most",
      target,
      " units",
      `${figure(time)} ms${timings.length > 1 ? `, ${name}` : ""}`,
    );
  };
  /** @type {Record<"first" | "onTable", Timing[]>} */
  const times = { first: [], onTable: [] };
  /** @param {Page} page @param {string} key @param {boolean} toTheEnd */
  const slide = async (page, key, toTheEnd) => quantile(await sliderTimes(page, key, toTheEnd), 0.5);

  try {
    const hand = await measureHand(browser, server.url);
    for (const name of presets()) {
      const page = await open(`?preset=${name}`);
      for (const key of ["np", "ts"]) {
        // A race in which nothing predicts has no Np.
        if (await page.locator(`#main-sliders [data-key=${key}]`).count())
          times.first.push([`\`${key}\` on \`${name}\``, await slide(page, key, true)]);
      }
      await page.close();
    }

    const inputs = writeInputs(folder);
    const waits = [];
    // Each limit is the wait of release fac89c9, in units.
    for (const [limit, work, file, use] of /** @type {[number, string, string, string?][]} */ ([
      [25, "the `lasso` preset, for comparison", inputs.small],
      [40, "a million steps", inputs.million],
      [28, "dense D, n = 1,000", inputs.dense],
      [45, "1,000 agents", inputs.agents],
      [49, "a 17,520 × 25 table, by least squares", inputs.table, "Track it by least squares"],
      [72, "that table, as a graph", inputs.table, "Learn a graph from it"],
    ])) {
      const page = await open("?preset=orbit");
      const longest = Math.max(...(await waitToOpen(page, file, use)));
      waits.push(slowest(`Longest wait for input: ${work}`, [[work, longest]], limit));
      if (use) times.onTable.push([use, await slide(page, "np", false)]);
      await page.close();
    }

    const [one = 0, two = 0] = await sweepTimes(open);
    return [
      ...hand,
      ...waits,
      slowest("Slider to first redrawn plots, slowest preset", times.first, 10),
      slowest("Slider to first redrawn plots, on that table", times.onTable, 10),
      row(
        "A sweep on two workers, speed over one",
        one / two,
        "at least",
        1.6,
        "×",
        `${figure(two)} against ${figure(one)} ms`,
      ),
      row("First load with gzip, without fonts", await firstLoad(open), "at most", 950, " KB"),
    ];
  } finally {
    await browser.close();
    server.stop();
    rmSync(folder, { recursive: true });
  }
}
