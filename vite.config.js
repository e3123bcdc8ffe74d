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

// The mode "single" puts every asset inside the script and the style sheet, for the one-file page.
export default defineConfig(({ mode }) => ({
  base: "./",
  publicDir: false,
  logLevel: "warn",
  plugins: [woff2Only],
  build: {
    target,
    modulePreload: false,
    assetsInlineLimit: mode === "single" ? Number.POSITIVE_INFINITY : 0,
    chunkSizeWarningLimit: 5000,
    rolldownOptions: { output: { codeSplitting: mode !== "single" } },
  },
}));
