/** Spreads a study's jobs over a worker for each core. */
import type { Study } from "#wasm";
import type { Job } from "../../js/api/types.js";
import { Remote, unlessStopped } from "./remote.js";

interface Work {
  scenario: string;
  plan: Uint8Array;
  jobs: Job[];
  accept(job: number, outcomes: Uint8Array): void;
}

export class Pool {
  /** Workers that have started the module and have nothing to do. */
  readonly #idle: Remote[] = [];

  /** Lends a worker, which is ended if `signal` aborts. The result is then undefined. */
  async use<T>(signal: AbortSignal, job: (remote: Remote) => Promise<T>): Promise<T | undefined> {
    const remote = this.#idle.pop() ?? new Remote();
    const stop = (): void => remote.stop();
    signal.addEventListener("abort", stop);
    try {
      return await job(remote).catch(unlessStopped);
    } finally {
      signal.removeEventListener("abort", stop);
      this.#idle.push(remote);
    }
  }

  /**
   * Runs all the rounds of a study, or stops at once when `signal` aborts. After each job, `advanced` is told the share
   * of its round that is done. How many rounds there will be is not known ahead.
   */
  async complete(
    study: Study,
    scenario: string,
    first: Uint8Array,
    signal: AbortSignal,
    advanced: (share: number, isFirstRound: boolean) => void,
  ): Promise<void> {
    // A study that has been replaced is freed, and must not be asked for more.
    for (let plan: Uint8Array | undefined = first; plan; plan = signal.aborted ? undefined : study.refine()) {
      const [jobs, isFirstRound]: [Job[], boolean] = [study.jobs(), plan === first];
      let share = 0;
      const accept = (job: number, outcomes: Uint8Array): void => {
        study.accept(job, outcomes);
        share += isFirstRound ? (jobs[job]?.share ?? 0) : 1 / jobs.length;
        advanced(share, isFirstRound);
      };
      await this.#run({ scenario, plan, jobs, accept }, signal);
    }
  }

  async #run({ scenario, plan, jobs, accept }: Work, signal: AbortSignal): Promise<void> {
    const waiting = [...jobs.entries()];
    const references = new Map<number, Promise<Float64Array>>();
    const ready = new Set<number>();

    const work = async (remote: Remote): Promise<void> => {
      await remote.ask("startStudy", scenario, plan);
      const known = new Set<number>();
      while (waiting.length > 0 && !signal.aborted) {
        // Prefer a job that can start now to one whose optimum another worker is still solving for.
        const free = waiting.findIndex(
          ([, { shared, group }]) => !shared || ready.has(group) || !references.has(group),
        );
        const [job, { shared, group }] = waiting.splice(Math.max(free, 0), 1)[0] as [number, Job];
        if (shared && !references.has(group)) references.set(group, remote.ask("reference", group));
        const reference = known.has(group) ? undefined : await references.get(group);
        ready.add(group);
        known.add(group);
        const outcomes = signal.aborted ? undefined : await remote.ask("runJob", job, group, reference);
        if (outcomes && !signal.aborted) accept(job, outcomes);
      }
    };

    const count = Math.min(navigator.hardwareConcurrency || 2, jobs.length);
    await Promise.all(Array.from({ length: count }, () => this.use(signal, work)));
  }
}
