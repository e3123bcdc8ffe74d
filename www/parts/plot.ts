/** A canvas that the module draws on, kept sharp at any size and pixel ratio. */
import { call, toJson } from "../../js/api/boundary.js";
import type { Drawn, Sheet } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import { h } from "../ui/dom.js";

/** Something that can be drawn, on the page or into a file. `sheet` is the JSON of a `Sheet`. */
export interface Figure {
  draw(canvas: HTMLCanvasElement, sheet: string): Drawn;
  svg(sheet: string): string;
}

export class Plot {
  readonly canvas = h("canvas", { role: "img" });
  readonly element = h("div", { class: "plot" }, this.canvas);
  drawn: Drawn = { frame: null, camera: null, handles: [], targets: [] };
  readonly #page: Page;
  #size = { width: 0, height: 0 };

  /** `redraw` is called when the picture on the canvas has gone stale. */
  constructor(page: Page, redraw: () => void) {
    this.#page = page;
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
    // Not by the event `loadingdone`, which Safari 16.4 never fires. The sample names both parts of the font.
    document.fonts.load("12px Inter", "xμ").then(redraw, redraw);
  }

  get visible(): boolean {
    return this.#size.width >= 8 && this.#size.height >= 8;
  }

  /** The text alternative. */
  describe(text: string): void {
    if (this.canvas.getAttribute("aria-label") !== text) this.canvas.setAttribute("aria-label", text);
  }

  draw(figure: Pick<Figure, "draw">): void {
    if (!this.visible) return;
    const { canvas } = this;
    const [width, height] = [
      Math.round(this.#size.width * devicePixelRatio),
      Math.round(this.#size.height * devicePixelRatio),
    ];
    const style = { width: `${width / devicePixelRatio}px`, height: `${height / devicePixelRatio}px` };
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    Object.assign(canvas.style, style);
    const { zoom, dark } = this.#page;
    const sheet: Sheet = { width: this.#size.width / zoom, height: this.#size.height / zoom, dark, export: false };
    this.drawn = call(() => figure.draw(canvas, toJson(sheet)));
  }

  /** Where a pointer is, in the picture's own pixels. */
  locate({ clientX, clientY }: MouseEvent): [number, number] {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [(clientX - left) / this.#page.zoom, (clientY - top) / this.#page.zoom];
  }
}
