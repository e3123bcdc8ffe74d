/** Which two methods a verdict compares: one that extrapolates the cost, and a rival that does not. */
import type { Measure } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { score } from "../parts/measure.js";

/** Whether two methods have the same solver, with the same step. */
export function sharesSolver({ scenario, description }: Session, one: number, other: number): boolean {
  const solverOf = (m: number): string => {
    const { kind, carry } = scenario.methods[m]?.solver ?? {};
    const tuned = description.methodControls[m]?.filter(({ key }) => key === "step" || key === "relaxation");
    return [kind, carry === true, tuned?.map(({ value }) => value)].join();
  };
  return solverOf(one) === solverOf(other);
}

/** Infinite for a method that has no error to show. */
export function errorOf(session: Session, method: number, measure: Measure): number {
  const error = score(session, method, measure);
  return typeof error === "number" ? error : Number.POSITIVE_INFINITY;
}

/**
 * The selected method if it extrapolates the cost, or else the closest that does, and its closest rival. Both have
 * the selected method's solver, and the rival may have any step. `best` is the rival that a search has found.
 */
export function rivalry(session: Session, measure: Measure, best?: number): [number | undefined, number | undefined] {
  const { focus, description, runPlots, scenario } = session;
  const [{ methodWork }, error] = [description, (m: number) => errorOf(session, m, measure)];
  const peers = [...methodWork.keys()]
    .filter((m) => scenario.methods[m]?.solver.kind === scenario.methods[focus]?.solver.kind)
    .sort((a, b) => (error(a) === error(b) ? 0 : error(a) - error(b)));
  const method = [focus, ...peers].find((m) => methodWork[m]?.extrapolatesCost);
  const rivals = peers.filter((m) => !methodWork[m]?.extrapolatesCost);
  if (best === undefined) return [method, rivals[0]];
  // The race may hold a setting that the search does not try.
  const better = (m: number): boolean => error(best) > Math.max((1 + 1e-6) * error(m), runPlots.floor);
  return [method, rivals.find((m) => methodWork[m]?.fits && better(m)) ?? best];
}
