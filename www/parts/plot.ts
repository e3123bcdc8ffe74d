/** A canvas that the module draws on, kept sharp at any size and pixel ratio. */
import * as wasm from "#wasm";
import { call, toJson } from "../../js/api/boundary.js";
import type { Drawn, Sheet } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import type { Painter } from "../core/painter.js";
import { h } from "../ui/dom.js";
import { type Frame, replayOn } from "../worker/replay.js";

/** Something that can be drawn, on the page or into a file. `sheet` is the JSON of a `Sheet`. */
export interface Figure {
  draw(canvas: HTMLCanvasElement, sheet: string): Drawn;
  svg(sheet: string): string;
}

/** How plots look, and when that changes. */
export interface Style extends Pick<Page, "zoom" | "dark" | "restyled"> {
  /** How much a transform enlarges the plot on the screen. */
  scale?: number;
}

const UNMEASURED = { width: 0, height: 0 };

export class Plot {
  readonly canvas = h("canvas", { role: "img" });
  readonly element = h("div", { class: "plot" }, this.canvas);
  drawn: Drawn = { frame: null, camera: null, handles: [], targets: [], links: [] };
  readonly #page: Style;
  #size = UNMEASURED;
  /** The JSON of the `Sheet` that the canvas is fitted to. Undefined once that, or the font, has changed. */
  #sheet: string | undefined;
  #screen: wasm.Screen | undefined;
  readonly #paint: (frame: Frame) => void;
  /** The canvas's size, in its own pixels. */
  pixels = { width: 1, height: 1 };

  /** `onStale` is called when the picture on the canvas has gone stale. With a `painter`, it can only be animated. */
  constructor(page: Style, onStale: () => void, painter?: Painter) {
    this.#page = page;
    this.#paint = painter?.take(this.canvas) ?? replayOn(this.canvas, () => h("canvas"));
    const redraw = (): void => {
      this.#sheet = undefined;
      onStale();
    };
    new ResizeObserver(([entry]) => {
      if (entry) this.#size = entry.contentRect;
      redraw();
    }).observe(this.element);
    const watchRatio = (): void => {
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
        "change",
        () => {
          watchRatio();
          redraw();
        },
        { once: true },
      );
    };
    watchRatio();
    page.restyled.listen(redraw);
    painter?.stale.listen(redraw);
    // beyond-baseline: without it, a plot that a GPU reset wiped is mended by the next resize.
    this.canvas.addEventListener("contextrestored", redraw);
    // Not by the event `loadingdone`, which Safari 16.4 never fires. The sample names both parts of the font.
    document.fonts.load("12px Inter", "xμ").then(redraw, redraw);
  }

  /** Whether the canvas still shows what was last drawn, at the right size and in the right look. */
  get intact(): boolean {
    return this.#sheet !== undefined;
  }

  get visible(): boolean {
    // The observer first reports in the next frame, and a plot may be wanted before that.
    if (this.#size === UNMEASURED && this.element.isConnected) {
      const { width, height } = getComputedStyle(this.element);
      this.#size = { width: Number.parseFloat(width) || 0, height: Number.parseFloat(height) || 0 };
    }
    return this.#size.width >= 8 && this.#size.height >= 8;
  }

  /** The text alternative. */
  describe(text: string): void {
    if (this.canvas.getAttribute("aria-label") !== text) this.canvas.setAttribute("aria-label", text);
  }

  draw(figure: Pick<Figure, "draw">): void {
    if (!this.visible) return;
    const [sheet, { canvas, pixels }] = [this.#fit(), this];
    if (canvas.width !== pixels.width || canvas.height !== pixels.height) Object.assign(canvas, pixels);
    this.drawn = call(() => figure.draw(canvas, sheet));
  }

  /** Draws one of many frames. The screen keeps what does not move between them. */
  animate(frame: (screen: wasm.Screen) => Drawn | undefined): void {
    if (!this.visible) return;
    const sheet = this.#fit();
    const screen = this.#screen ?? call(() => new wasm.Screen(sheet));
    this.#screen = screen;
    this.drawn = call(() => frame(screen)) ?? this.drawn;
    const { numbers, text, needed } = screen;
    this.#paint({ numbers, text, needed, font: wasm.Screen.font(), ...this.pixels });
  }

  #fit(): string {
    if (this.#sheet) return this.#sheet;
    const ratio = devicePixelRatio * (this.#page.scale ?? 1);
    const [width, height] = [Math.round(this.#size.width * ratio), Math.round(this.#size.height * ratio)];
    this.pixels = { width, height };
    Object.assign(this.canvas.style, {
      width: `${width / ratio}px`,
      height: `${height / ratio}px`,
    });
    this.#screen?.free();
    this.#screen = undefined;
    const { zoom, dark } = this.#page;
    this.#sheet = toJson({
      width: this.#size.width / zoom,
      height: this.#size.height / zoom,
      dark,
      export: false,
    } satisfies Sheet);
    return this.#sheet;
  }

  /** Where a pointer is, in the picture's own pixels. */
  locate({ clientX, clientY }: { clientX: number; clientY: number }): [number, number] {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [(clientX - left) / this.#page.zoom, (clientY - top) / this.#page.zoom];
  }
}
