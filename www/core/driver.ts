/**
 * Decides what the run's worker does next: a waiting task, or else another slice of the run. Work that a
 * newer task makes pointless is dropped, and if it is already under way and takes long, the worker is ended.
 */
import { whileBusy } from "./busy.js";
import { Remote, Stopped } from "./remote.js";

export interface Task {
  /** It replaces the task just before it, if that has the same key. */
  key?: string;
  /** What it could use of the work that the worker has done. One that uses nothing replaces every task before it. */
  reuses: "nothing" | "some" | "most";
  run(): Promise<void>;
}

interface Waiting {
  task: Task;
  resolve(done: boolean): void;
  reject(error: unknown): void;
}

/** Milliseconds that pointless work is always given to end by itself, since a new worker takes time to start. */
const LEAST_PATIENCE = 200;
/** And beyond that, this share of the time that would have to be spent again. */
const PATIENCE = { nothing: 0, some: 0.1, most: 1 };

function replaces(newer: Task, older: Task): boolean {
  return newer.reuses === "nothing" || (newer.key !== undefined && newer.key === older.key);
}

export class Driver {
  readonly remote = new Remote();
  readonly #waiting: Waiting[] = [];
  readonly #background: () => Promise<void> | undefined;
  #working = false;
  /** Without a task, a slice of the run. */
  #current: { task?: Task; since: number; timer?: number } | undefined;
  /** Milliseconds of work on this scenario that the worker holds. */
  #invested = 0;
  #onIdle: (() => void)[] = [];

  /** `background` starts the next slice of the run, if there is one. */
  constructor(background: () => Promise<void> | undefined) {
    this.#background = background;
  }

  get hasTasks(): boolean {
    return this.#waiting.length > 0 || this.#current?.task !== undefined;
  }

  /** Resolves to false if a newer task replaces this one. */
  add(task: Task): Promise<boolean> {
    for (let last = this.#waiting.at(-1); last && replaces(task, last.task); last = this.#waiting.at(-1))
      this.#waiting.pop()?.resolve(false);
    const done = new Promise<boolean>((resolve, reject) => this.#waiting.push({ task, resolve, reject }));
    if (this.#working) this.#preempt(task);
    else void whileBusy(() => this.#work());
    return done;
  }

  /** Calls `action` as soon as no task is left, which may be at once. */
  afterTasks(action: () => void): void {
    if (this.hasTasks) this.#onIdle.push(action);
    else action();
  }

  #preempt(newer: Task): void {
    const current = this.#current;
    if (!current || (current.task && !(this.#waiting.length === 1 && replaces(newer, current.task)))) return;
    const patience = Math.max(LEAST_PATIENCE, PATIENCE[newer.reuses] * this.#invested);
    clearTimeout(current.timer);
    current.timer = window.setTimeout(() => this.remote.stop(), current.since + patience - performance.now());
  }

  async #work(): Promise<void> {
    this.#working = true;
    for (;;) {
      const next = this.#waiting.shift();
      if (!this.remote.alive || next?.task.reuses === "nothing") this.#invested = 0;
      this.#current = { task: next?.task, since: performance.now() };
      const work = next ? next.task.run() : this.#background();
      if (!work) break;
      await work.then(
        () => next?.resolve(true),
        (error: unknown) => (error instanceof Stopped ? next?.resolve(false) : (next?.reject ?? reportError)(error)),
      );
      clearTimeout(this.#current.timer);
      this.#invested += performance.now() - this.#current.since;
      this.#current = undefined;
      if (!this.hasTasks) for (const action of this.#onIdle.splice(0)) action();
    }
    [this.#working, this.#current] = [false, undefined];
  }
}
