/** The scenario on screen and its run. A change that is refused leaves both as they were. */
import * as wasm from "#wasm";
import { call, ForetrackError, toJson } from "../../js/api/boundary.js";
import type { Description, Edit, MethodSummary, Scenario } from "../../js/api/types.js";
import { usualMethod } from "../../js/api/usual-method.js";
import { notify } from "../ui/notice.js";
import { Signal } from "./signal.js";

/** Milliseconds of computing before the first picture, and in each later slice. */
const FIRST_SLICE = 32;
const LATER_SLICE = 8;

/** Advances in batches that double, so that neither cheap nor costly samples overrun the time by much. */
function advance(lab: wasm.Lab, steps: number, milliseconds: number): void {
  const start = performance.now();
  for (let batch = 1, now = start; lab.reached < steps && now - start < milliseconds; ) {
    const before = now;
    call(() => lab.advance(batch));
    now = performance.now();
    if (now - before < 1) batch *= 2;
  }
}

export class Session {
  /** The scenario or the selected method changed. */
  readonly changed = new Signal();
  /** More of the run was computed. */
  readonly progressed = new Signal();
  /** A change is complete, and belongs in the history. */
  readonly committed = new Signal();
  text = wasm.preset("orbit");
  scenario: Scenario = JSON.parse(this.text);
  lab = new wasm.Lab(this.text);
  description: Description = this.lab.describe();
  summaries: MethodSummary[] = this.lab.summaries();
  focus = 0;
  #inGesture = false;
  #stopped = false;
  readonly #slices = new MessageChannel();
  #sliceDue = false;

  constructor() {
    this.#slices.port1.onmessage = () => this.#computeSlice();
  }

  get finished(): boolean {
    return this.lab.reached === this.scenario.steps;
  }

  /** The colour and marker of a method. */
  style(method: number): number {
    return this.scenario.methods[method]?.style ?? method;
  }

  /** Starts afresh with another scenario. */
  open(text: string, focus?: number): void {
    this.#load(text, () => {}, focus ?? "usual");
    this.commit();
  }

  /** Changes the scenario, and keeps the run before as a ghost. While `live`, changes count as one. */
  replace(text: string, live = false, focus = this.focus): void {
    this.#load(text, (lab) => lab.haunt(this.lab, this.#inGesture), focus);
    if (live) this.#inGesture = true;
    else this.commit();
  }

  /** Shows a scenario that is still being recorded, without a ghost or an entry in the history. */
  follow(text: string): void {
    this.#load(text, () => {}, this.focus);
  }

  edit(edit: Edit, live = false): void {
    this.replace(
      call(() => wasm.edit(this.text, toJson(edit))),
      live,
    );
  }

  /** Changes fields of a copy of the scenario. */
  change(mutate: (scenario: Scenario) => void, focus = this.focus): void {
    const copy: Scenario = JSON.parse(this.text);
    mutate(copy);
    this.replace(toJson(copy), false, focus);
  }

  select(method: number): void {
    this.focus = method;
    this.changed.emit();
  }

  commit(): void {
    this.#inGesture = false;
    this.committed.emit();
  }

  #load(text: string, prepare: (lab: wasm.Lab) => void, focus: number | "usual"): void {
    const lab = call(() => new wasm.Lab(text));
    const scenario: Scenario = JSON.parse(text);
    try {
      advance(lab, scenario.steps, FIRST_SLICE);
    } catch (error) {
      lab.free();
      throw error;
    }
    prepare(lab);
    this.lab.free();
    [this.text, this.scenario, this.lab, this.#stopped] = [text, scenario, lab, false];
    [this.description, this.summaries] = [lab.describe(), lab.summaries()];
    this.focus = Math.max(0, Math.min(focus === "usual" ? usualMethod(scenario) : focus, scenario.methods.length - 1));
    this.changed.emit();
    this.#report();
  }

  #report(): void {
    const computing = !this.finished && !this.#stopped;
    document.body.dataset.state = computing ? "computing" : "ready";
    this.progressed.emit();
    if (computing && !this.#sliceDue) this.#slices.port2.postMessage(null);
    this.#sliceDue ||= computing;
  }

  #computeSlice(): void {
    this.#sliceDue = false;
    try {
      advance(this.lab, this.scenario.steps, LATER_SLICE);
    } catch (error) {
      if (!(error instanceof ForetrackError)) throw error;
      this.#stopped = true;
      notify(`The run stops here. ${error.message}`);
    }
    this.summaries = this.lab.summaries();
    this.#report();
  }
}
