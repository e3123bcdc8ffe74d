/** The export of a GIF or a video. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { ALL_FORMATS, BufferSource, Input } from "mediabunny";
import { assertAccessible, ORBIT, press, says, usePages } from "./support.js";

const open = usePages();

async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await download.path());
}

/** Runs in the page. The size and length of a GIF, and how many of its frames differ from the one before. */
async function decode(base64) {
  const decoder = new ImageDecoder({ data: Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)), type: "image/gif" });
  await Promise.all([decoder.tracks.ready, decoder.completed]);
  const context = new OffscreenCanvas(240, 135).getContext("2d", { willReadFrequently: true });
  const found = { changes: 0, microseconds: 0 };
  for (let frameIndex = 0, last; frameIndex < decoder.tracks.selectedTrack.frameCount; frameIndex++) {
    const { image } = await decoder.decode({ frameIndex });
    context.drawImage(image, 0, 0, 240, 135);
    const { data } = context.getImageData(0, 0, 240, 135);
    found.changes += Number(data.some((value, i) => value !== last?.[i]));
    [last, found.size, found.microseconds] = [
      data,
      [image.displayWidth, image.displayHeight],
      found.microseconds + image.duration,
    ];
    image.close();
  }
  return found;
}

test("ten seconds of orbit make a GIF under 5 MB, in which every frame moves", async (t) => {
  const page = await open(t, ORBIT);
  await press(page, "Export", "GIF or video…");
  await assertAccessible(page, "the animation's dialog");
  const gif = await saved(page, "Save a GIF");
  t.diagnostic(`${gif.length} bytes`);
  assert.ok(gif.length < 5e6);
  assert.deepEqual(await page.evaluate(decode, gif.toString("base64")), {
    changes: 200,
    microseconds: 1e7,
    size: [960, 540],
  });
});

test("a bad length is named, Cancel saves nothing, and a video has every frame", async (t) => {
  const page = await open(t);
  let downloads = 0;
  page.on("download", () => downloads++);
  await press(page, "Export", "GIF or video…");
  await page.getByLabel("With the error plot").check();
  const seconds = (value) =>
    page
      .getByLabel("Seconds")
      .fill(value)
      .then(() => page.getByLabel("Seconds").blur());
  await seconds("1000");
  await says(page, "dialog .error-message", /^Seconds: must be from/);
  await seconds("60");
  await page.getByRole("button", { name: "Save a GIF" }).click();
  await page.waitForFunction(() => document.querySelector("dialog progress").value > 0);
  await press(page, "Cancel");
  await seconds("0.5");
  const input = new Input({ source: new BufferSource(await saved(page, "Save a video")), formats: ALL_FORMATS });
  const track = await input.getPrimaryVideoTrack();
  assert.deepEqual(
    [track.codedWidth, track.codedHeight, (await track.computePacketStats()).packetCount],
    [1440, 1020, 15],
  );
  assert.equal(downloads, 1);
});
