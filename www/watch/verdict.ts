/** What the race shows, in sentences that are made from its numbers and so stay true. */
import type { Measure, Method, MethodWork } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { aimsAhead, MEASURES, score, TIE } from "../parts/measure.js";
import { counted, short, whole } from "../ui/format.js";
import { errorOf, rivalry, sharesSolver } from "./rivalry.js";
import { isSolvedInOneStep, ROUND_BOWL } from "./round-bowl.js";

type Pair = [number, number];

const RIVAL =
  "A rival has the same solver and processor, but does not extrapolate the cost. The search for the best keeps the step size.";

const onlyCorrects = (method?: Method): boolean => method?.predictor.kind === "none" && !method.program;
const work = ({ np, nc }: MethodWork): number => np + nc;
const named = ({ description }: Session, method: number): string => `“${description.labels[method]}”`;
const times = (ratio: number): string =>
  ratio >= 1e3 && ratio < 1e5 ? whole(Number(ratio.toPrecision(2))) : short(ratio, 2);
const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Which of two methods is closer, as a clause. The second name may end in an apposition, which then needs its comma. */
function compare(session: Session, pair: Pair, measure: Measure, [first, second]: [string, string]): string {
  const [ours, theirs] = pair.map((method) => score(session, method, measure));
  const subject = second.includes(", “") ? `${second},` : second;
  const fails = (why: unknown): string => (why === "overruns" ? "overruns Ts" : "diverges");
  if (typeof ours !== "number" && ours === theirs)
    return `neither ${first} nor ${subject} ${ours === "overruns" ? "fits in Ts" : "converges"}`;
  if (typeof ours !== "number")
    return `${first} ${fails(ours)}, and ${subject} ${typeof theirs === "number" ? "wins" : fails(theirs)}`;
  if (typeof theirs !== "number") return `${first} wins, as ${subject} ${fails(theirs)}`;
  const [less, more, { floor }] = [Math.min(ours, theirs), Math.max(ours, theirs), session.runPlots];
  if (more <= Math.max(TIE * less, floor)) return `${first} ties with ${second}`;
  // A vehicle may be far from its reference with a perfect plan.
  const is = session.scenario.problem.kind === "mpc" ? "has a plan that is" : "is";
  const margin = less <= floor ? "exact" : `${times(more / less)} times closer`;
  if (theirs < ours) return `${first} loses to ${second}, which ${is} ${margin}`;
  return `${first} ${is} ${margin}${less <= floor ? ", unlike" : " than"} ${second}`;
}

/** On the selected method and its equal-work rival, if that is in the race. `told` have been compared on `measure`. */
function atEqualWork(session: Session, measure: Measure, told: (number | undefined)[]): string[] {
  const { focus, scenario, summaries, description } = session;
  const rival = description.methodWork[focus]?.rival ?? null;
  if (rival === null) return [];
  const pair: Pair = onlyCorrects(scenario.methods[focus]) ? [rival, focus] : [focus, rival];
  const [early, late] = pair.map((m) => description.methodWork[m]) as [MethodWork, MethodWork];
  const [soon, later] = pair.map((m) => session.runPlots.duration(summaries[m]?.delay ?? 0));
  const again = pair.every((method, i) => method === told[i]);
  const who = again ? "Both" : `${named(session, pair[0])} and ${named(session, pair[1])}`;
  const answers = early.nc === 0 ? "at once" : `after ${soon}`;
  const timing = early.np > 0 && early.fits ? `, but the first answers ${answers}, not after ${later}` : "";
  const comparisons = (["ready", "sample"] as const)
    .filter((other) => !again || other !== measure)
    .map(
      (other) => `${capital(MEASURES[other].words)}, ${compare(session, pair, other, ["the first", "the second"])}.`,
    );
  return [[`${who} take ${counted(work(late), "step")} a sample${timing}.`, ...comparisons].join(" ")];
}

/** `remarks` follow the result. */
function againstRival(
  session: Session,
  pair: Pair,
  measure: Measure,
  isBest: boolean,
  remarks: string[] = [],
): string[] {
  const { description, runPlots } = session;
  const rival = `${isBest ? "its best rival" : "its strongest rival in this race"}, ${named(session, pair[1])}`;
  const errors = description.labels.map((_, method) => errorOf(session, method, measure));
  const least = Math.min(...errors);
  const beaten = pair.every((method) => (errors[method] ?? 0) > Math.max(TIE * least, runPlots.floor));
  return [
    `${capital(MEASURES[measure].words)}, ${compare(session, pair, measure, [named(session, pair[0]), rival])}.`,
    ...remarks,
    beaten ? `${named(session, errors.indexOf(least))} is closest of all. ${RIVAL}` : RIVAL,
  ];
}

