/** Prints the benchmark as a Markdown table. `core` or `page` as an argument runs that half alone. */
import { cpus } from "node:os";
import { measureCore } from "./core.js";
import { measurePage } from "./page.js";

const only = process.argv[2];
const rows = [...(only === "page" ? [] : await measureCore()), ...(only === "core" ? [] : await measurePage())];
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}\n`);
console.log("| Work | Measured | Target | Met |\n| --- | --- | --- | --- |");
for (const { work, measured, target, met } of rows)
  console.log(`| ${work} | ${measured} | ${target} | ${met ? "yes" : "**no**"} |`);
