/** The hand-fused loop, and the unit of time that it defines. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../scripts/lib/process.js";
import { buildWasm } from "../scripts/lib/wasm.js";
import { medians } from "./measure.js";

/** @typedef {(samples: Float64Array) => Float64Array} Track */

/** @returns {Promise<Track>} */
export async function loadFused() {
  await buildWasm("benches/fused", "fused", []);
  const fused = await import(pathToFileURL(join(root, "benches/fused/pkg/fused.js")).href);
  fused.initSync({ module: readFileSync(join(root, "benches/fused/pkg/fused_bg.wasm")) });
  return fused.track;
}

/** Milliseconds for 1,000 samples. @param {Track} track */
export function measureUnit(track) {
  const count = 20_000;
  const samples = Float64Array.from({ length: 20 * (count + 1) }, (_, i) =>
    Math.sin(0.004 * Math.PI * Math.floor(i / 20) + (i % 20)),
  );
  return (1e6 * medians({ fused: () => track(samples) }).fused) / count;
}
