import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after, before } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import axe from "axe-core";
import { run } from "foretrack";
import { launchChromium, startServer } from "../../scripts/lib/browser.js";
import { root } from "../../scripts/lib/process.js";

export { root };

export const ORBIT = "?preset=orbit";

export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true };

export function foretrack(args, input) {
  return spawnSync(process.execPath, [join(root, "js/bin/foretrack.js"), ...args], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
}

/** A folder that is removed after the test, and a function that writes files into it. */
export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), "foretrack-"));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, write };
}

export const link = (state) => `#v1.${deflateSync(JSON.stringify(state)).toString("base64url")}`;

/**
 * Starts a server and a browser for this file. The function returned opens a page, whose errors fail the test.
 * A worker's pictures reach the page a moment after it has settled, so a page whose pixels are compared has
 * `painter: false`, and paints for itself.
 */
export function usePages(usual = { painter: true }) {
  let server;
  let browser;
  before(async () => {
    [server, browser] = [await startServer(), await launchChromium()];
  });
  after(async () => {
    await browser?.close();
    server?.stop();
  });
  return async (t, address = "", { prepare, painter = usual.painter, ready = true, waitUntil, ...options } = {}) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, reducedMotion: "reduce", ...options });
    const errors = [];
    page.setDefaultTimeout(120_000);
    page.on("pageerror", (error) => errors.push(String(error)));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    t.after(async () => {
      const text = await page.locator("body").innerText();
      await page.close();
      assert.deepEqual(errors, []);
      assert.doesNotMatch(text, /\bNaN\b|\bundefined\b|\bInfinity\b/);
    });
    if (!painter) await page.addInitScript(() => delete HTMLCanvasElement.prototype.transferControlToOffscreen);
    await prepare?.(page);
    await page.goto(new URL(address, server.url).href, { waitUntil });
    if (ready) await settle(page);
    return page;
  };
}

/** Waits until no worker owes the page an answer, and what they sent has been drawn. */
export function settle(page) {
  return page.waitForFunction(async () => {
    await document.fonts.ready;
    for (let calm = 0; calm < 3; calm = document.body.dataset.state === "ready" ? calm + 1 : 0)
      await new Promise(requestAnimationFrame);
    return true;
  });
}

/** Waits until an element is visible with these words in it. */
export function says(page, selector, words) {
  return page.locator(selector).filter({ hasText: words }).first().waitFor();
}

/** Waits until the address holds a state that passes a test. */
export function recorded(page, holds) {
  const state = (hash) => JSON.parse(inflateSync(Buffer.from(hash.slice("#v1.".length), "base64url")));
  return page.waitForURL(({ hash }) => hash.startsWith("#v1.") && holds(state(hash)));
}

export async function press(page, ...names) {
  for (const name of names) {
    await page
      .getByRole("button", { name, exact: true })
      .or(page.getByRole("tab", { name, exact: true }))
      .first()
      .click();
    await settle(page);
  }
}

/** The number box of a parameter: the main one, or else that in the open panel. */
export const box = (page, key) => page.locator(`[data-key=${key}] .number:visible`).first();

export async function type(page, key, value) {
  await box(page, key).fill(String(value));
  await box(page, key).press("Enter");
  await settle(page);
}

export async function seek(page, k) {
  await page.locator("#scrub").fill(String(k));
  await settle(page);
}

/** A column of the standings, in the scenario's order. */
export function standings(page, column = "asymptotic") {
  return page.locator("#standings li").evaluateAll(
    (rows, name) =>
      rows
        .sort((a, b) => a.dataset.method - b.dataset.method)
        .map((row) => row.querySelector(`.${name}`).dataset.value)
        .map((value) => (/\d/.test(value) ? Number(value) : value)),
    column,
  );
}

/** What the API gives for the standings. */
export function errorsOf(scenario, measure = "sample") {
  return run(scenario, { summary: true }).methods.map((method) =>
    measure === "ready" ? method.deliveredAsymptotic : method.asymptotic,
  );
}

export const picture = (page, panel) =>
  page
    .locator(`${panel} canvas`)
    .first()
    // `getContext` throws if a worker paints it.
    .evaluate((canvas) => canvas.getContext("2d").canvas.toDataURL());

export async function studyDone(page) {
  await settle(page);
  await page.waitForSelector(".progress[data-state=done]:visible");
  await settle(page);
}

/** The bytes of the file that a button of the Export dialog saves. */
export async function exported(page, name) {
  await press(page, "Export");
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  await page.keyboard.press("Escape");
  await page.locator("dialog").waitFor({ state: "detached" });
  return readFileSync(await download.path());
}

export const scenarioOf = async (page) => JSON.parse(await exported(page, "Scenario as JSON"));

export async function openFiles(page, files) {
  await press(page, "Open");
  await page
    .locator("#files")
    .setInputFiles(
      Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) })),
    );
  await settle(page);
}

/** For `prepare`: messages to workers that pass a test on their `name` and `args` never arrive, as if the work had no end. */
export const withhold = (condition) => (page) =>
  page.addInitScript(`{
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message, transfer) {
      const { name, args } = message;
      if (name && (${condition})) window.withheld = true;
      else post.call(this, message, transfer);
    };
  }`);

export async function assertAccessible(page, where) {
  const { violations } = await page.evaluate(`${axe.source}; axe.run()`);
  const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    grave.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`),
    [],
    where,
  );
  assert.equal(await page.locator("canvas:visible:not([aria-label])").count(), 0, where);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${where} scrolls sideways`);
}

/** Waits until a page has this many figures, and each has been computed or refused. */
export function figuresDone(page, count) {
  return page.waitForFunction(
    (wanted) => document.querySelectorAll("foretrack-figure[data-state]:not([data-state=computing])").length === wanted,
    count,
  );
}

/** The last column of a figure's legend. */
export const legendOf = (figure) =>
  figure.locator("[data-value]").evaluateAll((cells) => cells.map((cell) => Number(cell.dataset.value)));

/** Serves someone's page that has the figure's script, this markup and these files, and returns its address. */
export async function serveFigures(t, markup, { files = {}, charset = "utf-8" } = {}) {
  const { folder, write } = scratch(t);
  copyFileSync(join(root, "dist/figure.js"), join(folder, "figure.js"));
  for (const [name, text] of Object.entries(files)) write(name, text);
  const encoding = charset ? `<meta charset="${charset}">` : "";
  write("notes.html", `<!doctype html>${encoding}<script src="figure.js"></script><body>${markup}`);
  return `${await serveFolder(t, folder)}notes.html`;
}

/** Serves a folder's files on the loopback address until the test ends, and returns the address. */
export async function serveFolder(t, folder) {
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const server = createServer(({ url }, response) => {
    const path = join(folder, new URL(url, "http://localhost").pathname);
    if (!statSync(path, { throwIfNoEntry: false })?.isFile())
      response.writeHead(url === "/favicon.ico" ? 204 : 404).end();
    else
      response
        .writeHead(200, { "content-type": types[extname(path)] ?? "application/octet-stream" })
        .end(readFileSync(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}
