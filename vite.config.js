import { defineConfig } from "vite";
import baseline from "./www/core/baseline.json" with { type: "json" };

/** Vite rewrites syntax that these lack, in scripts and style sheets. Safari on iOS shares Safari's numbers. */
const target = Object.entries({ ...baseline, iOS: baseline.Safari }).map(([name, from]) => name.toLowerCase() + from);

/** KaTeX lists each font in three formats, and every browser with WebAssembly SIMD reads the first. */
const woff2Only = {
  name: "woff2-only",
  enforce: /** @type {const} */ ("pre"),
  /** @param {string} code @param {string} id */
  transform: (code, id) =>
    /katex.*\.css$/.test(id) ? code.replace(/,\s*url\([^)]*\.(woff|ttf)\) format\([^)]*\)/g, "") : null,
};

/** On the hosted page, a worker that the source imports inline is a file of its own. */
const workerFiles = {
  name: "worker-files",
  enforce: /** @type {const} */ ("pre"),
  /** @param {string} id */
  load(id) {
    if (!id.endsWith("?worker&inline")) return null;
    const [url, starter] = [id.replace("&inline", "&url"), "/www/core/worker-file.ts"].map((path) =>
      JSON.stringify(path),
    );
    return `import url from ${url}; import { workerFrom } from ${starter};
      export default function () { return workerFrom(url); }`;
  },
};

// The mode "single" puts every asset inside the script and the style sheet, for the one-file page.
export default defineConfig(({ mode }) => ({
  base: "./",
  publicDir: false,
  logLevel: "warn",
  plugins: mode === "single" ? [woff2Only] : [woff2Only, workerFiles],
  build: {
    target,
    modulePreload: false,
    assetsInlineLimit: mode === "single" ? Number.POSITIVE_INFINITY : 0,
    chunkSizeWarningLimit: 5000,
    rolldownOptions: { output: { codeSplitting: mode !== "single" } },
  },
}));
