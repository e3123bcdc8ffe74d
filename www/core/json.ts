import { ForetrackError } from "../../js/api/boundary.js";

/** `name` is the field that a fault is named by. */
export function parsedObject(name: string, text: string): object {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new ForetrackError(name, `is not valid JSON: ${(error as Error).message}`);
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw new ForetrackError(name, "must be a JSON object");
}
