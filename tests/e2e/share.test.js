import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { preset } from "foretrack";
import {
  errorsOf,
  exported,
  link,
  ORBIT,
  openFiles,
  press,
  recorded,
  root,
  says,
  scenarioOf,
  seek,
  settle,
  standings,
  studyDone,
  type,
  usePages,
} from "./support.js";

const open = usePages();

async function typeAndSave(page, key, value) {
  await type(page, key, value);
  await recorded(page, ({ scenario }) => (scenario[key] ?? scenario.methods[2][key]) === value);
}

test("a link gives the same numbers elsewhere, and history undoes and redoes", async (t) => {
  const page = await open(t, ORBIT);
  const states = [await standings(page)];
  for (const [key, value] of [
    ["ts", 0.3],
    ["np", 5],
  ]) {
    await typeAndSave(page, key, value);
    states.push(await standings(page));
  }
  for (const [move, state] of [
    ["goBack", 1],
    ["goBack", 0],
    ["goForward", 1],
    ["goForward", 2],
  ]) {
    await page[move]();
    await page.waitForSelector(`#standings .asymptotic[data-value="${states[state][2]}"]`);
  }
  await seek(page, 77);
  await press(page, "Share");
  const elsewhere = await open(t, await page.locator("#link").inputValue());
  assert.deepEqual(await standings(elsewhere), states[2]);
  await says(elsewhere, "#position", /^k = 77$/);
});

test("a damaged link gives a message and the default scene", async (t) => {
  const good = link({ scenario: preset("lasso") });
  const usual = errorsOf(preset("wall"), "ready");
  for (const address of [
    good.slice(0, -9),
    "#nonsense",
    "#local",
    good.replace("v1", "v9"),
    link(null),
    link({ scenario: { ...preset("orbit"), ts: -1 } }),
    "?preset=none",
  ]) {
    const page = await open(t, address);
    await says(page, "#notice", /cannot be opened/);
    assert.deepEqual(await standings(page), usual);
  }
  const odd = await open(
    t,
    link({
      scenario: preset("orbit"),
      view: "explore",
      focus: 99,
      k: 1e99,
      study: { kind: "heat", x: null, y: 5, method: "length" },
    }),
  );
  await studyDone(odd);
});

test("released links and files open whole", async (t) => {
  for (const { fragment, scenario, asymptotic, shows = "#main" } of [
    "v1",
    "v1-clock",
    "v1-uses",
    "v1-programs",
    "v1-quadratic",
  ].flatMap((name) => JSON.parse(readFileSync(new URL(`../released/${name}.json`, import.meta.url))))) {
    const page = await open(t, fragment);
    await page.locator(shows).waitFor();
    assert.deepEqual(await scenarioOf(page), scenario);
    for (const [m, error] of (await standings(page)).entries()) assert.ok(Math.abs(error - asymptotic[m]) < 1e-9);
  }
});

test("a scenario is saved and opened, and a bad file loses nothing", async (t) => {
  const page = await open(t, "?preset=robots");
  const [saved, numbers] = [await exported(page, "Scenario as JSON"), await standings(page)];
  await page.locator("#preset").selectOption("orbit");
  await openFiles(page, { "bad.json": String(saved).replace('"ts"', '"tz"') });
  await says(page, "dialog .error-message", /^tz: unknown field/);
  await page.keyboard.press("Escape");
  await openFiles(page, { "saved.json": saved });
  await page.locator("dialog").waitFor({ state: "detached" });
  await settle(page);
  assert.deepEqual(await standings(page), numbers);
});

test("results and plots are exported", async (t) => {
  const page = await open(t, "?preset=constrained", { colorScheme: "dark" });
  assert.equal(
    String(await exported(page, "Results as CSV"))
      .trim()
      .split("\n").length,
    402,
  );
  for (const name of ["Scene", "Error plot", "Magnifier", "Dual variable"]) {
    const svg = String(await exported(page, `${name} as SVG`));
    const text = await page.evaluate(
      (source) => new DOMParser().parseFromString(source, "image/svg+xml").documentElement.textContent,
      svg,
    );
    assert.ok(text.includes("Extrapolation I = 3") && !text.includes("error on line"), name);
    const png = await exported(page, `${name} as PNG`);
    assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)], ["PNG", 2160, 1260]);
  }
});

test("a table is previewed and becomes the signal, without leaving the browser", async (t) => {
  const page = await open(t, ORBIT);
  const requests = [];
  page.on(
    "request",
    (request) => /^http/.test(request.url()) && !request.url().endsWith(".woff2") && requests.push(request),
  );
  const hostile = "<img src=x onerror=alert(1)>";
  const row = (k) =>
    [
      k,
      ...[1, 2, 3, 4].map((j) =>
        k === 9 && j === 1
          ? "-200"
          : Math.sin(k * k * j)
              .toFixed(6)
              .replace(".", ","),
      ),
    ].join(";");
  await openFiles(page, {
    "log.csv": `My log\n\nt;${hostile};b;c;d\n${Array.from({ length: 3000 }, (_, k) => row(k)).join("\n")}`,
  });
  await page.locator("#missing").fill("-200");

  await page.locator("#columns").getByLabel("d", { exact: true }).uncheck();
  await page.locator("#standardise").selectOption("columns");
  await says(page, "#preview", /3,000 rows of 3 columns[\s\S]*<img src=x[\s\S]*Filled 1 missing value/);
  await press(page, "Learn a graph from it");
  const { problem, steps } = await scenarioOf(page);
  assert.deepEqual(
    [problem.kind, problem.signal.columns, steps],
    ["graph", [hostile, "b", "c"], 3000 - problem.window],
  );
  assert.match(String(await exported(page, "Scene as SVG")), /&lt;img/);
  // All that the page asks for is its own table reader, and the script of a worker to run it.
  const assets = readdirSync(join(root, "dist/assets")).filter((name) => /^(foretrack_table_bg|main-)/.test(name));
  assert.deepEqual(
    new Set(requests.map((request) => [request.method(), request.url(), request.postData()].join())),
    new Set(assets.map((name) => ["GET", new URL(`assets/${name}`, page.url()).href, null].join())),
  );

  await press(page, "Share");
  await says(page, "dialog", /too large for a link/);
  const numbers = await standings(page);
  await page.waitForURL(/#local$/);
  await page.reload();
  await settle(page);
  assert.deepEqual(await standings(page), numbers);
});

test("tables can be dropped and pasted", async (t) => {
  const page = await open(t, ORBIT);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["date,temp\n2020-01-01,1\n2020-01-02,2\n2020-01-03,3"], "north.csv"));
    return transfer;
  });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.getByText("3 rows of 1 column").waitFor();
  await page.locator("#paste").fill("date\ttemp\n2020-01-02\t5\n2020-01-03\t6");
  await page.getByText("2 rows of 2 columns").waitFor();
  await press(page, "Track it by least squares");
  assert.deepEqual((await scenarioOf(page)).problem.signal.rows, [
    [2, 5],
    [3, 6],
  ]);
});
