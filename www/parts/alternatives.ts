/** What each canvas of the animation shows, in words. */
import type { Measure, Panel, SweepReport } from "../../js/api/types.js";
import type { Shown } from "../core/session.js";
import { counted, short } from "../ui/format.js";
import { MEASURES, type Score, score, scoresAt } from "./measure.js";

export function alternatives(session: Shown, k: number, measure: Measure, ranks = true): Record<Panel, string> {
  const { runPlots, summaries, description } = session;
  const listed = (scores: Score[]): string =>
    scores
      .map((value, m) => `${description.labels[m]}: ${typeof value === "string" ? value : short(value)}`)
      .join("; ");
  const [now, settled] = [
    listed(scoresAt(session, k, measure)),
    listed(summaries.map((_, m) => score(session, m, measure))),
  ];
  const timing = description.methodWork.map(({ np, nc, fits }, m) => {
    const end = fits ? `is ready after ${runPlots.duration(summaries[m]?.delay ?? 0)}` : "overruns the sampling time";
    return `${description.labels[m]} takes ${counted(np, "step")} before the sample arrives and ${nc} after, and ${end}`;
  });
  return {
    timeline: `One sample on the clock. ${timing.join("; ")}.`,
    scene: `${runPlots.words}, at sample ${k}.${ranks ? ` Errors are ${now}.` : ""}`,
    error: `Error ${MEASURES[measure].words} over the run, on a logarithmic scale. Asymptotic errors are ${settled}.`,
    magnifier: `The neighbourhood of the optimum, with a circle at each method's worst error. Distances are ${now}.`,
    dual: "The dual variable of the optimum and of each method, above each method's constraint violation on a logarithmic scale.",
    weights:
      "The weights that the adaptive predictor has learned for each past cost, beside the binomial weights of extrapolation.",
  };
}

/** For a sweep that has no table beside it. */
export function sweepWords(report: SweepReport | undefined): string {
  if (!report) return "A sweep that could not be made.";
  const { title, values, measure, methods } = report;
  const curves = methods.map(
    ({ label, asymptotic }) => `${label}: ${short(asymptotic[0])} to ${short(asymptotic.at(-1))}`,
  );
  return `Asymptotic error ${MEASURES[measure].words}, as ${title} goes from ${short(values[0])} to ${short(values.at(-1))}. ${curves.join("; ")}.`;
}
