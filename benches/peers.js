/** Other people's solvers. Each lives in its own environment in the cache, and runs as a separate program. */
import { existsSync } from "node:fs";
import { join } from "node:path";

import { cache, output, run, say, which } from "../scripts/lib/process.js";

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
