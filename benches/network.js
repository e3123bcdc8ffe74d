/** A network ten times as large: the whole of `run --summary`, its set-up included. */
import { preset, run } from "../lib/api/index.js";
import { figure, medians, row } from "./measure.js";

export function measureNetwork() {
  return ["dgd", "gradient-tracking", "edge-admm"].map((kind) => {
    /** @param {number} count */
    const task = (count) => () => {
      const { methods, ...rest } = preset("network");
      const problem = { kind: "network", sensors: { count, topology: "geometric" }, loss: 0.1 };
      run(
        JSON.parse(JSON.stringify({ ...rest, problem, steps: 100, methods: [{ ...methods[1], solver: { kind } }] })),
        { summary: true },
      );
    };
    const { small, large } = medians({ small: task(100), large: task(1000) }, 5);
    const detail = `${figure(1000 * large)} against ${figure(1000 * small)} ms`;
    return row(`1,000 agents by \`${kind}\`, time over 100`, large / small, "at most", 12, "×", detail);
  });
}
