/** Chromium and the page's server, for tests, screenshots and the benchmark. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { aptInstall, isDebian } from "./debian.js";
import { root, stop, which } from "./process.js";

export const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** @param {string} setting @param {() => string | undefined} search @param {string} debianPackage @returns {string} */
function find(setting, search, debianPackage) {
  if (!process.env[setting] && !search() && isDebian) aptInstall([debianPackage]);
  return (
    process.env[setting] ??
    search() ??
    stop(`Install ${debianPackage} and put it on PATH, or set ${setting} to its path.`)
  );
}

export function chromiumPath() {
  const search = () =>
    ["chromium", "chromium-browser", "google-chrome", "chrome"].map(which).find(Boolean) ??
    USUAL_PLACES.find(existsSync);
  return find("CHROMIUM", search, "chromium");
}

export function chromedriverPath() {
  return find("CHROMEDRIVER", () => which("chromedriver"), "chromium-driver");
}

export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: chromiumPath(), args: CHROMIUM_FLAGS });
}

/**
 * Starts `foretrack`, and waits for its address.
 * @param {string[]} [args] @param {string} [command]
 * @returns {Promise<{url: string, stop: () => void}>}
 */
export async function startServer(args = ["--port", "0"], command = join(root, "js/bin/foretrack.js")) {
  const server = spawn(process.execPath, [command, ...args], { stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  const url = /http:\S+/.exec(String(line))?.[0];
  if (!url) throw new Error("The server did not start.");
  return { url, stop: () => server.kill() };
}
