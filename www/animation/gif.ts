/** Frames as a GIF that loops. All share one palette, and each holds only the pixels that have changed. */
import { GIFEncoder, nearestColorIndex, quantize } from "gifenc";
import type { Encode, Frames } from "./frames.js";

/** The entry of the palette that stands for a pixel which has not changed. */
const SAME = 0;
/** How many of the commonest colours are kept as they are. The quantiser would merge the pale bands of a bowl. */
const COMMON = 64;

/** Each as red, green and blue, from the lowest byte up. */
function pixelsOf(frames: Frames, frame: number): Uint32Array {
  frames.draw(frame);
  const { width, height } = frames.canvas;
  return new Uint32Array(
    frames.canvas.getContext("2d")?.getImageData(0, 0, width, height).data.buffer ?? new ArrayBuffer(0),
  );
}

const channels = (colour: number): number[] => [colour & 255, (colour >> 8) & 255, (colour >> 16) & 255];

/** From the first frame, the middle one and the last. It has 255 colours at most. */
function paletteOf(frames: Frames): number[][] {
  const samples = [0, 0.5, 1].map((share) => pixelsOf(frames, Math.round(share * (frames.count - 1))));
  const [all, counts] = [new Uint32Array(3 * Number(samples[0]?.length)), new Map<number, number>()];
  for (const [i, pixels] of samples.entries()) all.set(pixels, i * pixels.length);
  for (const colour of all) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const common = [...counts].sort((a, b) => b[1] - a[1]).slice(0, COMMON);
  return [...common.map(([colour]) => channels(colour)), ...quantize(new Uint8Array(all.buffer), 255 - COMMON)];
}

export const encodeGif: Encode = async (frames, between) => {
  const [gif, palette, { width, height }] = [GIFEncoder(), paletteOf(frames), frames.canvas];
  // The entry for each colour that has been met, and that of each pixel on screen.
  const [entries, shown] = [new Uint8Array(2 ** 24), new Uint8Array(width * height)];
  for (let frame = 0; frame < frames.count; frame++) {
    await between(frame);
    const [pixels, changes] = [pixelsOf(frames, frame), new Uint8Array(shown.length)];
    for (let at = 0; at < pixels.length; at++) {
      const colour = (pixels[at] as number) & 0xffffff;
      entries[colour] ||= 1 + nearestColorIndex(palette, channels(colour));
      const entry = entries[colour] as number;
      changes[at] = entry === shown[at] ? SAME : entry;
      shown[at] = entry;
    }
    const own = frame === 0 ? { palette: [[0, 0, 0], ...palette] } : { transparent: true, transparentIndex: SAME };
    gif.writeFrame(changes, width, height, { delay: 1000 / frames.perSecond, dispose: 1, ...own });
  }
  gif.finish();
  return { blob: new Blob([gif.bytes()], { type: "image/gif" }), extension: "gif" };
};