/** On the whole race, and whether it is fair. */
function overall(session: Session, measure: Measure): string[] {
  const { description, runPlots } = session;
  const errors = description.labels.map((_, method) => errorOf(session, method, measure));
  if (errors.length === 1) return [];
  const close = Math.max(TIE * Math.min(...errors), runPlots.floor);
  const leaders = description.labels.filter((_, method) => Number(errors[method]) <= close);
  const first = leaders.length === 1 ? `“${leaders[0]}” is closest` : `${leaders.length} methods tie for closest`;
  const [least, most] = [Math.min(...description.methodWork.map(work)), Math.max(...description.methodWork.map(work))];
  const fairness =
    least === most
      ? `All take ${counted(most, "step")} a sample.`
      : `The work is not equal: methods take from ${least} to ${most} steps a sample.`;
  return [`${first} ${MEASURES[measure].words}.`, fairness];
}

/** On the selected method, which is a program, and the closest of the others. */
function onProgram(session: Session, measure: Measure): string[] {
  const { focus, description } = session;
  const error = (m: number): number => Math.min(errorOf(session, m, measure), Number.MAX_VALUE);
  const others = [...description.labels.keys()].filter((m) => m !== focus).sort((a, b) => error(a) - error(b));
  const [other = focus] = others;
  const second = `${others.length > 1 ? "the best of the others, " : ""}${named(session, other)}`;
  const result = compare(session, [focus, other], measure, [named(session, focus), second]);
  return [`${capital(MEASURES[measure].words)}, ${result}.`, ...overall(session, measure).slice(1)];
}

function outcome(session: Session, measure: Measure, best: number | undefined): string[] {
  const { description, finished, computing, findings, scenario } = session;
  if (!finished) return [computing ? "The run is still being computed." : "The run stopped before its end."];
  const scores = description.labels.map((_, method) => score(session, method, measure));
  if (scores.every((value) => value === "diverged"))
    return [`${scores.length === 1 ? "The" : "Every"} method diverges. A smaller step size or a lower order may help.`];
  if (scores.every((value) => typeof value !== "number"))
    return ["No method delivers an answer: each one overruns Ts or diverges."];
  if (scenario.methods[session.focus]?.program && scores.length > 1) return onProgram(session, measure);
  const [method, rival] = rivalry(session, measure, best);
  const pair: Pair | undefined = method === undefined || rival === undefined ? undefined : [method, rival];
  if (best !== undefined && pair)
    return againstRival(
      session,
      pair,
      measure,
      pair.every((method) => sharesSolver(session, method, best)),
    );
  if (best !== undefined && rival !== undefined) {
    const words = `Of the methods tried with this solver and processor that do not extrapolate the cost, ${named(session, rival)} is the best ${MEASURES[measure].words}.`;
    return [words, ...overall(session, measure)];
  }
  // The finding on a table compares with correction alone, and so speaks for no other rival.
  const finding = findings[Number(measure === "ready")];
  if (finding && (!pair || onlyCorrects(scenario.methods[pair[1]]))) return [finding];
  const equal = atEqualWork(session, measure, [method, rival]);
  return pair ? againstRival(session, pair, measure, false, equal) : [...overall(session, measure), ...equal];
}

/** What the reader should know before trusting the ranking. */
function caveats(session: Session, measure: Measure): string[] {
  const { scenario, summaries, focus, description } = session;
  const [mixed, summary] = [new Set(scenario.methods.map(({ solver }) => solver.kind)).size > 1, summaries[focus]];
  const early = measure === "sample";
  return [
    early && aimsAhead(scenario) && "A lead aims at the moment when the answer is ready, and so past the sample.",
    early &&
      description.methodWork.some(({ fits }) => !fits) &&
      "Not every method fits in Ts, which this measure ignores.",
    mixed &&
      "The solvers differ within this race, and so does the real cost of a step. The clock counts all steps alike.",
    summary?.warning && `${summary.label}: ${summary.warning}`,
  ].flatMap((sentence) => sentence || []);
}

/** The first sentence is the result. `best` is the selected method's best rival, if a search has shown that. */
export function verdict(session: Session, measure: Measure, best: number | undefined): string[] {
  const round = isSolvedInOneStep(session) ? [ROUND_BOWL] : [];
  const found = [round, outcome(session, measure, best)];
  return [...(measure === "sample" ? found : found.reverse()).flat(), ...caveats(session, measure)];
}
