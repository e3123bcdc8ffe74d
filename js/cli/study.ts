/** Runs a study's jobs one after another. */
import type { Study } from "#wasm";
import { call, toJson } from "../api/boundary.js";
import { wasm } from "../api/module.js";
import type { Job, Request, Sheet } from "../api/types.js";

export const FIGURE = toJson({ width: 720, height: 440, dark: false, export: true } satisfies Sheet);

export function runStudy(scenario: string, request: Request): Study {
  const study = call(() => new wasm.Study(scenario, wasm.planStudy(scenario, toJson(request))));
  const references = new Map<number, Float64Array>();
  let done = 0;
  do {
    for (const [index, { group, shared, share }] of (study.jobs() as Job[]).entries()) {
      if (process.stderr.isTTY) process.stderr.write(`\r${Math.round(100 * done)}% (Ctrl+C cancels)`);
      if (shared && !references.has(group)) references.set(group, study.reference(group));
      study.accept(index, study.run(index, references.get(group) ?? new Float64Array()));
      done += share;
    }
  } while (study.refine());
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  const failure = study.failure();
  if (failure) console.error(`Note: some runs could not be made. ${failure}`);
  return study;
}
