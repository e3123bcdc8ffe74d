/** A canvas that the module draws on, kept sharp at any size and pixel ratio. */
import * as wasm from "#wasm";
import { call, toJson } from "../../js/api/boundary.js";
import type { Drawn, Sheet } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import { h } from "../ui/dom.js";

/** Something that can be drawn, on the page or into a file. `sheet` is the JSON of a `Sheet`. */
export interface Figure {
  draw(canvas: HTMLCanvasElement, sheet: string): Drawn;
  svg(sheet: string): string;
}

/** How plots look, and when that changes. */
export type Style = Pick<Page, "zoom" | "dark" | "restyled">;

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

  /** `onStale` is called when the picture on the canvas has gone stale. */
  constructor(page: Style, onStale: () => void) {
    this.#page = page;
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
    if (this.visible) this.drawn = call(() => figure.draw(this.canvas, this.#fit()));
  }

  /** Draws one of many frames. The screen keeps what does not move between them. */
  animate(frame: (screen: wasm.Screen) => Drawn | undefined): void {
    if (!this.visible) return;
    const [sheet, { canvas }] = [this.#fit(), this];
    const spare = (): HTMLCanvasElement => h("canvas", { width: canvas.width, height: canvas.height });
    const screen = this.#screen ?? call(() => new wasm.Screen(canvas, sheet, spare));
    this.#screen = screen;
    this.drawn = call(() => frame(screen)) ?? this.drawn;
  }

  #fit(): string {
    if (this.#sheet) return this.#sheet;
    const { canvas } = this;
    const [width, height] = [
      Math.round(this.#size.width * devicePixelRatio),
      Math.round(this.#size.height * devicePixelRatio),
    ];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    Object.assign(canvas.style, { width: `${width / devicePixelRatio}px`, height: `${height / devicePixelRatio}px` });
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
