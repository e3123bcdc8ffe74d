/** Bundles the page: a static site, and the same page as one file. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./process.js";

/** The licences of what the bundle holds besides our own work. */
function licences() {
  const files = [
    "NOTICE.md",
    "LICENSE-MIT",
    "node_modules/katex/LICENSE",
    "node_modules/idb-keyval/LICENCE",
    ...["read-excel-file", "fflate", "saxen"].map((name) => `node_modules/${name}/LICENSE`),
    "node_modules/@fontsource-variable/inter/LICENSE",
  ];
  return files.map((file) => readFileSync(join(root, file), "utf8")).join("\n\n");
}

export async function buildSite() {
  const { build } = await import("vite");
  await build({ root });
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
