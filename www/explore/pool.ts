/** Spreads a study's jobs over a worker for each core. Messages are copied, so no special headers are needed. */
import type { Job } from "../../js/api/types.js";
import { moduleBytes } from "../core/module.js";
import type { Order } from "./worker.js";
import StudyWorker from "./worker.js?worker&inline";

interface Work {
  study: { scenario: string; request: string };
  jobs: Job[];
  accept(job: number, outcomes: string): void;
}

export class Pool {
  /** Workers that have started the module and have nothing to do. */
  readonly #idle: Worker[] = [];

  /** Resolves when every job is done, or at once when `signal` aborts. */
  async run({ study, jobs, accept }: Work, signal: AbortSignal): Promise<void> {
    const waiting = [...jobs.entries()];
    const references = new Map<number, Promise<Float64Array>>();
    const ready = new Set<number>();

    const work = async (): Promise<void> => {
      const reused = this.#idle.pop();
      const worker = reused ?? new StudyWorker();
      const stop = (): void => worker.terminate();
      signal.addEventListener("abort", stop);
      let greeting: Partial<Order> = { study, bytes: reused ? undefined : moduleBytes };
      const ask = <Answer>(order: Order): Promise<Answer> =>
        new Promise((resolve, reject) => {
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = (event) => reject(new Error(event.message ?? "a worker could not start"));
          worker.postMessage({ ...greeting, ...order });
          greeting = {};
        });
      const known = new Set<number>();
      while (waiting.length > 0 && !signal.aborted) {
        // Prefer a job that can start now to one whose optimum another worker is still solving for.
        const free = waiting.findIndex(
          ([, { shared, group }]) => !shared || ready.has(group) || !references.has(group),
        );
        const [job, { shared, group }] = waiting.splice(Math.max(free, 0), 1)[0] as [number, Job];
        if (shared && !references.has(group)) references.set(group, ask({ group }));
        const reference = known.has(group) ? undefined : await references.get(group);
        ready.add(group);
        known.add(group);
        const outcomes = await ask<string>({ group, job, reference });
        if (!signal.aborted) accept(job, outcomes);
      }
      signal.removeEventListener("abort", stop);
      if (!signal.aborted) this.#idle.push(worker);
    };

    const count = Math.min(navigator.hardwareConcurrency || 2, jobs.length);
    const aborted = new Promise((resolve) => signal.addEventListener("abort", resolve));
    await Promise.race([Promise.all(Array.from({ length: count }, work)), aborted]);
  }
}
