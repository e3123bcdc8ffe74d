/**
 * The scenario on screen and its run. A worker makes each change and computes the run; until it answers,
 * and if it refuses, both stay as they were. A change resolves to false if a newer one overtook it.
 */
import * as wasm from "#wasm";
import { call, ForetrackError, toJson } from "../../js/api/boundary.js";
import type { Description, Edit, GhostPolicy, Inside, MethodSummary, Scenario } from "../../js/api/types.js";
import { usualMethod } from "../../js/api/usual-method.js";
import { notify } from "../ui/notice.js";
import { Signal } from "../ui/signal.js";
import { inPageWords, setVocabulary } from "../ui/vocabulary.js";
import type { Progress } from "../worker/services.js";
import { Driver, type Task } from "./driver.js";
import { beforeEdit } from "./labels.js";
import { keepFor } from "./matrices.js";
import { Stopped } from "./remote.js";

/** Milliseconds after which a change that is still being set up is said to be. */
const NOTICEABLE = 300;

/** What plots and sliders need of a run, whoever computes it. */
export type Shown = Pick<Session, "runPlots" | "summaries" | "description" | "focus" | "style">;

export class Session {
  /** The scenario or the selected method changed. */
  readonly changed = new Signal();
  /** Another scenario was opened. `changed` follows. */
  readonly opened = new Signal();
  /** More of the run was computed. */
  readonly progressed = new Signal();
  /** A change is complete, and belongs in the history. */
  readonly committed = new Signal();

  /** Empty until the first scenario is open, and the fields below are there. Large matrices appear by name. */
  text = "";
  scenario!: Scenario;
  runPlots!: wasm.RunPlots;
  description!: Description;
  summaries: MethodSummary[] = [];
  findings: Progress["findings"] = [];
  focus = 0;
  finished = false;
  /** Whether more of the run is to come. It is not, once it has finished or failed. */
  computing = false;
  /** Whether the rest of the run is only a moment away. */
  nearEnd = false;
  /** Whether a change is keeping the user waiting. */
  settingUp = false;

  readonly #driver = new Driver(() => this.#computeSlice());
  #inGesture = false;
  #commitDue = false;
  /** Whether the worker holds the run that is on screen. */
  #inStep = false;
  /** How many scenarios have been opened. */
  #opens = 0;

  /** The colour and marker of a method. */
  style(method: number): number {
    return this.scenario.methods[method]?.style ?? method;
  }

  /** Starts afresh with another scenario. */
  open(text: string, focus?: number): Promise<boolean> {
    return this.#request({ reuses: "nothing", run: () => this.#load(text, undefined, "opened", focus ?? "usual") });
  }

