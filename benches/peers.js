/** Other people's solvers. Each lives in its own environment in the cache, and runs as a separate program. */
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

import { cache, output, root, run, say, which } from "../scripts/lib/process.js";

/** A Python that has this package and NumPy. @param {string} name @param {string} version */
export function peerPython(name, version) {
  const home = join(cache, `${name}-${version}`);
  const python = join(home, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
  if (!existsSync(python) || output(python, ["-c", `import numpy, ${name}`]) === undefined) {
    say(`Installing ${name} ${version} (a minute, once)`);
    run(which("python3") ?? "python", ["-m", "venv", home]);
    run(python, ["-m", "pip", "install", "--quiet", "numpy", `${name}==${version}`]);
  }
  return python;
}

/** What one of our scripts for DAQP prints. @param {string} script @param {string[]} args @returns {unknown} */
export function runDaqp(script, args) {
  // One thread, so that NumPy's idle ones do not spin beside the solver.
  const options = /** @type {const} */ ({
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    env: { ...process.env, OPENBLAS_NUM_THREADS: "1" },
  });
  return JSON.parse(execFileSync(peerPython("daqp", "0.11.0"), [join(root, "benches", script), ...args], options));
}
