/** Questions of a user's own: written, passed on as a link, a file or a figure, and asked. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  assertAccessible,
  figuresDone,
  link,
  ORBIT,
  openFiles,
  press,
  recorded,
  root,
  says,
  serveFigures,
  settle,
  usePages,
} from "./support.js";

const open = usePages();

const RELEASED = JSON.parse(readFileSync(join(root, "tests/released/v1-lessons.json")));
const LESSON = JSON.parse(/```json\n(.*?)```/s.exec(readFileSync(join(root, "docs/teaching.md"), "utf8"))[1]);
const HOSTILE = String.raw`'></foretrack-figure></script><img src=x onerror="window.ran=1"> &amp; $\href{javascript:ran=1}{a}$`;

async function host(t, markup, count = 1) {
  const page = await open(t, await serveFigures(t, markup), { ready: false });
  await figuresDone(page, count);
  return page;
}

/** Guesses and goes to the goal, and returns the explanation. It must stay hidden until then. */
async function answer(scope, choice) {
  await scope.getByRole("radio").nth(choice).check();
  await scope.getByRole("button", { name: "Lock my guess" }).click();
  await scope.locator("#evidence tbody").waitFor();
  assert.ok(await scope.locator("#answer").isHidden());
  await scope.getByRole("button", { name: "Do it for me" }).click();
  await scope.locator("#answer").waitFor();
  return scope.locator("#answer").innerText();
}

test("a question is written, and asked from its link, its figure and its file, with its markup as text", async (t) => {
  const page = await open(t, ORBIT);
  await press(page, "Share", "Ask a question", "Try it");
  await says(page, "dialog .error-message", /^Question: is empty/);
  const typed = { Title: HOSTILE, Question: `Why $T_s$? ${HOSTILE}`, Choices: `No\n${HOSTILE}`, Explanation: HOSTILE };
  for (const [name, text] of Object.entries(typed)) await page.getByLabel(name, { exact: true }).fill(text);
  await page.getByLabel("Right choice").selectOption("1");
  await press(page, "Get its link or figure");
  await assertAccessible(page, "the form of a question");
  const [address, markup] = [await page.locator("#link").inputValue(), await page.locator("#snippet").inputValue()];
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save as a file")]);

  const fromFile = await open(t);
  await openFiles(fromFile, { "lesson.json": readFileSync(await download.path()) });
  for (const reader of [await open(t, address), await host(t, markup.replace(/^<script.*\n/, "")), fromFile]) {
    await reader.locator("fieldset.question math").first().waitFor({ state: "attached" });
    assert.match(
      await answer(reader, 1),
      /^You were right: '><\/foretrack-figure><\/script><img src=x onerror="window.ran=1"> &amp;/,
    );
    assert.equal(await reader.locator("[onerror], [href^=javascript]").count(), 0);
    assert.equal(await reader.evaluate(() => window.ran), undefined);
  }

  // The draft outlasts the page.
  await page.reload();
  await settle(page);
  await press(page, "Share", "Ask a question");
  assert.equal(await page.getByLabel("Explanation").inputValue(), HOSTILE);
});

