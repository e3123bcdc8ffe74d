/** Sentences on what a study shows. */
import type { Cause, HeatReport, Report, SweepReport, TuneReport } from "../../js/api/types.js";
import { MEASURES } from "../parts/measure.js";
import { short } from "../ui/format.js";

const CAUSES: Record<Cause, string> = {
  delay: "the delay sets the error, as the optimum moves on during the correction steps, however often it is sampled",
  noise: "noise sets the error, and sampling more often does not lower it",
  "too-few-steps": "too few prediction steps set the error, as they end short of the predicted optimum, so raise Np",
  "coarse-sampling": "the samples are too far apart for the motion to look smooth",
};

function tuning({ best, budget, maxNc, candidates, measure }: TuneReport): string {
  if (!best) return "No setting has given a finite error.";
  const setting =
    best.order === 0 ? `correction only with Nc = ${best.nc}` : `I = ${best.order}, Np = ${best.np}, Nc = ${best.nc}`;
  const cap = maxNc < budget ? ` and Nc ≤ ${maxNc}` : "";
  return `Of ${candidates.length} settings with Np + Nc ≤ ${budget}${cap}, the best is ${setting}, with an asymptotic error of ${short(best.asymptotic)} ${MEASURES[measure].words}.`;
}

function heat({ asymptotic, x, y, measure }: HeatReport): string {
  const cells = asymptotic.flatMap((row, j) => row.flatMap((error, i) => (error === null ? [] : [{ error, i, j }])));
  const best = cells.sort((a, b) => a.error - b.error)[0];
  if (!best) return "No cell has given a finite error.";
  return `The least error ${MEASURES[measure].words}, ${short(best.error)}, is at ${x.title} = ${short(x.values[best.i])} and ${y.title} = ${short(y.values[best.j])}.`;
}

function sweep({ methods, title, measure }: SweepReport): string {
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
  return ["The slopes are log-log, over the same simulated time; order I alone would give a slope of I.", ...held].join(
    " ",
  );
}

/** `watched` is the time of a step when the scenario runs by itself. */
export function conclusion(report: Report, watched?: number): string {
  if (report.kind === "reproduce") return sweep(report.robots);
  const found = report.kind === "tune" ? tuning(report) : report.kind === "heat" ? heat(report) : sweep(report);
  const axes = report.kind === "heat" ? [report.x, report.y] : report.kind === "sweep" ? [report] : [];
  const timed = report.measure === "ready" && axes.every(({ parameter }) => parameter !== "stepTime");
  if (!timed) return found;
  const other = watched !== undefined && Math.abs(report.stepTime / watched - 1) > 1e-9;
  const why = report.kind === "tune" ? "fills Ts with the budget" : "just fits the heaviest run";
  return `${found} A step takes ${short(report.stepTime)} s in every run${other ? `, which ${why}. In Watch it takes ${short(watched)} s, so the errors there differ` : ""}.`;
}
