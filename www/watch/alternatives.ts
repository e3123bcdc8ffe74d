/** What each canvas of the animation shows, in words. */
import type { Panel } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { short } from "../ui/format.js";

export function alternatives({ summaries, lab }: Session, k: number): Record<Panel, string> {
  const errors = lab.errors(k);
  const now = summaries
    .map(({ label }, m) => `${label}: ${Number.isFinite(errors[m]) ? short(errors[m]) : "diverged"}`)
    .join("; ");
  const settled = summaries
    .map(({ label, status, asymptotic }) => `${label}: ${status === "ok" ? short(asymptotic) : status}`)
    .join("; ");
  return {
    scene: `${lab.words}, at sample ${k}. Errors are ${now}.`,
    error: `Error against the sample on a logarithmic scale, with the bounds dashed. Asymptotic errors are ${settled}.`,
    magnifier: `The neighbourhood of the optimum, with a ring for each factor of ten. Distances are ${now}.`,
    dual: "The dual variable of the optimum and of each method, above each method's constraint violation on a logarithmic scale.",
    weights:
      "The weights that the adaptive predictor has learned for each past cost, beside the binomial weights of extrapolation.",
  };
}
