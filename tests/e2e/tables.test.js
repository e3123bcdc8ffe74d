import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { preset } from "foretrack";
import { exported, foretrack, openFiles, press, root, says, scenarioOf, scratch, settle, usePages } from "./support.js";

const open = usePages();
const WORKBOOK = join(root, "tests/cases/workbook.xlsx");
const ROWS = [
  [1.5, 20.5],
  [2.25, 19.25],
  [1.75, 21.75],
  [3.5, 22.5],
  [2.75, 18.75],
  [4.25, 23.25],
  [3.25, 24.5],
  [5.5, 17.5],
];
const hourly = (rows) =>
  [
    "date,a,b,c",
    ...Array.from({ length: rows }, (_, k) => [
      new Date(Date.UTC(2021, 0, 1, k)).toISOString(),
      ...[1, 2, 3].map((j) => Math.sin(0.03 * k * j)),
    ]),
  ].join("\n");

function imported(...args) {
  const { status, stdout, stderr } = foretrack(["import", ...args]);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

test("a workbook is read from its fullest sheet, or the one named", () => {
  const { columns, rows, notes } = imported(WORKBOOK);
  assert.deepEqual([columns, rows], [["a", "b"], ROWS]);
  assert.match(notes.join(), /sheet “Log”.*time is in “when”/);
  assert.doesNotMatch(notes.join(), /Uneven/);
  assert.deepEqual(imported(WORKBOOK, "--sheet", "Short").rows, [[7], [9], [8]]);
  assert.match(foretrack(["import", WORKBOOK, "--sheet", "Absent"]).stderr, /has no sheet “Absent”. It has “About”/);
  assert.match(
    foretrack(["import", "-"], readFileSync(WORKBOOK).subarray(0, 900)).stderr,
    /input: is a spreadsheet that cannot be read/,
  );
});

test("a small workbook whose first sheet is a chart is read", () => {
  assert.deepEqual(imported(join(root, "tests/cases/chart-sheet.xlsx")).rows, [[7], [9], [8]]);
});

test("a workbook keeps its milliseconds and its long durations, and a stray cell takes no memory", () => {
  const halves = (length) => Array.from({ length }, (_, k) => [k + 0.5]);
  for (const [name, length] of Object.entries({ milliseconds: 200, "long-durations": 20 })) {
    const { columns, rows, notes } = imported(join(root, `tests/cases/${name}.xlsx`));
    assert.deepEqual([columns, rows], [["v"], halves(length)]);
    assert.doesNotMatch(notes.join(), /Uneven|goes back/);
  }
  const parts = unzipSync(readFileSync(join(root, "tests/cases/stray-cell.xlsx")));
  const sheet = strFromU8(parts["xl/worksheets/sheet1.xml"]);
  const furthest = sheet.replace(/(.*)<row r="\d+"(.*?)<c r="\w+"/s, '$1<row r="1048576"$2<c r="XFD1048576"');
  assert.notEqual(furthest, sheet);
  for (const text of [sheet, furthest]) {
    const input = zipSync({ ...parts, "xl/worksheets/sheet1.xml": strToU8(text) });
    const command = ["--max-old-space-size=100", join(root, "js/bin/foretrack.js"), "import", "-"];
    assert.equal(JSON.parse(execFileSync(process.execPath, command, { input })).rows.length, 20);
  }
});

test("flags overrule the reader, and a bad one is named", (t) => {
  const file = scratch(t).write("t.csv", "p,q,r\nn,a,b\n3,30,5\n1,10,4\n2,20,9\n");
  assert.deepEqual(imported(file, "--header", "1", "--time", "q", "--order", "time").rows, [
    [1, 4],
    [2, 9],
    [3, 5],
  ]);
  for (const flags of [
    ["--header", "x"],
    ["--order", "up"],
    ["--shape", "long"],
    ["--time", "z"],
  ]) {
    const { status, stderr } = foretrack(["import", file, ...flags]);
    assert.ok(status === 2 && stderr.includes(flags[0].slice(2)), stderr);
  }
});

test("--data adapts a preset, with a note on each change and a finding", (t) => {
  const log = scratch(t).write("log.csv", hourly(300));
  const notes = (name) =>
    foretrack(["run", "-", "--data", log, "--steps", "all", "--summary"], JSON.stringify(preset(name))).stderr;
  assert.match(notes("lasso"), /Note: .*taylor-fd.*Note: On this data prediction helps/s);
  assert.match(notes("boundary"), /D is the identity.*regularizer is not for 3 variables/s);
});

test("the page fetches the reader of workbooks only for one, and has it offline too", async (t) => {
  const scripts = new Set();
  const prepare = (page) =>
    page.on("request", (request) => request.url().endsWith(".js") && scripts.add(request.url()));
  for (const address of ["", pathToFileURL(join(root, "dist/foretrack.html")).href]) {
    const page = await open(t, address, { prepare });
    assert.ok(address || ![...scripts].some((url) => url.includes("workbook")));
    await openFiles(page, { "book.xlsx": readFileSync(WORKBOOK) });
    await says(page, "#preview", "8 rows of 2 columns");
    await page.locator("#sheet").selectOption("Short");
    await says(page, "#preview", "3 rows of 1 column");
  }
  // The page and its two workers, and then the reader of workbooks and its worker.
  assert.equal(scripts.size, 5);
});

test("the preview shows the file's lines, even when it is refused, and obeys the user", async (t) => {
  const page = await open(t);
  await openFiles(page, { "bad.csv": "a,b\n1,2\n<b>3</b>,4,5\n6,7\n" });
  await says(page, "#raw", "<b>3</b>,4,5");
  await press(page, "Remove bad.csv");
  await page.locator("#paste").fill("p,q,r\nt,a,b\n0,30,5\n1,10,4\n2,20,9\n5,7,8\n");
  await says(page, "#preview", "4 rows of 2 columns");
  await page.locator("#resample").check();
  await says(page, "#preview", "6 rows of 2 columns");
  await page.locator("#resample").uncheck();
  await press(page, "Make line 1 the header");
  await page.locator("#time-column").selectOption("none");
  await page.locator("#row-order").selectOption("reversed");
  await settle(page);
  assert.deepEqual(await page.locator("#preview :is(th, tbody tr:first-child td)").allInnerTexts(), [
    "p",
    "q",
    "r",
    "5",
    "7",
    "8",
  ]);
});

test("a first run is plain, says whether prediction helps, and shows the file's times", async (t) => {
  const page = await open(t);
  await openFiles(page, { "log.csv": hourly(2000) });
  await press(page, "Track it by least squares");
  await says(
    page,
    "#race",
    /helps: the mean error of “.*” when ready is .* lower than correction's, at equal work, and its worst/,
  );
  assert.deepEqual(Object.keys((await scenarioOf(page)).problem), ["kind", "signal"]);
  assert.match(String(await exported(page, /Error.*SVG/)), /\d+ Feb.*Time, from 1 Jan 2021/s);
  await press(page, "at the sample");
  await says(page, "#race", "Correction alone is exact at the sample");
});
