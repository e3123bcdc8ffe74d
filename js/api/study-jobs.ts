/** A study on one thread. */
import * as wasm from "#wasm";
import { call, toJson } from "./boundary.js";
import type { Job, Request } from "./types.js";

/** Checks a request, and plans its jobs. The caller frees the study. */
export function planStudy(scenario: string, request: Request): wasm.Study {
  return call(() => new wasm.Study(scenario, wasm.planStudy(scenario, toJson(request))));
}

/** Runs its jobs, and yields before each. */
export function* runJobs(study: wasm.Study): Generator<void> {
  const references = new Map<number, Float64Array>();
  do {
    for (const [job, { group, shared }] of (study.jobs() as Job[]).entries()) {
      yield;
      if (shared && !references.has(group)) references.set(group, study.reference(group));
      study.accept(job, study.run(job, references.get(group) ?? new Float64Array()));
    }
  } while (study.refine());
}
