/** A worker: it answers one request at a time, by calling the service that it names. */
import { call, ForetrackError } from "../../js/api/boundary.js";
import { type Services, services } from "./services.js";

export interface Message {
  name: keyof Services;
  args: unknown[];
}

export type Answer =
  | { value: unknown }
  | { refusal: ConstructorParameters<typeof ForetrackError> }
  /** After which the module cannot be trusted. */
  | { crash: string };

async function answer({ name, args }: Message): Promise<Answer> {
  try {
    return { value: await call(() => (services[name] as (...args: unknown[]) => unknown)(...args)) };
  } catch (error) {
    if (!(error instanceof ForetrackError)) return { crash: String(error) };
    return { refusal: [error.field, error.message.slice(error.field.length + 2), error.span] };
  }
}

/** The typed arrays that a value is or holds. They are handed over, not copied. */
function buffers(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  const fields = typeof value === "object" && value !== null ? Object.values(value) : [];
  return fields.filter(ArrayBuffer.isView).flatMap(buffers);
}

addEventListener("message", async ({ data }: MessageEvent<Message>) => {
  const reply = await answer(data);
  postMessage(reply, { transfer: "value" in reply ? buffers(reply.value) : [] });
});
