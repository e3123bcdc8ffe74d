/** The frames of an animation. Each is drawn from the run when it is asked for, so none can be dropped. */
import type * as wasm from "#wasm";
import { call, toJson } from "../../js/api/boundary.js";
import type { Sheet, Viewpoint } from "../../js/api/types.js";
import { h } from "../ui/dom.js";

export interface Clip {
  /** At its first frame. */
  view: Viewpoint;
  /** Samples in a second. */
  rate: number;
  seconds: number;
  withError: boolean;
  dark: boolean;
}

export class Frames {
  readonly canvas: HTMLCanvasElement;
  readonly count: number;
  readonly perSecond: number;
  readonly #plots: wasm.RunPlots;
  readonly #clip: Clip;
  readonly #sheet: Sheet;

  /** `scale` is the pixels to one of the picture's own. */
  constructor(plots: wasm.RunPlots, clip: Clip, perSecond: number, scale: number) {
    [this.#plots, this.#clip, this.perSecond] = [plots, clip, perSecond];
    this.#sheet = { width: 960, height: clip.withError ? 680 : 540, dark: clip.dark, export: true };
    this.canvas = h("canvas", { width: scale * this.#sheet.width, height: scale * this.#sheet.height });
    this.canvas.getContext("2d", { willReadFrequently: true });
    this.count = Math.max(1, Math.round(clip.seconds * perSecond));
  }

  /** Draws a frame on the canvas. */
  draw(frame: number): void {
    const { view, rate, withError } = this.#clip;
    const playhead = view.playhead + (rate * frame) / this.perSecond;
    const now: Viewpoint = {
      ...view,
      playhead,
      stage: null,
      camera: null,
      noBounds: true,
      animation: withError ? "with-error" : "scene",
    };
    call(() => this.#plots.draw(this.canvas, toJson(this.#sheet), '"scene"', toJson(now)));
  }
}

/** Encodes all the frames. It awaits `between` before each, which throws to cancel. */
export type Encode = (
  frames: Frames,
  between: (frame: number) => Promise<void>,
) => Promise<{ blob: Blob; extension: string }>;
