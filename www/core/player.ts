/** The playhead: through the samples of a run, or through the stages inside one sample. */
import { call, ForetrackError } from "../../js/api/boundary.js";
import type { Inside } from "../../js/api/types.js";
import { notify } from "../ui/notice.js";
import type { Session } from "./session.js";
import { Signal } from "./signal.js";

export const SPEEDS = [1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 16];

export function welcomesMotion(): boolean {
  return !matchMedia("(prefers-reduced-motion: reduce)").matches;
}

export class Player {
  /** The playhead, the stage, the speed or the state of play changed. */
  readonly moved = new Signal();
  /** The user stopped or started it. */
  readonly settled = new Signal();
  playing = false;
  speed = 1;
  /** Set while stepping inside a sample. */
  inside: { sample: Inside; stage: number } | undefined;
  readonly #session: Session;
  #playhead = 0;
  #secondsInStage = 0;

  constructor(session: Session) {
    this.#session = session;
    session.changed.listen(() => {
      this.#playhead = Math.min(this.#playhead, session.scenario.steps);
      if (session.description.scene !== "plane") this.inside = undefined;
      if (this.inside) this.#enter(this.#playhead, this.inside.stage);
      this.moved.emit();
    });
  }

  /** In samples, and never beyond what has been computed. */
  get playhead(): number {
    return Math.min(this.#playhead, this.#session.lab.reached);
  }

  get k(): number {
    return Math.floor(this.playhead);
  }

  play(playing: boolean): void {
    this.playing = playing;
    if (!playing) this.#playhead = Math.floor(this.#playhead);
    this.moved.emit();
    this.settled.emit();
  }

  toggle(): void {
    this.play(!this.playing);
  }

  seek(k: number): void {
    this.#playhead = Math.max(0, Math.min(k, this.#session.scenario.steps));
    if (this.inside) this.#enter(this.#playhead, 0);
    this.moved.emit();
  }

  /** Pauses, and moves by samples or by stages. */
  step(count: number): void {
    if (this.inside) this.#moveStage(count);
    else this.seek(this.k + count);
    this.play(false);
  }

  changeSpeed(notches: number): void {
    this.speed = SPEEDS[SPEEDS.indexOf(this.speed) + notches] ?? this.speed;
    this.moved.emit();
  }

  setInside(wanted: boolean): void {
    this.inside = undefined;
    if (wanted) this.#enter(this.k, 0);
    this.play(false);
  }

  showStage(stage: number): void {
    this.#enter(this.k, stage);
    this.play(false);
  }

  /** Lets some seconds of playback pass. At the end the run starts again. */
  tick(seconds: number): void {
    if (!this.playing) return;
    const { steps } = this.#session.scenario;
    if (this.inside) {
      const { phase = "past", step = 0 } = this.inside.sample.stages[this.inside.stage] ?? {};
      this.#secondsInStage += seconds * this.speed;
      if (this.#secondsInStage < (phase.endsWith("ing") ? 1.6 / Math.min(step, 5) : 3)) return;
      this.#moveStage(1);
    } else {
      const next = this.playhead + seconds * this.speed * Math.max(7, steps / 60);
      this.#playhead = this.playhead === steps ? 0 : Math.min(next, steps);
    }
    this.moved.emit();
  }

  #moveStage(count: number): void {
    if (!this.inside) return;
    const [stage, last] = [this.inside.stage + count, this.inside.sample.stages.length - 1];
    if (stage > last && this.inside.stage === last) this.#enter((this.k + 1) % this.#session.scenario.steps, 0);
    else if (stage < 0 && this.inside.stage === 0 && this.k > 0) this.#enter(this.k - 1, Number.POSITIVE_INFINITY);
    else this.#enter(this.k, Math.max(stage, 0));
  }

  #enter(k: number, stage: number): void {
    const { lab, focus } = this.#session;
    this.#playhead = Math.max(0, Math.min(Math.floor(k), lab.reached - 1));
    this.#secondsInStage = 0;
    try {
      const sample: Inside = call(() => lab.inside(focus, this.#playhead));
      this.inside = { sample, stage: Math.min(stage, sample.stages.length - 1) };
    } catch (error) {
      if (!(error instanceof ForetrackError)) throw error;
      this.inside = undefined;
      notify(error.message);
    }
  }
}
