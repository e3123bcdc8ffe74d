/** What each canvas of the animation shows, in words. */
import type { Panel, SceneKind } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { short } from "../ui/format.js";

const SCENES: Record<SceneKind, string> = {
  curve: "The cost as a moving curve, with the optimum at its lowest point and each method on it",
  plane: "The cost's moving contours, the optimal path and each method's trail",
  traces: "Components of the optimum over time, with those that are exactly zero marked",
  agents: "Agents round a coordinator, and their estimates round the true signal",
  robots: "Robots in formation round their leader, and each method's estimate of it",
  graph: "The optimal graph beside the tracked one, over the signals and their moving window",
};

export function alternatives({ description, summaries, lab }: Session, k: number): Record<Panel, string> {
  const errors = lab.errors(k);
  const now = summaries
    .map(({ label }, m) => `${label}: ${Number.isFinite(errors[m]) ? short(errors[m]) : "diverged"}`)
    .join("; ");
  const settled = summaries
    .map(({ label, status, asymptotic }) => `${label}: ${status === "ok" ? short(asymptotic) : status}`)
    .join("; ");
  return {
    scene: `${SCENES[description.scene]}, at sample ${k}. Errors are ${now}.`,
    error: `Error against the sample on a logarithmic scale, with the bounds dashed. Asymptotic errors are ${settled}.`,
    magnifier: `The neighbourhood of the optimum, with a ring for each factor of ten. Distances are ${now}.`,
    dual: "The dual variable of the optimum and of each method, above each method's constraint violation on a logarithmic scale.",
    weights:
      "The weights that the adaptive predictor has learned for each past cost, beside the binomial weights of extrapolation.",
  };
}
