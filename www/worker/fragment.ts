/** The state as the fragment of a URL: `v1.`, then its JSON, deflated, in URL-safe base 64. */

/** Longer links are cut by mail and chat programs. */
const LONGEST_LINK = 16_000;
/** No link that we write holds more, so a damaged one cannot fill the memory. */
export const LONGEST_STATE = 1_000_000;

async function transform(
  bytes: string | Uint8Array<ArrayBuffer>,
  stream: CompressionStream | DecompressionStream,
): Promise<Uint8Array> {
  const reader = streamOf(bytes).pipeThrough(stream).getReader();
  const pieces: Uint8Array[] = [];
  for (let total = 0; total <= LONGEST_STATE; ) {
    const { done, value } = await reader.read();
    if (done) return joined(pieces);
    pieces.push(value);
    total += value.length;
  }
  throw new Error("it is too large");
}

/** Undefined if the state is too large for a link. */
export async function encode(json: string): Promise<string | undefined> {
  if (new TextEncoder().encode(json).length > LONGEST_STATE) return undefined;
  const bytes = await transform(json, new CompressionStream("deflate"));
  if (bytes.length > 0.75 * LONGEST_LINK) return undefined;
  return `v1.${btoa(String.fromCharCode(...bytes))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "")}`;
}

/** The state's JSON. Throws an error that completes "This link cannot be opened: …". */
export async function decode(fragment: string): Promise<string> {
  const [, version, payload = ""] = /^v(\d+)\.(.*)$/s.exec(fragment) ?? [];
  if (version !== undefined && version !== "1") throw new Error("it is from a newer version of Foretrack");
  try {
    const bytes = Uint8Array.from(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    return new TextDecoder().decode(await transform(bytes, new DecompressionStream("deflate")));
  } catch {
    throw new Error("it is damaged, or was cut short");
  }
}

/** The JSON of a state, from its scenario's JSON and its other fields, of which there is at least one. */
export function stateJson(scenario: string, rest: object): string {
  return `{"scenario":${scenario},${JSON.stringify(rest).slice(1)}`;
}

/** A Blob would do, but making one waits for the browser's other process. */
function streamOf(content: string | Uint8Array<ArrayBuffer>): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new ReadableStream({
    start(controller): void {
      controller.enqueue(typeof content === "string" ? new TextEncoder().encode(content) : content);
      controller.close();
    },
  });
}

function joined(pieces: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