test("a malformed question names its field, in a figure, a file and a link", async (t) => {
  const [question] = LESSON.questions;
  const slider = (change) => ({ slider: { ...question.slider, ...change } });
  const faults = [
    ["prompt", { prompt: undefined }],
    ["promt", { promt: "?" }],
    ["choices", { choices: ["One"] }],
    ["choices[1]", { choices: ["One", 2] }],
    ["answer", { answer: 3 }],
    ["columns[0]", { columns: ["speed"] }],
    ["slider.goal", slider({ goal: 7 })],
    ["slider.goal", slider({ goal: question.scenario.ts })],
    ["slider.key", slider({ key: "speed" })],
    ["slider.min", slider({ min: -1 })],
    ["slider.method", { slider: { key: "nc", min: 1, max: 5, goal: 3, method: 9 } }],
    ["title", { title: "a\ud83d" }],
    [
      "followUps[0].method.nc",
      {
        followUps: [
          { invitation: "a", button: "b", reading: "c", method: { ...question.scenario.methods[0], nc: -1 } },
        ],
      },
    ],
    ["scenario.ts", { scenario: { ...question.scenario, ts: -1 } }],
  ].map(([field, change]) => [`questions[0].${field}: `, { version: 1, questions: [{ ...question, ...change }] }]);
  const markup = faults.map(([, lesson]) => `<foretrack-figure lesson='${JSON.stringify(lesson)}'></foretrack-figure>`);
  const figures = await host(t, markup.join(""), faults.length);
  for (const [i, [field]] of faults.entries())
    assert.ok((await figures.locator("foretrack-figure").nth(i).locator(".frame").innerText()).includes(field), field);

  const [field, own] = faults[8];
  const page = await open(t);
  await openFiles(page, { "lesson.json": JSON.stringify(own) });
  await says(page, "dialog .error-message", field);
  await says(await open(t, link({ scenario: question.scenario, view: "learn", lesson: "1", own })), "body", field);
});

test("one of our lessons can be copied and changed", async (t) => {
  const page = await open(t);
  await press(page, "Learn");
  await page
    .getByRole("button", { name: /lesson/i })
    .first()
    .click();
  await press(page, "Copy and change");
  await page.getByLabel("Explanation").fill(String.raw`$\norm x$`);
  await press(page, "Try it");
  await says(page, "dialog .error-message", /^Explanation: has a mistake in its TeX.*norm/);
  await page.getByLabel("Explanation").fill("In my own words.");
  await press(page, "Try it");
  assert.equal(await answer(page, 1), "You were right: It shrinks, but stays. In my own words.");
});

test("a released lesson opens from its link and in its figure, question by question", async (t) => {
  const page = await open(t, RELEASED.fragment);
  const figure = await host(t, RELEASED.markup, 2);
  for (const reader of [page, figure]) {
    assert.match(await answer(reader, 1), /^You were right: It falls to a quarter/);
    assert.match(await reader.locator("#evidence tbody tr").last().innerText(), /\t(3\.9|4|4\.0)$/);
    await reader.getByRole("button", { name: "Next question" }).click();
    await says(reader, "legend", "Give correction");
    assert.match(await answer(reader, 0), /^Not as you guessed/);
  }
  await press(page, "Recap →");
  await says(page, "#lesson", "You guessed 1 of 2 right.");
  assert.equal((await figure.locator("foretrack-figure").last().boundingBox()).height, 480);
});

test("TeX that would take too long stays text, and each follow-up reads its own method", async (t) => {
  const [question] = LESSON.questions;
  const macro = `\\def\\a{${"x+".repeat(1000)}}${"\\a".repeat(100)}`;
  const followUps = [1, 3].map((order) => ({
    invitation: "More?",
    button: `Add ${order}`,
    reading: `Order ${order}: {ratio}`,
    method: { ...question.scenario.methods[1], predictor: { kind: "extrapolation", order } },
  }));
  const changed = { prompt: `$${macro}$`, explanation: `$${"{".repeat(1900)}x${"}".repeat(1900)}$`, followUps };
  const page = await open(t, ORBIT);
  await openFiles(page, { "lesson.json": JSON.stringify({ version: 1, questions: [{ ...question, ...changed }] }) });
  await recorded(page, ({ lesson }) => lesson === "1");
  assert.equal(await page.locator("fieldset.question legend").textContent(), macro);
  await page.goBack();
  await page.waitForSelector("body[data-view=watch]");
  await page.goForward();
  await answer(page, 1);
  await press(page, "Add 3");
  assert.match((await page.locator(".finale:visible").allInnerTexts()).join(), /^Order 3: 0\.\d+ times$/);
});
