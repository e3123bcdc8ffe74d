/** Paints the frames that the module records. src/web/bindings/screen.rs describes their commands. */

export interface Frame {
  numbers: Float32Array;
  text: string;
  font: string;
  /** The canvas's size, in its own pixels. */
  width: number;
  height: number;
  /** Whether later frames need this one to have been painted. */
  needed: boolean;
}

type Canvas = HTMLCanvasElement | OffscreenCanvas;
type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

const [PATH, CIRCLE, TEXT, BEGIN_STILL] = [0, 1, 2, 3];
/** In the order of the module's `Align`, whose last is centred and reads upwards. */
const ALIGN = ["start", "center", "end", "center"] as const;
const UPWARDS = 3;

/** A context, which is told of a colour or a font only when that changes, since it parses each. */
class Pen {
  readonly context: Context;
  #fill = -1;
  #stroke = -1;
  #size = 0;

  /** Clears the canvas, and fits it to a frame. */
  constructor(context: Context, { numbers: [across = 1, up = 1], width, height }: Frame) {
    const { canvas } = context;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.resetTransform();
    // The browser then does not paint a picture that was replaced within one of its frames.
    context.clearRect(0, 0, width, height);
    context.scale(width / across, height / up);
    this.context = Object.assign(context, { lineCap: "round", textBaseline: "middle" });
  }

  colour(rgb: number, opacity: number, filled: boolean): void {
    this.context.globalAlpha = opacity;
    if (rgb === (filled ? this.#fill : this.#stroke)) return;
    const text = `#${rgb.toString(16).padStart(6, "0")}`;
    if (filled) [this.#fill, this.context.fillStyle] = [rgb, text];
    else [this.#stroke, this.context.strokeStyle] = [rgb, text];
  }

  /** Fills the path, if it has no width. */
  finish(width: number): void {
    if (width === 0) this.context.fill();
    else Object.assign(this.context, { lineWidth: width }).stroke();
  }

  write(text: string, font: string, size: number, align: number, x: number, y: number): void {
    const { context } = this;
    if (size !== this.#size) [this.#size, context.font] = [size, `${size}px ${font}`];
    context.textAlign = ALIGN[align] ?? "start";
    context.save();
    if (align === UPWARDS) context.transform(0, -1, 1, 0, x - y, x + y);
    context.fillText(text, x, y);
    context.restore();
  }

  /** Copies a part of a canvas of the same size, in whole pixels, so that nothing is resampled. */
  copy(from: Canvas, sides: number[]): void {
    const { context } = this;
    const transform = context.getTransform();
    const [left = 0, top = 0, right = 0, bottom = 0] = sides.map((side, i) =>
      Math.round(side * (i % 2 ? transform.d : transform.a)),
    );
    if (right <= left || bottom <= top) return;
    context.globalAlpha = 1;
    context.resetTransform();
    context.drawImage(from, left, top, right - left, bottom - top, left, top, right - left, bottom - top);
    context.setTransform(transform);
  }
}

/** A function that paints frames on a canvas. `spare` makes the canvases that keep their still parts. */
export function replayOn(canvas: Canvas, spare: () => Canvas): (frame: Frame) => void {
  // Each context is asked for once, and at once. In a worker, Firefox may refuse a later call, and the plot then freezes.
  const [own, stills] = [canvas.getContext("2d") as Context, [] as Context[]];
  const still = (index: number): Context => {
    stills[index] ??= spare().getContext("2d") as Context;
    return stills[index];
  };
  return (frame) => {
    const { numbers, text, font } = frame;
    const screen = new Pen(own, frame);
    let [pen, at, written] = [screen, 2, 0];
    const next = (): number => numbers[at++] as number;
    while (at < numbers.length) {
      const [command, { context }] = [next(), pen];
      if (command === PATH || command === CIRCLE) {
        const [rgb, opacity, width] = [next(), next(), next()];
        pen.colour(rgb, opacity, width === 0);
        context.beginPath();
        if (command === CIRCLE) context.arc(next(), next(), next(), 0, 2 * Math.PI);
        else {
          context.lineJoin = next() ? "round" : "bevel";
          for (let count = next(), lifted = true; count > 0; count--) {
            const [x, y] = [next(), next()];
            if (lifted) context.moveTo(x, y);
            else context.lineTo(x, y);
            lifted = Number.isNaN(x);
          }
        }
        pen.finish(width);
      } else if (command === TEXT) {
        pen.colour(next(), next(), true);
        const [size, align, x, y, length] = [next(), next(), next(), next(), next()];
        pen.write(text.slice(written, written + length), font, size, align, x, y);
        written += length;
      } else if (command === BEGIN_STILL) pen = new Pen(still(next()), frame);
      else {
        pen = screen;
        pen.copy(still(next()).canvas, [next(), next(), next(), next()]);
      }
    }
  };
}
