/** The race that is no race: on a round bowl one step of the best size lands on the optimum. */
import type { Session } from "../core/session.js";
import { button, h, setHidden } from "../ui/dom.js";
import { ErrorMessage } from "../ui/notice.js";

/** Of the step that lands on the optimum. */
const SHORTER = 0.25;

export const ROUND_BOWL = "One step solves a round bowl, so every method is exact at the sample.";

export function isSolvedInOneStep({ finished, summaries, runPlots, description }: Session): boolean {
  const hasStep = (m: number): boolean => description.methodControls[m]?.some(({ key }) => key === "step") === true;
  return (
    finished &&
    summaries.every(
      ({ asymptotic, theory }, m) =>
        hasStep(m) && theory.L <= (1 + 1e-6) * theory.mu && asymptotic !== null && asymptotic <= runPlots.floor,
    )
  );
}

/** A button, and what shows or hides it. */
export function buildShorterSteps(session: Session): [HTMLElement, () => void] {
  const errorMessage = new ErrorMessage();
  const shorten = (): Promise<boolean> => {
    const value = Number((SHORTER * (session.summaries[0]?.theory.step ?? 1)).toPrecision(3));
    return session.edit({ kind: "set", key: "step", value, method: null });
  };
  const offer = button("Race with shorter steps", () => errorMessage.attempt(shorten), { class: "primary" });
  const element = h("div", { id: "shorter" }, offer, errorMessage.element);
  return [element, () => setHidden(element, !isSolvedInOneStep(session))];
}
