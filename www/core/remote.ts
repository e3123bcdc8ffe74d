/** A worker, started when it is first needed. Messages are copied, so no special headers are needed. */

import { ForetrackError } from "../../js/api/boundary.js";
import { matrixNames } from "../../js/api/matrix-names.js";
import type { Answer, Message } from "../worker/main.js";
import InlineWorker from "../worker/main.js?worker&inline";
import type { Services } from "../worker/services.js";
import { receive, send, shapeOf } from "./matrices.js";
import { mainModule, type Source } from "./module.js";

export type Reply<Name extends keyof Services> = Awaited<ReturnType<Services[Name]>>;

/** What a request throws when its worker is stopped on purpose. */
export class Stopped extends Error {}

/** The life of one worker. */
class Thread {
  ended: Error | undefined;
  readonly #worker = new InlineWorker();
  readonly #waiting: { resolve(value: unknown): void; reject(error: Error): void }[] = [];
  #started: Promise<void> | undefined;
  /** The matrices in its store. */
  #holds: string[] = [];

  constructor(reader?: Source) {
    const crash = (reason: string): void => this.end(new ForetrackError("worker", `stopped: ${reason}`));
    this.#worker.onerror = (event) => crash(event.message ?? "it could not start");
    this.#worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      if ("crash" in data) crash(data.crash);
      else if ("value" in data) this.#waiting.shift()?.resolve(data.value);
      else this.#waiting.shift()?.reject(new ForetrackError(...data.refusal));
    };
    this.#started = Promise.all([mainModule(), reader?.()]).then(
      (modules) => this.#post("start", ...modules),
      (error: Error) => this.end(error),
    );
  }

  end(reason: Error): void {
    this.ended ??= reason;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
  }

  #post<Name extends keyof Services>(name: Name, ...args: Parameters<Services[Name]>): Promise<Reply<Name>> {
    if (this.ended) return Promise.reject(this.ended);
    this.#worker.postMessage({ name, args } satisfies Message);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  async #give(names: string[]): Promise<void> {
    await this.#post("keepMatrices", names);
    for (const name of names.filter((name) => !this.#holds.includes(name)))
      await send(name, (values, columns, last) => this.#post("addRows", values, columns, last ? name : undefined));
    this.#holds = names;
  }

  async #take(names: string[]): Promise<void> {
    for (const name of names.filter((name) => !shapeOf(name))) {
      const [rows, columns] = await this.#post("matrixShape", name);
      if (rows && columns)
        await receive(name, [rows, columns], (from, count) => this.#post("matrixRows", name, from, count));
    }
    this.#holds = [...new Set([...this.#holds, ...names])];
  }

  /** Posts at once, unless the worker is still starting or lacks a matrix. */
  async ask<Name extends keyof Services>(name: Name, args: Parameters<Services[Name]>): Promise<Reply<Name>> {
    if (this.#started) await this.#started;
    this.#started = undefined;
    const needed = typeof args[0] === "string" ? matrixNames(args[0]) : this.#holds;
    if (needed.join() !== this.#holds.join()) await this.#give(needed);
    const reply: unknown = await this.#post(name, ...args);
    if (typeof reply === "object" && reply !== null && "scenario" in reply)
      await this.#take(matrixNames(String(reply.scenario)));
    return reply as Reply<Name>;
  }
}

export class Remote {
  readonly #reader: Source | undefined;
  #thread: Thread | undefined;
  /** The last request, while any is unanswered. */
  #last: Promise<unknown> | undefined;

  /** A worker that reads tables needs the reader's module. */
  constructor(reader?: Source) {
    this.#reader = reader;
  }

  get busy(): boolean {
    return this.#last !== undefined;
  }

  /** Whether the worker that answered the last request is still there. */
  get alive(): boolean {
    return this.#thread !== undefined && !this.#thread.ended;
  }

  /** Calls a service, after those called before. The matrices that a scenario names go with it, both ways. */
  ask<Name extends keyof Services>(name: Name, ...args: Parameters<Services[Name]>): Promise<Reply<Name>> {
    const thread = this.#thread && this.alive ? this.#thread : new Thread(this.#reader);
    const go = (): Promise<Reply<Name>> => thread.ask(name, args);
    const request = (this.#last ? this.#last.then(go, go) : go()).finally(() => {
      if (this.#last === request) this.#last = undefined;
    });
    [this.#thread, this.#last] = [thread, request];
    return request;
  }

  /** Ends the worker at once, with all that it holds. Unanswered requests throw `Stopped`. */
  stop(): void {
    this.#thread?.end(new Stopped());
    this.#last = undefined;
  }
}

/** For odd jobs that are never cancelled. */
export const helperWorker = new Remote();

/** For `catch`: a request that was stopped on purpose has no result. */
export function unlessStopped(error: unknown): undefined {
  if (error instanceof Stopped) return undefined;
  throw error;
}
