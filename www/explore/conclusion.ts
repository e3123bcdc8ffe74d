/** Sentences on what a study shows. */
import type { Axis, Candidate, Cause, HeatReport, Report, SweepReport, TuneReport } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { aimsAhead, MEASURES, TO_THE_TRUTH } from "../parts/measure.js";
import { short } from "../ui/format.js";
import { choicesFor } from "./forms.js";

const CAUSES: Record<Cause, string> = {
  delay: "the delay sets the error, as the optimum moves on during the correction steps, however often it is sampled",
  noise: "noise sets the error, and sampling more often does not lower it",
  "too-few-steps": "too few prediction steps set the error, as they end short of the predicted optimum, so raise Np",
  "coarse-sampling": "the samples are too far apart for the motion to look smooth",
};

/** The reports of the Explore view. */
export type Explored = Extract<Report, { kind: "sweep" | "heat" | "tune" }>;

function setting({ order, np, nc, lead, span }: Candidate): string {
  if (order === 0) return `correction only with Nc = ${nc}`;
  const extras = [lead && `a lead on the ${lead}`, span && `a span of ${span}`].filter(Boolean).join(" and ");
  return `I = ${order}, Np = ${np}, Nc = ${nc}${extras && ` with ${extras}`}`;
}

function tuning({ best, budget, maxNc, candidates, measure }: TuneReport): string {
  if (!best) return "No setting has given a finite error.";
  const cap = maxNc < budget ? ` and Nc ≤ ${maxNc}` : "";
  return `Of ${candidates.length} settings with Np + Nc ≤ ${budget}${cap}, the best is ${setting(best)}. Its asymptotic error is ${short(best.asymptotic)} ${MEASURES[measure].words}.`;
}

function heat({ asymptotic, x, y, measure }: HeatReport, session: Session): string {
  const cells = asymptotic.flatMap((row, j) => row.flatMap((error, i) => (error === null ? [] : [{ error, i, j }])));
  const best = cells.sort((a, b) => a.error - b.error)[0];
  if (!best) return "No cell has given a finite error.";
  const at = ({ title, parameter, values }: Axis, i: number): string => {
    const choice = choicesFor(session, parameter)[values[i] ?? 0];
    return choice ? `${parameter} “${choice}”` : `${title} = ${short(values[i])}`;
  };
  return `The least error ${MEASURES[measure].words}, ${short(best.error)}, is at ${at(x, best.i)} and ${at(y, best.j)}.`;
}

export function sweepConclusion({ methods, title, measure }: SweepReport): string {
  if (methods.every(({ regimes }) => regimes.length === 0))
    return `Asymptotic error ${MEASURES[measure].words} against ${title}.`;
  const held = Object.entries(CAUSES).flatMap(([cause, words]) => {
    const places = methods.flatMap(({ label, regimes }) => {
      const [first, ...rest] = regimes.filter((regime) => regime.cause === cause);
      if (!first) return [];
      if (rest.length + 1 === regimes.length) return [label];
      return [`${label} (Ts from ${short(first.from)} to ${short((rest.at(-1) ?? first).to)})`];
    });
    return places.length > 0 ? [`${places.join("; ")}: ${words}.`] : [];
  });
  return [
    "The slopes are log-log, over the same simulated time; order I alone would give a slope of I, if what is extrapolated is smooth.",
    ...held,
  ].join(" ");
}

/** `session` holds the scenario that was studied. */
export function conclusion(report: Explored, session: Session): string {
  const result =
    report.kind === "tune" ? tuning(report) : report.kind === "heat" ? heat(report, session) : sweepConclusion(report);
  const found = session.scenario.against === "truth" ? `${result} ${TO_THE_TRUTH}.` : result;
  const axes = report.kind === "heat" ? [report.x, report.y] : report.kind === "sweep" ? [report] : [];
  const leads = report.kind !== "tune" && aimsAhead(session.scenario);
  const timed = (report.measure === "ready" || leads) && axes.every(({ parameter }) => parameter !== "stepTime");
  if (!timed) return found;
  const watched = session.description.stepTime;
  const other = Math.abs(report.stepTime / watched - 1) > 1e-9;
  const why = report.kind === "tune" ? "fills Ts with the budget" : "just fits the heaviest run";
  return `${found} A step takes ${short(report.stepTime)}\u00a0s in every run${other ? `, which ${why}. In Watch it takes ${short(watched)}\u00a0s, so the errors there differ` : ""}.`;
}
