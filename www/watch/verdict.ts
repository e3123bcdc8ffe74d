/** What the race shows, in sentences that are made from its numbers and so stay true. */
import type { Measure, MethodWork } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { MEASURES, score } from "../parts/measure.js";
import { counted, short } from "../ui/format.js";

/** Errors within this factor of one another are a tie. */
const TIE = 1.05;

const work = ({ np, nc }: MethodWork): number => np + nc;

/** Which of a predictor and its rival is closer, as a clause. */
function compareRivals(session: Session, pair: number[], measure: Measure): string {
  const [predictor, corrector] = pair.map((method) => score(session, method, measure));
  if (typeof predictor !== "number" && predictor === corrector)
    return predictor === "overruns" ? "neither fits in Ts" : "both diverge";
  if (predictor === "diverged") return "prediction diverges";
  if (corrector === "diverged") return "correction diverges";
  if (typeof predictor !== "number" || typeof corrector !== "number") return "neither fits in Ts";
  const [less, more, { floor }] = [Math.min(predictor, corrector), Math.max(predictor, corrector), session.runPlots];
  if (more <= Math.max(TIE * less, floor)) return "they tie";
  // A vehicle may be far from its reference with a perfect plan.
  const what = session.scenario.problem.kind === "mpc" ? "'s plan" : "";
  return `${predictor < corrector ? "prediction" : "correction"}${what} is ${less <= floor ? "exact" : `${short(more / less, 2)} times closer`}`;
}

function atEqualWork(session: Session, pair: number[], measure: Measure): string[] {
  const { methodWork, labels } = session.description;
  const [predictor, corrector] = pair.map((method) => methodWork[method]) as [MethodWork, MethodWork];
  const [[soon, late], [early, rival]] = [
    pair.map((method) => short(session.summaries[method]?.delay, 2)),
    pair.map((method) => labels[method]),
  ];
  const waits = predictor.fits ? `, so it answers after ${soon}\u00a0s, not ${late}\u00a0s` : "";
  const timing =
    predictor.np === 0
      ? "Neither takes any before the new cost arrives, so both answer as late."
      : `The first takes ${predictor.np} on a predicted cost while it waits for the real one${waits}.`;
  const errors = labels
    .map((_, method) => score(session, method, measure))
    .map((error) => (typeof error === "number" ? error : Number.POSITIVE_INFINITY));
  const least = Math.min(...errors);
  const beaten = pair.every((method) => (errors[method] ?? 0) > Math.max(TIE * least, session.runPlots.floor));
  return [
    `Equal work: “${early}” and “${rival}” take ${counted(work(corrector), "step")} a sample. ${timing}`,
    `When the answers are ready, ${compareRivals(session, pair, "ready")}. If computing took no time, ${compareRivals(session, pair, "sample")}.`,
    ...(beaten ? [`“${labels[errors.indexOf(least)]}” beats both ${MEASURES[measure].words}.`] : []),
  ];
}

/** What the reader should know before trusting the ranking. */
function caveats({ scenario, summaries, focus }: Session): string[] {
  const [mixed, summary] = [new Set(scenario.methods.map(({ solver }) => solver.kind)).size > 1, summaries[focus]];
  return [
    ...(mixed ? ["The solvers differ, and so does the real cost of a step. The clock counts all steps alike."] : []),
    ...(summary?.warning ? [`${summary.label}: ${summary.warning}`] : []),
  ];
}

export function verdict(session: Session, measure: Measure): string[] {
  const finding = session.findings[Number(measure === "ready")];
  return [...(finding ? [finding] : outcome(session, measure)), ...caveats(session)];
}

/** On the selected method and its equal-work rival, or else on the whole race and whether it is fair. */
function outcome(session: Session, measure: Measure): string[] {
  const { description, focus, finished, computing, scenario } = session;
  if (!finished) return [computing ? "The run is still being computed." : "The run stopped before its end."];
  const scores = description.labels.map((_, method) => score(session, method, measure));
  if (scores.every((value) => value === "diverged"))
    return [`${scores.length === 1 ? "The" : "Every"} method diverges. A smaller step size or a lower order may help.`];
  const rival = description.methodWork[focus]?.rival ?? null;
  if (rival !== null)
    return atEqualWork(
      session,
      scenario.methods[focus]?.predictor.kind === "none" ? [rival, focus] : [focus, rival],
      measure,
    );
  const errors = scores.filter((value) => typeof value === "number");
  if (errors.length === 0) return ["No method delivers an answer: each one overruns Ts or diverges."];
  if (scores.length === 1) return [];
  const close = Math.max(TIE * Math.min(...errors), session.runPlots.floor);
  const leaders = description.labels.filter((_, method) => Number(scores[method]) <= close);
  const lead = leaders.length === 1 ? `${leaders[0]} is closest` : `${leaders.length} methods tie for closest`;
  const [least, most] = [Math.min(...description.methodWork.map(work)), Math.max(...description.methodWork.map(work))];
  const fairness =
    least === most
      ? `All take ${counted(most, "step")} a sample.`
      : `The work is not equal: methods take from ${least} to ${most} steps a sample.`;
  return [`${lead} ${MEASURES[measure].words}. ${fairness}`];
}
