/** WebKit and Firefox, for a short test of the page in each. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import { isDebian } from "./debian.js";
import { output, which } from "./process.js";

/**
 * `visit` opens an address, calls an async function there with one argument, and returns its result.
 * @typedef {{visit(url: string, script: Function, argument?: unknown): Promise<unknown>, screenshot(): Promise<string>, close(): Promise<void>}} Driven
 */

/** Whether these programs are there, once their packages have been installed where that is possible. @param {string[]} programs @param {string[]} packages */
function has(programs, packages) {
  const found = () => programs.every((program) => which(program));
  if (!found() && isDebian && process.getuid?.() === 0) {
    // A failure here only skips a test.
    output("apt-get", ["update", "-qq"]);
    output("apt-get", ["install", "-qq", "--no-install-recommends", ...packages]);
  }
  return found();
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/** Safari's engine, through plain WebDriver. Undefined if it is not installed. @returns {Promise<Driven | undefined>} */
export async function launchWebKit() {
  if (!has(["WebKitWebDriver", "xvfb-run", "xauth"], ["webkit2gtk-driver", "xvfb", "xauth"])) return undefined;
  const binary = output("dpkg", ["--search", "*/webkit2gtk-4.1/MiniBrowser"])?.split(": ")[1]?.trim();
  const port = await freePort();
  const command = ["-a", "-s", "-screen 0 1400x900x24", "WebKitWebDriver", `--port=${port}`];
  const driver = spawn("xvfb-run", command, { stdio: "ignore", detached: true });
  const end = () => void process.kill(-Number(driver.pid));
  /** @param {string} method @param {string} path @param {object} [body] */
  const ask = async (method, path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = /** @type {{value: any}} */ (await response.json());
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  };
  while (!(await ask("GET", "/status").catch(() => undefined))) {
    if (driver.exitCode !== null) throw new Error("WebKit's driver did not start.");
    await pause(100);
  }
  const alwaysMatch = { "webkitgtk:browserOptions": { binary, args: ["--automation"] }, timeouts: { script: 240_000 } };
  const { sessionId } = await ask("POST", "/session", { capabilities: { alwaysMatch } }).catch((error) => {
    end();
    throw error;
  });
  const session = `/session/${sessionId}`;
  await ask("POST", `${session}/window/rect`, { width: 1366, height: 810 });
  return {
    async visit(url, script, argument) {
      await ask("POST", `${session}/url`, { url });
      return ask("POST", `${session}/execute/sync`, { script: `return (${script})(...arguments)`, args: [argument] });
    },
    screenshot: () => ask("GET", `${session}/screenshot`),
    close: () => ask("DELETE", session).finally(end),
  };
}

/** Undefined if it is not installed. @returns {Promise<Driven | undefined>} */
export async function launchFirefox() {
  if (!which("firefox") && !has(["firefox-esr"], ["firefox-esr"])) return undefined;
  const { launch } = await import("puppeteer-core");
  const executablePath = which("firefox-esr") ?? which("firefox");
  const browser = await launch({ browser: "firefox", executablePath, timeout: 120_000, protocolTimeout: 240_000 });
  const page = await browser.newPage();
  await page.setViewport({ width: 1366, height: 768 });
  return {
    async visit(url, script, argument) {
      await page.goto(url, { timeout: 120_000 });
      return page.evaluate(`(${script})(${JSON.stringify(argument)})`);
    },
    screenshot: () => page.screenshot({ encoding: "base64" }),
    close: () => browser.close(),
  };
}
