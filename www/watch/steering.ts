/** "Steer the target": the pointer is sampled as the data, and the recording becomes the scenario's signal. */

import type { Camera, Edit } from "../../js/api/types.js";
import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import type { Plot } from "../parts/plot.js";
import type { ErrorMessage } from "../ui/notice.js";
import { arrowMove, type Pixel, toPoint } from "../ui/pointer.js";

/** Seconds between samples. */
const PERIOD = 0.1;
/** Five minutes. The run is recomputed at each sample. */
const MOST_SAMPLES = 3000;

/** Pixels that a pointer on its way out of the scene may be from where it was last seen in it. */
const STRIDE = 160;
/** Samples without a move that make a pause, and those that the trip to a button may take. */
const [PAUSE, LONGEST_TRIP] = [3, 40];

/** How much of a path is left without its last stretch, in which it heads for a goal. */
function beforeApproach(path: Pixel[], goal: Pixel): number {
  let kept = path.length;
  for (let i = kept - 1; i > Math.max(0, path.length - LONGEST_TRIP) && kept - i <= PAUSE; i--) {
    const [[x, y], [toX, toY]] = [path[i - 1] as Pixel, path[i] as Pixel];
    const move = Math.hypot(toX - x, toY - y);
    if (move < 2) continue;
    const ahead = ((toX - x) * (goal[0] - x) + (toY - y) * (goal[1] - y)) / Math.hypot(goal[0] - x, goal[1] - y);
    if (ahead < 0.6 * move) break;
    kept = i;
  }
  return kept;
}

export function canSteer({ scenario: { problem }, runPlots }: Session): boolean {
  return problem.kind === "mpc" || (problem.kind === "least-squares" && runPlots.stepsInside);
}

export class Steering {
  /** Set while steering. */
  camera: Camera | undefined;
  readonly #session: Session;
  readonly #player: Player;
  readonly #plot: Plot;
  readonly #errorMessage: ErrorMessage;
  #pointer: Pixel | undefined;
  /** Where it was at each sample. */
  #path: Pixel[] = [];
  /** Whether a mouse has travelled out of the scene since the last sample. */
  #travelled = false;
  /** Whether the session has answered any sample. */
  #showing = false;
  #owed = 0;
  #wasPlaying = false;

  constructor(session: Session, player: Player, plot: Plot, errorMessage: ErrorMessage) {
    [this.#session, this.#player, this.#plot, this.#errorMessage] = [session, player, plot, errorMessage];
    const { canvas } = plot;
    for (const name of ["pointerdown", "pointermove"] as const) {
      canvas.addEventListener(name, (event) => {
        this.#pointer = plot.locate(event);
      });
    }
    canvas.addEventListener("pointerleave", (event) => {
      const [[x, y], last] = [plot.locate(event), this.#pointer];
      this.#travelled =
        event.pointerType !== "touch" && last !== undefined && Math.hypot(x - last[0], y - last[1]) < STRIDE;
      this.#pointer = undefined;
    });
    canvas.addEventListener("keydown", (event) => {
      if (this.camera) this.#pointer = arrowMove(event, this.#pointer ?? this.camera.origin) ?? this.#pointer;
    });
    // Opening another scenario ends the recording; moving a slider does not.
    session.committed.listen(() => {
      const continues = this.#samples > 0 && session.description.recordedRows !== null;
      if (this.camera && !(continues && canSteer(session))) this.#end();
    });
  }

  get #samples(): number {
    return this.#path.length;
  }

  get instruction(): string | undefined {
    return (
      this.camera &&
      "Move your pointer or finger over the scene, or use the arrow keys. The methods see only where you have been. Esc stops."
    );
  }

  start(): void {
    this.camera = this.#plot.drawn.camera ?? undefined;
    [this.#path, this.#showing, this.#owed, this.#wasPlaying] = [[], false, 0, this.#player.playing];
    this.#player.speed = 1;
    this.#plot.canvas.classList.add("steering");
    this.#plot.canvas.tabIndex = 0;
    this.#plot.canvas.focus({ preventScroll: true });
    this.#player.play(false);
  }

  /** If a `button` stops it, the pointer's trip to that button is no part of the recording. */
  stop(button?: Element): void {
    const { camera } = this;
    if (!camera) return;
    this.#end();
    if (this.#samples === 0) return;
    if (button && this.#travelled) this.#dropApproach(camera, button.getBoundingClientRect());
    this.#session.commit();
    this.#player.seek(0);
  }

  #dropApproach(camera: Camera, { x, y, width, height }: DOMRect): void {
    const kept = beforeApproach(this.#path, this.#plot.locate({ clientX: x + width / 2, clientY: y + height / 2 }));
    if (kept === this.#samples) return;
    const points = [this.#path[0] as Pixel, ...this.#path.slice(0, kept)].map((pixel) => toPoint(camera, pixel));
    void this.#errorMessage.attempt(() =>
      this.#session.follow({ kind: "steer", points, restart: true, period: PERIOD }),
    );
  }

  #end(): void {
    this.camera = undefined;
    this.#plot.canvas.classList.remove("steering");
    this.#plot.canvas.removeAttribute("tabindex");
    this.#player.play(this.#wasPlaying);
  }

  tick(seconds: number): void {
    if (!this.camera || !this.#pointer) return;
    this.#owed += seconds / PERIOD;
    if (this.#owed >= 1) {
      this.#owed %= 1;
      this.#path.push(this.#pointer);
      this.#travelled = false;
      void this.#record(toPoint(this.camera, this.#pointer));
    }
    // The picture glides from the sample before to the newest, in the time until the next.
    if (this.#showing) this.#player.seek(this.#samples - 1 + this.#owed);
  }

  async #record(point: [number, number]): Promise<void> {
    const restart = this.#samples === 1;
    const edit: Edit = { kind: "steer", points: restart ? [point, point] : [point], restart, period: PERIOD };
    this.#showing = await this.#errorMessage.attempt(() => this.#session.follow(edit));
    if (!this.#showing || this.#samples >= MOST_SAMPLES) this.stop();
  }
}
