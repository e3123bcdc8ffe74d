/** The page's side of the worker that paints its animated canvases. */
import { Signal } from "../ui/signal.js";
import type { Order } from "../worker/painter.js";
import PainterWorker from "../worker/painter.js?worker&inline";
import type { Frame } from "../worker/replay.js";
import { whileBusy } from "./busy.js";

/** Milliseconds that the worker is given to start. */
const PATIENCE = 20_000;

/** The faces of the plots' font, from the page's style sheet. A worker has no access to the page's own. */
function fonts(): Order {
  const faces = [...document.styleSheets].flatMap((sheet) =>
    [...sheet.cssRules]
      .filter((rule) => rule instanceof CSSFontFaceRule && /Inter/.test(rule.style.getPropertyValue("font-family")))
      .map((rule) => [sheet.href ?? document.baseURI, (rule as CSSFontFaceRule).style] as const),
  );
  return {
    fonts: faces.map(([base, style]) => [
      "Inter",
      style
        .getPropertyValue("src")
        .replace(/url\("?([^")]+)"?\)/, (_, address: string) => `url("${new URL(address, base)}")`),
      { weight: style.getPropertyValue("font-weight"), unicodeRange: style.getPropertyValue("unicode-range") },
    ]),
  };
}

export class Painter {
  /** Its canvases must be drawn again. */
  readonly stale = new Signal();
  readonly #worker: Worker;
  #canvases = 0;

  /** Undefined where a worker cannot paint, or the style sheet cannot be read for its font. The page then paints for itself. */
  static async start(): Promise<Painter | undefined> {
    let worker: Worker | undefined;
    try {
      if (!("transferControlToOffscreen" in HTMLCanvasElement.prototype)) return undefined;
      const order = fonts();
      const started = new PainterWorker();
      worker = started;
      await new Promise((onmessage, onerror) => {
        Object.assign(started, { onmessage, onerror });
        setTimeout(onerror, PATIENCE);
      });
      return new Painter(started, order);
    } catch {
      worker?.terminate();
      return undefined;
    }
  }

  private constructor(worker: Worker, fonts: Order) {
    this.#worker = worker;
    worker.onmessage = () => this.stale.emit();
    worker.postMessage(fonts);
  }

  /** Hands a canvas over for good, and returns the function that paints a frame on it. */
  take(element: HTMLCanvasElement): (frame: Frame) => void {
    const [id, canvas] = [this.#canvases++, element.transferControlToOffscreen()];
    this.#worker.postMessage({ id, canvas } satisfies Order, [canvas]);
    return (frame) => this.#worker.postMessage({ id, frame } satisfies Order, [frame.numbers.buffer]);
  }

  /** Keeps the page busy until all frames so far are on their canvases. */
  finish(): void {
    const { port1, port2: report } = new MessageChannel();
    this.#worker.postMessage({ report } satisfies Order, [report]);
    void whileBusy(async () => {
      await new Promise((onmessage) => Object.assign(port1, { onmessage }));
      port1.close();
    });
  }
}
