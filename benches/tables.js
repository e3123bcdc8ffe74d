/** Reading a table ten times as large. Each is read in a thread of its own, whose memory then shows its peak. */
import { once } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";

import { Files } from "#reader";
import { startReader } from "../lib/api/module.js";

import { figure, row } from "./measure.js";

/** @param {number} megabytes */
function read(megabytes) {
  const lines = [`date,${Array.from({ length: 20 }, (_, j) => `sensor ${j}`)}`];
  for (let k = 0, size = 0; size < megabytes * 1e6; size += (lines.at(-1)?.length ?? 0) + 1, k++)
    lines.push(
      `${new Date(1.5e12 + 6e4 * k).toISOString()},${Array.from({ length: 20 }, (_, j) => (20 * Math.sin(0.01 * k + j)).toFixed(3))}`,
    );
  const { memory } = startReader();
  const [files, bytes, before, start] = [
    new Files(),
    Buffer.from(lines.join("\n")),
    memory.buffer.byteLength,
    performance.now(),
  ];
  files.add("table.csv", bytes);
  files.read("{}");
  return { seconds: (performance.now() - start) / 1000, megabytes: (memory.buffer.byteLength - before) / 1e6 };
}

if (!isMainThread) parentPort?.postMessage(read(workerData));

export async function measureTables() {
  /** @param {number} size @returns {Promise<ReturnType<typeof read>>} */
  const apart = async (size) => (await once(new Worker(new URL(import.meta.url), { workerData: size }), "message"))[0];
  const [small, large] = [await apart(3), await apart(30)];
  return [
    row(
      "A table of 30 MB, time over one of 3 MB",
      large.seconds / small.seconds,
      "at most",
      12,
      "×",
      `${figure(large.seconds)} against ${figure(small.seconds)} s`,
    ),
    row(
      "Likewise, memory",
      large.megabytes / small.megabytes,
      "at most",
      12,
      "×",
      `${figure(large.megabytes)} against ${figure(small.megabytes)} MB`,
    ),
  ];
}
