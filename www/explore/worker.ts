/** Runs the jobs of a study, one message at a time. */
import { initSync, Study } from "#wasm";

export interface Order {
  /** Sent once to each worker. */
  bytes?: ArrayBuffer;
  /** Sent once for each study. */
  study?: { scenario: string; request: string };
  group: number;
  /** Without a job, the order is for the group's optimal path. */
  job?: number;
  reference?: Float64Array;
}

let study: Study | undefined;
const references = new Map<number, Float64Array>();

addEventListener("message", ({ data }: MessageEvent<Order>) => {
  if (data.bytes) initSync({ module: data.bytes });
  if (data.study) {
    study?.free();
    references.clear();
    study = new Study(data.study.scenario, data.study.request);
  }
  if (data.reference) references.set(data.group, data.reference);
  postMessage(
    data.job === undefined
      ? study?.reference(data.group)
      : study?.run(data.job, references.get(data.group) ?? new Float64Array()),
  );
});
