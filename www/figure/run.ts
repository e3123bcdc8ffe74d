/** A figure's scenario and its run. It is computed on the page's own thread, in slices that figures take in turn. */
import * as wasm from "#wasm";
import { call, toJson } from "../../js/api/boundary.js";
import { planStudy, runJobs } from "../../js/api/study-jobs.js";
import type { Description, Edit, MethodSummary, Request, Scenario } from "../../js/api/types.js";
import { usualMethod } from "../../js/api/usual-method.js";
import { yieldToBrowser } from "../core/busy.js";
import { beforeEdit, beforeStudy } from "../core/labels.js";
import type { Shown } from "../core/session.js";

/** Milliseconds of computing between two chances for input. */
const SLICE = 8;

let queue = Promise.resolve();

/** Resolves in a task of its own, after those of all who asked before. */
export function turn(): Promise<void> {
  queue = queue.then(yieldToBrowser);
  return queue;
}

export class Run implements Shown {
  text: string;
  scenario!: Scenario;
  runPlots!: wasm.RunPlots;
  description!: Description;
  summaries: MethodSummary[] = [];
  focus: number;
  study: wasm.Study | undefined;
  /** Goes up whenever there is something else to draw. */
  edition = 0;
  readonly #race = new wasm.RaceHandle();
  #pending: wasm.Study | undefined;

  constructor(text: string, focus: number | undefined) {
    this.text = text;
    this.change(undefined);
    this.focus = focus ?? usualMethod(this.scenario);
  }

  style(method: number): number {
    return this.scenario.methods[method]?.style ?? method;
  }

  get finished(): boolean {
    return this.#race.share() === 1;
  }

  /** A refusal changes nothing. */
  change(edit: Edit | undefined): void {
    const text = call(() =>
      this.#race.open(beforeEdit(this.text, edit, this.description), edit && toJson(edit), SLICE),
    );
    const piece = this.#race.piece();
    if (this.edition++ > 0) call(() => this.runPlots.follow(text, piece, '"nothing"'));
    else this.runPlots = call(() => new wasm.RunPlots(text, piece));
    [this.text, this.scenario] = [text, JSON.parse(text)];
    [this.description, this.summaries] = [this.#race.describe(), this.#race.summaries()];
  }

  /** The rest of the run, and then a study of it if one is wanted. It yields before each slice. */
  *work(request: Request | undefined, bounds: boolean): Generator<void> {
    while (!this.finished) {
      yield;
      call(() => this.#race.advance(SLICE));
      this.runPlots.extend(this.#race.piece());
      this.summaries = this.#race.summaries();
      this.edition++;
    }
    if (!request) return;
    yield;
    this.#pending?.free();
    // A refusal must not leave the freed one behind.
    this.#pending = undefined;
    this.#pending = planStudy(beforeStudy(this.text, request, this.description), request);
    yield* runJobs(this.#pending);
    if (!bounds) this.#pending.dropBounds();
    this.study?.free();
    [this.study, this.#pending] = [this.#pending, undefined];
    this.edition++;
  }

  free(): void {
    for (const held of [this.#race, this.runPlots, this.study, this.#pending]) held?.free();
  }
}
