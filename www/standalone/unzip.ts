/**
 * Stands for fflate in dist/foretrack.js. fflate unpacks a large workbook in a Web Worker, which a bundle
 * that runs under Node does not have.
 */
import { type Unzipped, unzipSync } from "fflate/browser";

export { strFromU8 } from "fflate/browser";

export function unzip(archive: Uint8Array, done: (error: null, files: Unzipped) => void): void {
  done(null, unzipSync(archive));
}
