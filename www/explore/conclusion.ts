/** Sentences on what a study shows. */
import type {
  Axis,
  Candidate,
  Cause,
  HeatReport,
  Report,
  SeedsReport,
  SweepReport,
  TuneReport,
} from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { aimsAhead, MEASURES, TIE, TO_THE_TRUTH } from "../parts/measure.js";
import { counted, short } from "../ui/format.js";
import { choicesFor } from "./forms.js";

const CAUSES: Record<Cause, string> = {
  delay: "the delay sets the error, as the optimum moves on during the correction steps",
  noise: "noise sets the error, and sampling more often does not lower it",
  "too-few-steps": "too few prediction steps set the error, as they end short of the predicted optimum, so raise Np",
  "coarse-sampling": "the samples are too far apart for the motion to look smooth",
};

/** The reports of the Explore view. */
export type Explored = Extract<Report, { kind: "sweep" | "heat" | "tune" | "seeds" }>;

function setting({ order, np, nc, lead, span }: Candidate): string {
  if (order === 0) return `correction only with Nc = ${nc}`;
  const extras = [lead && `a lead on the ${lead}`, span && `a span of ${span}`].filter(Boolean).join(" and ");
  return `I = ${order}, Np = ${np}, Nc = ${nc}${extras && ` with ${extras}`}`;
}

function tuning({ best, budget, maxNc, candidates, measure }: TuneReport): string {
  if (!best) return "No setting has given a finite error.";
  const cap = maxNc < budget ? ` and Nc ≤ ${maxNc}` : "";
  return `Of ${candidates.length} settings with Np + Nc ≤ ${budget}${cap}, the best is ${setting(best)}, whose worst error is ${short(best.asymptotic)} ${MEASURES[measure].words}.`;
}

function heat({ asymptotic, x, y, measure, metric }: HeatReport, session: Session): string {
  const cells = asymptotic.flatMap((row, j) => row.flatMap((error, i) => (error === null ? [] : [{ error, i, j }])));
  const best = cells.sort((a, b) => a.error - b.error)[0];
  if (!best) return "No cell has given a finite error.";
  const at = ({ title, parameter, values }: Axis, i: number): string => {
    const choice = choicesFor(session, parameter)[values[i] ?? 0];
    return choice ? `${parameter} “${choice}”` : `${title} = ${short(values[i])}`;
  };
  return `The least ${metric ?? `error ${MEASURES[measure].words}`}, ${short(best.error)}, is at ${at(x, best.i)} and ${at(y, best.j)}.`;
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

/** Which method is closest at the most values. */
function leader({ methods, values, title, measure, metric }: SweepReport): string {
  const errorsAt = (i: number): number[] => methods.map(({ asymptotic }) => asymptotic[i] ?? Number.POSITIVE_INFINITY);
  const winners = values.map((_, i) => {
    const least = Math.min(...errorsAt(i));
    const close = [...methods.keys()].filter((m) => Number(errorsAt(i)[m]) <= TIE * least);
    return close.length === 1 && Number.isFinite(least) && methods.some(({ fitted }) => fitted[i])
      ? close[0]
      : undefined;
  });
  const wins = methods.map((_, m) => winners.filter((winner) => winner === m).length);
  const [most, { words }] = [Math.max(...wins), MEASURES[measure]];
  const leads = metric ? `has the least ${metric}` : `is closest ${words}`;
  if (methods.length === 1)
    return `The ${metric ?? "worst error"} of “${methods[0]?.label}” ${words}, against ${title}.`;
  if (most === 0) return `No one method ${leads} at any of these values.`;
  return `“${methods[wins.indexOf(most)]?.label}” ${leads} at ${most === values.length ? "all" : `${most} of the`} ${values.length} values.`;
}

function overSeeds({ methods, seeds, measure, metric, varies }: SeedsReport): string {
  const [first, second] = methods
    .filter(({ asymptotic }) => asymptotic !== null)
    .sort((a, b) => Number(a.asymptotic) - Number(b.asymptotic));
  if (!first) return "Every method diverges, overruns Ts or fails, under some seed.";
  const what = metric === "regret" ? metric : `worst ${metric ?? `error ${MEASURES[measure].words}`}`;
  const ties = second && Number(second.asymptotic) <= TIE * Number(first.asymptotic);
  const who = ties ? `“${first.label}” and “${second.label}” tie for` : `“${first.label}” has`;
  const reading =
    varies || seeds === 1
      ? "Each band holds the middle 80% of the runs."
      : "Nothing here is random, so the runs are all the same: add noise to see a band.";
  return `Over ${counted(seeds, "seed")}, ${who} the least ${what}, ${short(first.asymptotic)} on average. ${reading}`;
}

/** A caption of two sentences, and what else there is to say. `session` holds the scenario that was studied. */
export function conclusion(report: Explored, session: Session): [caption: string, more: string] {
  const { scenario, description, runPlots } = session;
  if (report.kind === "seeds")
    return [overSeeds(report), scenario.against === "truth" && !report.metric ? `${TO_THE_TRUTH}.` : ""];
  const result =
    report.kind === "tune" ? tuning(report) : report.kind === "heat" ? heat(report, session) : leader(report);
  const timed = report.measure === "ready" || (report.kind !== "tune" && aimsAhead(scenario));
  const ownBudget = report.kind === "tune" && timed && Math.abs(report.stepTime / description.stepTime - 1) > 1e-9;
  const reading = ownBudget
    ? `That budget makes a step take ${runPlots.duration(report.stepTime)}, where Watch has ${runPlots.duration(description.stepTime)}.`
    : report.kind !== "tune" && (report.seeds ?? 1) > 1
      ? `Each point is the mean of ${report.seeds} runs, and a click shows the first.`
      : "Each point is a run that you can click to watch.";
  const more = [
    report.kind === "sweep" &&
      !report.metric &&
      report.methods.some(({ regimes }) => regimes.length > 0) &&
      sweepConclusion(report),
    scenario.against === "truth" && `${TO_THE_TRUTH}.`,
    timed &&
      report.kind !== "tune" &&
      scenario.stepTime === undefined &&
      "As in Watch, each run's processor is just fast enough for its busiest method. To hold it fixed, set the time of a step.",
  ];
  return [`${result} ${reading}`, more.filter(Boolean).join(" ")];
}
