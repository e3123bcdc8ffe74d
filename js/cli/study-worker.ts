/** One thread of a study: it runs the jobs that it is sent. */
import { parentPort, workerData } from "node:worker_threads";
import { wasm } from "../api/module.js";

export interface WorkerSetup {
  scenario: string;
  /** The large matrices that the scenario names, as their rows end to end. */
  matrices: { name: string; values: Float64Array; columns: number }[];
}

/** With `group`, that group's optimal path. Otherwise the outcomes of `job`. */
export type Task = { plan: Uint8Array; round: number } & ({ group: number } | { job: number; reference: Float64Array });

const { scenario, matrices } = workerData as WorkerSetup;
for (const { name, values, columns } of matrices) {
  const builder = new wasm.MatrixBuilder();
  builder.add(values, columns);
  builder.store(name);
}

let held: { round: number; study: InstanceType<typeof wasm.Study> } | undefined;
parentPort?.on("message", (task: Task) => {
  if (held?.round !== task.round) {
    held?.study.free();
    held = { round: task.round, study: new wasm.Study(scenario, task.plan) };
  }
  parentPort?.postMessage(
    "group" in task ? held.study.reference(task.group) : held.study.run(task.job, task.reference),
  );
});