  /** Changes the scenario, and keeps the run before as a ghost. While `live`, changes count as one. */
  edit(edit: Edit, live = false): Promise<boolean> {
    const ofProblem =
      edit.kind === "set"
        ? this.description.controls.some(({ key }) => key === edit.key)
        : !["rival", "program", "example"].includes(edit.kind);
    const what =
      edit.kind === "set"
        ? [edit.key, edit.method]
        : edit.kind === "drag"
          ? edit.handle
          : edit.kind === "choose"
            ? edit.menu
            : edit.kind === "program"
              ? edit.method
              : "";
    const run = this.#aimedAt("method" in edit ? edit.method : null, async (method) => {
      const aimed = "method" in edit && method !== null ? { ...edit, method } : edit;
      await this.#load(beforeEdit(this.text, aimed, this.description), aimed, this.#inGesture ? "same" : "replaced");
      this.#inGesture = true;
    });
    return this.#request({ key: `${edit.kind} ${what}`, reuses: ofProblem ? "some" : "most", run }, live);
  }

  /** Adds to a scenario that is still being recorded, without a ghost or an entry in the history. */
  follow(edit: Edit): Promise<boolean> {
    return this.#request(
      { reuses: "some", run: this.#aimedAt(null, () => this.#load(this.text, edit, "nothing")) },
      true,
    );
  }

  /** Changes the methods in a copy of the scenario. `mutate` is told where `method` is now, and may return the one to select. */
  change(method: number, mutate: (scenario: Scenario, method: number) => number | undefined): Promise<boolean> {
    const run = this.#aimedAt(method, async (found) => {
      const copy: Scenario = JSON.parse(this.text);
      const focus = mutate(copy, found);
      await this.#load(toJson(copy), undefined, "replaced", focus);
    });
    return this.#request({ reuses: "most", run });
  }

  /** Fetches the selected method's way from sample k to the next, which the scene can then draw. */
  inside(k: number, show: (sample: Inside) => void): Promise<boolean> {
    const run = async (): Promise<void> => {
      if (!this.#holdsRun) await this.#load(this.text, undefined, "resumed");
      const closeup = await this.#driver.remote.ask("closeup", this.focus, Math.min(k, this.scenario.steps - 1));
      show(call(() => this.runPlots.enter(closeup)));
    };
    return this.#driver.add({ key: "inside", reuses: "most", run });
  }

  select(method: number): void {
    this.focus = method;
    this.changed.emit();
  }

  /** Ends a gesture, once the changes in it have been made. */
  commit(): void {
    if (this.#commitDue) return;
    this.#commitDue = true;
    this.#driver.afterTasks(() => {
      [this.#commitDue, this.#inGesture] = [false, false];
      if (this.text) this.committed.emit();
    });
  }

  /** Calls `action` once the changes asked for so far have been made or refused, which may be at once. */
  afterChanges(action: () => void): void {
    this.#driver.afterTasks(action);
  }

  /** Resolves after that, and after any change that such an action asks for. */
  async settled(): Promise<void> {
    do await new Promise<void>((resolve) => this.afterChanges(resolve));
    while (this.#driver.hasTasks);
  }

  get #holdsRun(): boolean {
    return this.#inStep && this.#driver.remote.alive;
  }

  /**
   * A change is meant for the scenario and the method that were on screen when it was made. By its turn the
   * method may have moved in the list, and if either has gone, the change is dropped.
   */
  #aimedAt<M extends number | null>(method: M, run: (method: M) => Promise<void>): Task["run"] {
    const [opens, style] = [this.#opens, this.style(method ?? 0)];
    return async () => {
      const unmoved = method === null || (method < this.scenario.methods.length && this.style(method) === style);
      const found = unmoved ? method : this.scenario.methods.findIndex((_, i) => this.style(i) === style);
      if (opens !== this.#opens || found === -1) throw new Stopped();
      await run(found as M);
    };
  }

  #request(task: Task, live = false): Promise<boolean> {
    const done = this.#driver.add(task);
    if (!live) this.commit();
    return done;
  }

  #sayWaiting(waiting: boolean): void {
    if (waiting === this.settingUp || !this.text) return;
    this.settingUp = waiting;
    this.progressed.emit();
  }

  /** A run is "resumed" on a new worker, and nothing about it has changed. */
  async #load(
    text: string,
    edit: Edit | undefined,
    how: GhostPolicy | "opened" | "resumed",
    focus?: number | "usual",
  ): Promise<void> {
    this.#inStep = this.#holdsRun;
    const timer = setTimeout(() => this.#sayWaiting(true), NOTICEABLE);
    const reply = await this.#driver.remote.ask("open", text, edit).finally(() => {
      clearTimeout(timer);
      this.#sayWaiting(false);
    });
    const { scenario, piece, description } = reply;
    const parsed: Scenario = JSON.parse(scenario);
    // Ghosts are of other settings on the same problem.
    const stranger = how === "opened" || JSON.stringify(parsed.problem) !== JSON.stringify(this.scenario.problem);
    const ghostPolicy = stranger ? "nothing" : how === "resumed" ? "same" : how;
    if (this.text) call(() => this.runPlots.follow(scenario, piece, toJson(ghostPolicy)));
    else this.runPlots = call(() => new wasm.RunPlots(scenario, piece));
    keepFor(scenario);
    [this.text, this.scenario, this.description, this.#inStep] = [scenario, parsed, description, true];
    setVocabulary([...description.controls, ...description.methodControls.flat()], description.labels);
    const wanted = focus === "usual" ? usualMethod(this.scenario) : (focus ?? this.focus);
    this.focus = Math.max(0, Math.min(wanted, this.scenario.methods.length - 1));
    this.#note(reply);
    if (how === "opened") {
      this.#opens++;
      this.opened.emit();
    }
    if (how !== "resumed") this.changed.emit();
    this.progressed.emit();
  }

  #note({ summaries, findings, finished, nearEnd, failure }: Progress): void {
    [this.summaries, this.finished, this.computing] = [summaries, finished, !finished];
    [this.nearEnd, this.findings] = [nearEnd, findings];
    if (failure) this.#stop(failure);
  }

  #stop(reason: string): void {
    this.computing = false;
    notify(`The run stops here. ${inPageWords(reason)}`);
  }

  #computeSlice(): Promise<void> | undefined {
    if (!this.computing) return undefined;
    const advance = async (): Promise<void> => {
      const progress = await this.#driver.remote.ask("advance");
      call(() => this.runPlots.extend(progress.piece));
      this.#note(progress);
      this.progressed.emit();
    };
    // A worker that was ended for a change which was then refused has to start this run again.
    return (this.#holdsRun ? advance() : this.#load(this.text, undefined, "resumed")).catch((error: unknown) => {
      if (!(error instanceof ForetrackError)) throw error;
      this.#stop(error.message);
    });
  }
}
