import * as wasm from "#wasm";
import { call, toJson } from "../../js/api/boundary.js";
import type { Description, Edit } from "../../js/api/types.js";

/** A scenario's controls, after an edit if one is given. It is set up, but not run. */
export function describe(scenario: string, edit?: Edit): Description {
  const race = new wasm.RaceHandle();
  try {
    call(() => race.open(scenario, edit && toJson(edit), 0));
    return race.describe();
  } finally {
    race.free();
  }
}
