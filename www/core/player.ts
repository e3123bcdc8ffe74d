/** The playhead: through the samples of a run, or through the stages inside one sample. */
import { ForetrackError } from "../../js/api/boundary.js";
import type { Inside, Measure } from "../../js/api/types.js";
import { notify } from "../ui/notice.js";
import { Signal } from "../ui/signal.js";
import { inPageWords } from "../ui/vocabulary.js";
import type { Session } from "./session.js";
import { openingSpeed, rateOf, SPEEDS } from "./speed.js";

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
  /** The sample and the stage that are being fetched. */
  #entering: { k: number; stage: number } | undefined;

  constructor(session: Session) {
    this.#session = session;
    session.changed.listen(() => {
      this.#playhead = Math.min(this.#playhead, session.scenario.steps);
      if (!session.runPlots.stepsInside) this.#leave();
      const stage = (this.#entering ?? this.inside)?.stage;
      if (stage !== undefined) this.#enter(this.#playhead, stage);
      this.moved.emit();
    });
  }

  /** In samples, and never beyond what has been computed. */
  get playhead(): number {
    return Math.min(this.#playhead, this.#session.runPlots.reached);
  }

  get k(): number {
    return Math.floor(this.playhead);
  }

  /** Where the playhead was put. After a change, the run may take a while to get there again. */
  get wantedPlayhead(): number {
    return this.#playhead;
  }

  get wantedK(): number {
    return Math.floor(this.#playhead);
  }

  /** Whether it is inside a sample, or on its way there. */
  get wantsInside(): boolean {
    return (this.#entering ?? this.inside) !== undefined;
  }

  /** Samples played in a second. */
  get rate(): number {
    return rateOf(this.speed, this.#session.scenario.steps);
  }

  /** Sets the speed that a scenario opens at. */
  setOpeningSpeed(measure: Measure): void {
    this.speed = openingSpeed(measure);
    this.moved.emit();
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
    else this.seek(this.wantedK + count);
    this.play(false);
  }

  changeSpeed(notches: number): void {
    this.speed = SPEEDS[SPEEDS.indexOf(this.speed) + notches] ?? this.speed;
    this.moved.emit();
  }

  setInside(wanted: boolean): void {
    this.#leave();
    if (wanted) this.#enter(this.wantedK, 0);
    this.play(false);
  }

  /** Pauses at a stage inside sample k. */
  stepInto(k: number, stage: number): void {
    this.#enter(k, stage);
    this.play(false);
  }

  showStage(stage: number): void {
    this.#setStage(stage);
    this.play(false);
  }

  /** Lets some seconds of playback pass. At the end the run starts again. */
  tick(seconds: number): void {
    if (!this.playing || this.#entering || this.#playhead > this.#session.runPlots.reached) return;
    const { steps } = this.#session.scenario;
    if (this.inside) {
      const { phase = "past", step = 0 } = this.inside.sample.stages[this.inside.stage] ?? {};
      // Stages are slow motion already, and a speed chosen to see the clock would leave them standing.
      this.#secondsInStage += seconds * Math.max(1, this.speed);
      if (this.#secondsInStage < (phase.endsWith("ing") ? 1.6 / Math.min(step, 5) : 3)) return;
      this.#moveStage(1);
    } else {
      const next = this.playhead + seconds * this.rate;
      this.#playhead = this.playhead === steps ? 0 : Math.min(next, steps);
    }
    this.moved.emit();
  }

  #moveStage(count: number): void {
    if (!this.inside || this.#entering) return;
    const [stage, last, { k }] = [this.inside.stage + count, this.inside.sample.stages.length - 1, this.inside.sample];
    if (stage > last && this.inside.stage === last) this.#enter((k + 1) % this.#session.scenario.steps, 0);
    else if (stage < 0 && this.inside.stage === 0 && k > 0) this.#enter(k - 1, Number.POSITIVE_INFINITY);
    else this.#setStage(stage);
  }

  #setStage(stage: number, sample = this.inside?.sample): void {
    this.inside = sample && { sample, stage: Math.max(0, Math.min(stage, sample.stages.length - 1)) };
    this.#secondsInStage = 0;
  }

  #leave(): void {
    [this.inside, this.#entering] = [undefined, undefined];
  }

  #enter(k: number, stage: number): void {
    const wanted = { k: Math.max(0, Math.min(Math.floor(k), this.#session.scenario.steps - 1)), stage };
    [this.#entering, this.#playhead] = [wanted, wanted.k];
    const show = (sample: Inside): void => {
      if (this.#entering !== wanted) return;
      this.#entering = undefined;
      this.#setStage(stage, sample);
      this.moved.emit();
    };
    const giveUp = (reason?: string): void => {
      if (this.#entering !== wanted) return;
      this.#leave();
      this.moved.emit();
      if (reason) notify(inPageWords(reason));
    };
    this.#session.inside(wanted.k, show).then(
      () => giveUp(),
      (error: unknown) => {
        if (!(error instanceof ForetrackError)) throw error;
        giveUp(error.message);
      },
    );
  }
}
