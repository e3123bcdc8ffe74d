/** Bundles the page, as a static site and as one file, and the two scripts that other pages use. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./process.js";

/** The licences of what the bundle holds besides our own work. */
function licences() {
  const files = [
    "NOTICE.md",
    "LICENSE-MIT",
    "node_modules/katex/LICENSE",
    "node_modules/gifenc/LICENSE.md",
    "node_modules/mediabunny/LICENSE",
    "node_modules/idb-keyval/LICENCE",
    ...["fflate", "saxen"].map((name) => `node_modules/${name}/LICENSE`),
    ...["@codemirror/view", "crelt", "style-mod", "w3c-keyname"].map((name) => `node_modules/${name}/LICENSE`),
    "node_modules/@fontsource-variable/inter/LICENSE",
  ];
  return files.map((file) => readFileSync(join(root, file), "utf8")).join("\n\n");
}

/** In the package's build for browsers, the module starts from bytes in the script. */
const browserModule = {
  name: "browser-module",
  enforce: /** @type {const} */ ("pre"),
  /** @param {string} source @param {string | undefined} importer */
  resolveId: (source, importer) =>
    source === "./module.js" && /js[\\/]api/.test(importer ?? "") ? join(root, "www/standalone/module.ts") : null,
};

/** @param {string} entry @param {string} file @param {"es" | "iife"} format */
async function buildScript(entry, file, format) {
  const { build } = await import("vite");
  const lib = { entry, formats: [format], fileName: () => file, name: "foretrack" };
  // Without a byte order mark, a classic script is read in the encoding of its page, which may not be UTF-8.
  const mark = format === "iife" ? "\uFEFF" : "";
  const postBanner = `${mark}/*! Foretrack, MIT or Apache-2.0. licences.txt beside this file has its licences. */`;
  await build({
    root,
    mode: "single",
    plugins: [browserModule],
    build: { lib, emptyOutDir: false, rolldownOptions: { output: { postBanner } } },
  });
}

export async function buildSite() {
  const { build } = await import("vite");
  await build({ root });
  await buildScript("js/api/index.ts", "foretrack.js", "es");
  await buildScript("www/standalone/figure.ts", "figure.js", "iife");
  const bundle = /** @type {import("vite").Rolldown.RolldownOutput} */ (
    await build({ root, mode: "single", build: { write: false } })
  );
  /** @param {string} extension */
  const text = (extension) => {
    const file = bundle.output.find(({ fileName }) => fileName.endsWith(extension));
    return String(file?.type === "chunk" ? file.code : file?.source);
  };
  const script = text(".js").replace(/<(\/script|!--)/gi, "\\x3C$1");
  const page = text(".html")
    .replace(/<link rel="stylesheet"[^>]*>/, () => `<style>${text(".css")}</style>`)
    .replace(/<script type="module"[^>]*><\/script>/, () => `<script type="module">${script}</script>`);
  writeFileSync(join(root, "dist/foretrack.html"), `${page}<!--\n${licences().replace(/-{2,}/g, "-")}-->\n`);
  writeFileSync(join(root, "dist/licences.txt"), licences());
}
