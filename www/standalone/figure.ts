/** The one script that gives any page `<foretrack-figure>`. */
import init from "#wasm";
import inlined from "../../pkg/foretrack_bg.wasm?url&inline";
import { missingFeature } from "../core/features.js";
import { defineFigure } from "../figure/element.js";
import { bytesOf } from "./bytes.js";

async function start(): Promise<void> {
  const missing = missingFeature();
  if (missing) throw new Error(missing);
  await init({ module_or_path: bytesOf(inlined) });
}

/** The laboratory is beside this script, unless a bundler has taken the script in. */
function labAddress(): string | undefined {
  const scripts = [document.currentScript, ...document.scripts];
  const own = scripts.find((script) =>
    /\/figure\.js([?#]|$)/.test(script?.getAttribute("src") ? (script as HTMLScriptElement).src : ""),
  );
  return own ? new URL("index.html", (own as HTMLScriptElement).src).href : undefined;
}

// A server that renders a page imports this too.
if (typeof customElements !== "undefined") defineFigure(start, labAddress());
