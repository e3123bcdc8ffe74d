/** Serves the built site, and nothing else, on the loopback address. */
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { ForetrackError } from "../api/boundary.js";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

/** The site's files by URL path. A request is only ever looked up here, so it cannot name another file. */
function loadSite(): Map<string, Buffer> {
  const root = fileURLToPath(new URL("../../dist", import.meta.url));
  const names = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(join(root, name)).isFile(),
  );
  return new Map(names.map((name) => [`/${name.replaceAll("\\", "/")}`, readFileSync(join(root, name))]));
}

function respond(site: Map<string, Buffer>, request: IncomingMessage, response: ServerResponse): void {
  const path = (request.url ?? "/").replace(/\?.*/s, "").replace(/^\/$/, "/index.html");
  const body = site.get(path);
  if (request.method !== "GET" && request.method !== "HEAD") response.writeHead(405, { allow: "GET, HEAD" }).end();
  else if (!body) response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
  else {
    const compress = /\bgzip\b/.test(request.headers["accept-encoding"] ?? "") && extname(path) !== ".woff2";
    response.writeHead(200, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      "x-content-type-options": "nosniff",
      // An asset's name changes with its content. Each new worker asks for its script again.
      "cache-control": path.startsWith("/assets/") ? "max-age=31536000, immutable" : "no-cache",
      vary: "accept-encoding",
      ...(compress && { "content-encoding": "gzip" }),
    });
    response.end(compress ? gzipSync(body) : body);
  }
}

/** Listens on `port`, or on the next free one, and returns the page's address. */
export async function serve(port: number): Promise<string> {
  const site = loadSite();
  const server = createServer((request, response) => respond(site, request, response));
  for (let next = port; next <= Math.min(port + 100, 65535); next++) {
    try {
      await once(server.listen(next, "127.0.0.1"), "listening");
      return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    } catch (error) {
      if (!["EADDRINUSE", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }
  throw new ForetrackError("--port", `no port from ${port} onwards is free`);
}
