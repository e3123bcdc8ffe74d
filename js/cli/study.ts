/** Runs a study's jobs on every core. */
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Study } from "#wasm";
import { call, toJson } from "../api/boundary.js";
import { matrixNames } from "../api/matrix-names.js";
import { wasm } from "../api/module.js";
import type { Job, Request, Sheet } from "../api/types.js";
import { type Progress, withProgress } from "./progress.js";
import type { Task, WorkerSetup } from "./study-worker.js";

export const FIGURE = toJson({ width: 720, height: 440, dark: false, export: true } satisfies Sheet);

function brief(scenario: string): WorkerSetup {
  const matrices = matrixNames(scenario).map((name) => {
    const [rows = 0, columns = 0] = wasm.matrixShape(name);
    return { name, values: wasm.matrixRows(name, 0, rows), columns };
  });
  return { scenario, matrices };
}

async function ask<T>(worker: Worker, task: Task): Promise<T> {
  worker.postMessage(task);
  return (await once(worker, "message"))[0];
}

async function complete(scenario: string, request: Request, progress: Progress): Promise<Study> {
  const first = call(() => wasm.planStudy(scenario, toJson(request)));
  const [study, references, workerData] = [
    call(() => new wasm.Study(scenario, first)),
    new Map<number, Promise<Float64Array>>(),
    brief(scenario),
  ];
  const workers = Array.from(
    { length: Math.min(availableParallelism(), study.jobs().length) },
    () => new Worker(new URL("study-worker.js", import.meta.url), { workerData }),
  );
  let done = 0;
  const runRound = async (plan: Uint8Array, round: number): Promise<void> => {
    const waiting = [...(study.jobs() as Job[]).entries()];
    const work = async (worker: Worker): Promise<void> => {
      for (let next = waiting.shift(); next; next = waiting.shift()) {
        const [job, { group, shared, share }] = next;
        if (shared && !references.has(group)) references.set(group, ask(worker, { plan, round, group }));
        const reference = (await references.get(group)) ?? new Float64Array();
        study.accept(job, await ask(worker, { plan, round, job, reference }));
        done += share;
        progress.tell(done);
      }
    };
    await Promise.all(workers.map(work));
  };
  try {
    for (let plan: Uint8Array | undefined = first, round = 0; plan; plan = study.refine())
      await runRound(plan, round++);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return study;
}

export async function runStudy(scenario: string, request: Request): Promise<Study> {
  const study = await withProgress("Running", (progress) => complete(scenario, request, progress));
  const failure = study.failure();
  if (failure) console.error(`Note: some runs could not be made. ${failure}`);
  return study;
}
