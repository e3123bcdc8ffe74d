/** "Lead the target": the pointer is sampled as the data, and the recording becomes the scenario's signal. */

import type { Camera, Edit } from "../../js/api/types.js";
import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import type { Plot } from "../parts/plot.js";
import type { Complaint } from "../ui/notice.js";
import { arrowMove, type Pixel, toPoint } from "../ui/pointer.js";

/** Seconds between samples. */
const PERIOD = 0.1;
/** Five minutes. The run is recomputed at each sample. */
const MOST_SAMPLES = 3000;

export class Lead {
  /** Set while leading. */
  camera: Camera | undefined;
  readonly #session: Session;
  readonly #player: Player;
  readonly #plot: Plot;
  readonly #complaint: Complaint;
  #pointer: Pixel | undefined;
  /** Samples sent to the session, and whether it has answered any. */
  #samples = 0;
  #showing = false;
  #owed = 0;
  #wasPlaying = false;

  constructor(session: Session, player: Player, plot: Plot, complaint: Complaint) {
    [this.#session, this.#player, this.#plot, this.#complaint] = [session, player, plot, complaint];
    const { canvas } = plot;
    for (const name of ["pointerdown", "pointermove"] as const) {
      canvas.addEventListener(name, (event) => {
        this.#pointer = plot.locate(event);
      });
    }
    canvas.addEventListener("pointerleave", () => {
      this.#pointer = undefined;
    });
    canvas.addEventListener("keydown", (event) => {
      if (this.camera) this.#pointer = arrowMove(event, this.#pointer ?? this.camera.origin) ?? this.#pointer;
    });
    // Opening another scenario ends the recording; moving a slider does not.
    session.committed.listen(() => {
      const { problem } = session.scenario;
      const continues = this.#samples > 0 && problem.kind === "least-squares" && problem.signal.kind === "samples";
      if (this.camera && !(continues && session.lab.stepsInside)) this.#end();
    });
  }

  get instruction(): string | undefined {
    return (
      this.camera &&
      "Move your pointer or finger over the scene, or use the arrow keys. The methods see only where you have been."
    );
  }

  start(): void {
    this.camera = this.#plot.drawn.camera ?? undefined;
    [this.#samples, this.#showing, this.#owed, this.#wasPlaying] = [0, false, 0, this.#player.playing];
    this.#plot.canvas.classList.add("leading");
    this.#plot.canvas.tabIndex = 0;
    this.#plot.canvas.focus({ preventScroll: true });
    this.#player.play(false);
  }

  stop(): void {
    if (!this.camera) return;
    this.#end();
    if (this.#samples === 0) return;
    this.#session.commit();
    this.#player.seek(0);
  }

  #end(): void {
    this.camera = undefined;
    this.#plot.canvas.classList.remove("leading");
    this.#plot.canvas.removeAttribute("tabindex");
    this.#player.play(this.#wasPlaying);
  }

  tick(seconds: number): void {
    if (!this.camera || !this.#pointer) return;
    this.#owed += seconds / PERIOD;
    if (this.#owed >= 1) {
      this.#owed %= 1;
      void this.#record(toPoint(this.camera, this.#pointer));
    }
    // The picture glides from the sample before to the newest, in the time until the next.
    if (this.#showing) this.#player.seek(this.#samples - 1 + this.#owed);
  }

  async #record(point: [number, number]): Promise<void> {
    const restart = this.#samples++ === 0;
    const edit: Edit = { kind: "lead", points: restart ? [point, point] : [point], restart, period: PERIOD };
    this.#showing = await this.#complaint.attempt(() => this.#session.follow(edit));
    if (!this.#showing || this.#samples >= MOST_SAMPLES) this.stop();
  }
}
