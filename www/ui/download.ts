import { h } from "./dom.js";

/** Saves a file whose name is made from `name`. */
export function download(name: string, extension: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: `foretrack-${name.toLowerCase().replace(/\W+/g, "-")}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
