/** Files and standard streams. All of it is synchronous, since the module writes from within a call. */
import { closeSync, mkdirSync, openSync, readSync, writeFileSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { call, ForetrackError, MOST_BYTES, tooLarge } from "../api/boundary.js";
import { wasm } from "../api/module.js";

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";

/** Repeats an operation while its pipe is not ready. */
function retrying(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function fileError(path: string, error: unknown): ForetrackError {
  const reasons: Record<string, string> = {
    ENOENT: "there is no such file",
    EISDIR: "is a folder, not a file",
    EACCES: "permission is denied",
  };
  return error instanceof ForetrackError
    ? error
    : new ForetrackError(path, reasons[codeOf(error)] ?? `cannot be used (${codeOf(error)})`);
}

/** `-` is standard input. */
export function readBytes(path: string): Buffer {
  try {
    const file = path === "-" ? 0 : openSync(path, "r");
    const [buffer, pieces] = [Buffer.alloc(2 ** 20), [] as Buffer[]];
    for (let total = 0; total <= MOST_BYTES; ) {
      const length = retrying(() => readSync(file, buffer));
      if (length === 0) {
        if (path !== "-") closeSync(file);
        return Buffer.concat(pieces);
      }
      pieces.push(Buffer.from(buffer.subarray(0, length)));
      total += length;
    }
    throw tooLarge(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

export function readScenario(path: string): string {
  return call(() => wasm.decode(readBytes(path)));
}

export function save(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw fileError(path, error);
  }
}

export function write(bytes: Uint8Array): void {
  try {
    for (let done = 0; done < bytes.length; ) done += retrying(() => writeSync(1, bytes, done));
  } catch (error) {
    // The reader has all that it wants, as with `| head`.
    if (codeOf(error) === "EPIPE") process.exit(0);
    throw error;
  }
}

export function print(text: string): void {
  write(Buffer.from(`${text}\n`));
}
