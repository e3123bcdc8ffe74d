/** "Lead the target": the pointer is sampled as the data, and the recording becomes the scenario's signal. */
import * as wasm from "#wasm";
import { call, toJson } from "../../js/api/boundary.js";
import type { Camera, Edit, Scenario } from "../../js/api/types.js";
import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import type { Complaint } from "../ui/notice.js";
import type { Plot } from "../ui/plot.js";
import { arrowMove, type Pixel, toPoint } from "./pointer.js";

/** Seconds between samples. */
const PERIOD = 0.1;
/** Five minutes. The run is recomputed at each sample, which must stay within a frame. */
const MOST_SAMPLES = 3000;

export class Lead {
  /** Set while leading. */
  camera: Camera | undefined;
  readonly #session: Session;
  readonly #player: Player;
  readonly #plot: Plot;
  readonly #complaint: Complaint;
  #pointer: Pixel | undefined;
  /** The scenario as last recorded. */
  #recording: string | undefined;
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
      const continues =
        this.#recording !== undefined && problem.kind === "least-squares" && problem.signal.kind === "samples";
      if (this.camera && !(continues && session.description.scene === "plane")) this.#end();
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
    [this.#recording, this.#owed, this.#wasPlaying] = [undefined, 0, this.#player.playing];
    this.#plot.canvas.classList.add("leading");
    this.#plot.canvas.tabIndex = 0;
    this.#plot.canvas.focus({ preventScroll: true });
    this.#player.play(false);
  }

  stop(): void {
    if (!this.camera) return;
    this.#end();
    if (this.#recording === undefined) return;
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
    const session = this.#session;
    this.#owed += seconds / PERIOD;
    if (this.#owed >= 1) {
      this.#owed %= 1;
      const [point, restart] = [toPoint(this.camera, this.#pointer), this.#recording === undefined];
      const edit: Edit = { kind: "lead", points: restart ? [point, point] : [point], restart };
      const accepted = this.#complaint.attempt(() => {
        const scenario: Scenario = JSON.parse(call(() => wasm.edit(session.text, toJson(edit))));
        this.#recording = toJson({ ...scenario, title: "Your recording", ts: PERIOD });
        session.follow(this.#recording);
      });
      if (!accepted || session.scenario.steps >= MOST_SAMPLES) this.stop();
    }
    // The picture glides from the sample before to the newest, in the time until the next.
    if (this.camera && this.#recording !== undefined) this.#player.seek(session.scenario.steps - 1 + this.#owed);
  }
}
