/** What crosses to and from the WebAssembly module: JSON text in, refusals out. */

/** Refused input. `field` is the path of the field at fault, such as `methods[1].np`. */
export class ForetrackError extends Error {
  override readonly name = "ForetrackError";
  readonly field: string;
  /** For a typed formula, the characters at fault: start and end. */
  readonly span: readonly [number, number] | undefined;

  constructor(field: string, reason: string, span?: readonly [number, number]) {
    super(`${field}: ${reason}`);
    this.field = field;
    this.span = span;
  }
}

interface Refusal {
  field: string;
  message: string;
  span: [number, number] | null;
}

function isRefusal(thrown: unknown): thrown is Refusal {
  return typeof thrown === "object" && thrown !== null && "field" in thrown && !(thrown instanceof Error);
}

/** Calls into the module, and turns its refusal into a `ForetrackError`. */
export function call<T>(action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    throw isRefusal(thrown) ? new ForetrackError(thrown.field, thrown.message, thrown.span ?? undefined) : thrown;
  }
}

/** Whether JSON keeps all of it as it is. Checking is ten times quicker than replacing. */
function isPlain(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "number" || Number.isFinite(value);
  if (depth > 8 || ArrayBuffer.isView(value) || "toJSON" in value) return false;
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  for (let i = 0; i < items.length; i++) if (!Number.isFinite(items[i]) && !isPlain(items[i], depth + 1)) return false;
  return true;
}

/** JSON in which NaN and Infinity stay visible, so that they are refused by name, and typed arrays are lists. */
export function toJson(value: unknown): string {
  const visible = (_: string, item: unknown): unknown => {
    if (typeof item === "number" && !Number.isFinite(item)) return String(item);
    return ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
  };
  return JSON.stringify(value, isPlain(value, 0) ? undefined : visible) ?? "null";
}

/** The pieces that a writer in the module produces. */
export function collect(write: (sink: (piece: Uint8Array<ArrayBuffer>) => void) => void): Uint8Array<ArrayBuffer>[] {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  call(() => write((piece) => void pieces.push(piece)));
  return pieces;
}

/** A file's bytes as the module reads them: as they are, or in UTF-8 if their encoding is named. */
export function transcode(bytes: Uint8Array, encoding: string | undefined): Uint8Array {
  if (!encoding) return bytes;
  try {
    // Some versions of Node take a shortcut for Windows-1252 that loses its euro sign, unless streaming.
    return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes, { stream: true }));
  } catch {
    throw new ForetrackError("encoding", `“${encoding}” is not known. Try one such as windows-1251 or shift_jis`);
  }
}

/** Larger files are refused before they are read whole. The module has the exact limits. */
export const MOST_BYTES = 128 * 2 ** 20;

export function tooLarge(file: string): ForetrackError {
  return new ForetrackError(file, "is larger than the limits of 128 MB for a scenario and 64 MB for a table");
}

/** Whether these are the first bytes of an .xlsx file, whatever its name. */
export function isWorkbook(start: Uint8Array): boolean {
  const text = String.fromCharCode(...start.subarray(0, 200));
  return text.startsWith("PK\x03\x04") && /^.{30}(\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/)/s.test(text);
}
