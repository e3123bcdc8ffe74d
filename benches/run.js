/** Prints the benchmark as a Markdown table. `sequences`, `exact`, `core`, `lead`, `programs`, `network`, `tables` or `page` as an argument runs that part alone. */
import { cpus } from "node:os";
import { measureCore } from "./core.js";
import { measureExact } from "./exact.js";
import { loadFused, measureUnit } from "./fused.js";
import { measureLead } from "./lead.js";
import { figure } from "./measure.js";
import { measureNetwork } from "./network.js";
import { measurePage } from "./page.js";
import { measurePrograms } from "./programs.js";
import { measureSequences } from "./sequences.js";
import { measureTables } from "./tables.js";

const only = process.argv[2];
const fused = await loadFused();
const unit = measureUnit(fused);
const parts = {
  // First, since it measures the memory of a module that the others would grow.
  core: () => measureCore(fused),
  sequences: measureSequences,
  exact: measureExact,
  lead: measureLead,
  programs: measurePrograms,
  network: measureNetwork,
  tables: measureTables,
  page: () => measurePage(unit),
};
const rows = [];
for (const [name, measure] of Object.entries(parts)) if (!only || only === name) rows.push(...(await measure()));

console.log(
  `${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}. A unit is ${figure(unit)} ms.\n`,
);
console.log("| Work | Measured | Target | Met |\n| --- | --- | --- | --- |");
for (const { work, measured, target, met } of rows)
  console.log(`| ${work} | ${measured} | ${target} | ${met ? "yes" : "**no**"} |`);
