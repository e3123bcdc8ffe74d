/**
 * Starts a worker from a file of the hosted page, which a policy of `script-src 'self'` allows where it refuses a blob.
 * A sandboxed frame has no origin to share with the file, and can only import it from a blob.
 */
export function workerFrom(url: string): Worker {
  if (globalThis.origin !== "null") return new Worker(url);
  const script = `importScripts(${JSON.stringify(url)})`;
  return new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
}
