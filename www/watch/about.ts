/** The caption of the scene. */
import * as wasm from "#wasm";
import type { Preset } from "../../js/api/types.js";
import type { Session } from "../core/session.js";

/** Each preset's sentence, by its problem. It is said only while that problem is on screen, unchanged. */
let sentences: Map<string, string> | undefined;

export function about({ scenario, runPlots }: Session): string {
  sentences ??= new Map(
    (wasm.presets() as Preset[]).map(({ name, about }) => [
      JSON.stringify(JSON.parse(wasm.preset(name)).problem),
      about,
    ]),
  );
  const known = sentences.get(JSON.stringify(scenario.problem));
  if (runPlots.stepsInside)
    return `${known ?? "The rings are the cost."} Each marker is a method that chases the optimum.`;
  return known ?? `${runPlots.words}.`;
}
