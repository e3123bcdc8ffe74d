/** Records one lap of the opening race as docs/race.gif, for the README. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import gifenc from "gifenc";
import { PNG } from "pngjs";
import { launchChromium, startServer } from "./lib/browser.js";
import { root, say } from "./lib/process.js";

/** The optimum goes round its path once in about this many samples. */
const LAP = 31;
const SIZE = { width: 1280, height: 720 };
/** The palette's last entry stands for a pixel that has not changed. */
const SAME = 255;

const [server, browser] = [await startServer(), await launchChromium()];
const frames = [];
try {
  const page = await browser.newPage({ viewport: SIZE, reducedMotion: "reduce" });
  await page.goto(server.url);
  await page.waitForSelector("body[data-state=ready] #scrub[max]");
  for (let k = LAP; k < 2 * LAP; k++) {
    await page.locator("#scrub").fill(String(k));
    await page.locator("#scrub").blur();
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    frames.push(new Uint8Array(PNG.sync.read(await page.screenshot()).data));
  }
} finally {
  await browser.close();
  server.stop();
}

const colours = frames.map(({ buffer }) => new Uint32Array(buffer));
const counts = /** @type {Map<number, number>} */ (new Map());
for (const colour of colours[0] ?? []) counts.set(colour, (counts.get(colour) ?? 0) + 1);
const parts = (/** @type {number} */ colour) => [...new Uint8Array(Uint32Array.of(colour).buffer, 0, 3)];
// The quantiser would merge the pale bands of the bowl, so the commonest colours are kept as they are.
const common = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 64);
const palette = [
  ...common.map(([colour]) => parts(colour)),
  ...gifenc.quantize(frames[0] ?? new Uint8Array(), SAME - 64),
];
const places = /** @type {Map<number, number>} */ (new Map());
/** @param {number} colour */
function nearest(colour) {
  if (!places.has(colour)) places.set(colour, gifenc.nearestColorIndex(palette, parts(colour)));
  return places.get(colour) ?? 0;
}
const [gif, indexed] = [gifenc.GIFEncoder(), colours.map((frame) => Uint8Array.from(frame, nearest))];
for (const [i, indices] of indexed.entries()) {
  const changes = indices.map((index, at) => (index === indexed[i - 1]?.[at] ? SAME : index));
  const first = { palette: [...palette, [0, 0, 0]] };
  const later = { transparent: true, transparentIndex: SAME };
  gif.writeFrame(changes, SIZE.width, SIZE.height, { delay: 280, dispose: 1, ...(i === 0 ? first : later) });
}
gif.finish();
writeFileSync(join(root, "docs/race.gif"), gif.bytes());
say("Saved docs/race.gif");
