/** A worker that paints the page's animated canvases, which leaves the page's own thread free for input. */
import { type Frame, replayOn } from "./replay.js";

export type Order =
  /** For each font, the source and the descriptors of its `@font-face`. */
  | { fonts: [family: string, source: string, descriptors: FontFaceDescriptors][] }
  | { id: number; canvas: OffscreenCanvas }
  | { id: number; frame: Frame }
  /** The port is sent a message once all frames before it have been painted. */
  | { report: MessagePort };

/** `stale`: the fonts have come, or a canvas was wiped, so that all must be drawn again. */
type Answer = "ready" | "stale";

const painters = new Map<number, (frame: Frame) => void>();
/** The newest frame of each canvas that has yet to be painted. If painting falls behind, older ones are dropped. */
const waiting = new Map<number, Frame>();
const answer = (word: Answer): void => postMessage(word);

function paint(): void {
  for (const [id, frame] of waiting) {
    waiting.delete(id);
    try {
      painters.get(id)?.(frame);
    } catch (error) {
      // One canvas that fails, for want of memory say, must not stop the others or the page's reports.
      reportError(error);
    }
  }
}

/** Its message comes after the orders that are already waiting. */
const { port1: afterOrders, port2 } = new MessageChannel();
port2.onmessage = paint;

self.onmessage = ({ data: order }: MessageEvent<Order>) => {
  if ("report" in order) {
    paint();
    order.report.postMessage(null);
  } else if ("fonts" in order) {
    const { fonts } = self as unknown as { fonts: Set<FontFace> };
    const faces = order.fonts.map((font) => new FontFace(...font));
    for (const face of faces) fonts.add(face);
    void Promise.allSettled(faces.map((face) => face.load())).then(() => answer("stale"));
  } else if ("canvas" in order) {
    // beyond-baseline: without it, a plot that a GPU reset wiped is mended by the next resize.
    order.canvas.addEventListener("contextrestored", () => answer("stale"));
    painters.set(
      order.id,
      replayOn(order.canvas, () => new OffscreenCanvas(1, 1)),
    );
  } else {
    if (waiting.get(order.id)?.needed) paint();
    if (waiting.size === 0) afterOrders.postMessage(null);
    waiting.set(order.id, order.frame);
  }
};

if (!("fonts" in self) || !new OffscreenCanvas(1, 1).getContext("2d")) throw new Error("A worker cannot paint here.");
answer("ready");
