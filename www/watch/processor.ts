/** What a solver step costs in time. Unless it is pinned, that follows the methods, which would otherwise go unnoticed. */
import type { Session } from "../core/session.js";
import { button, h, setText } from "../ui/dom.js";
import { ErrorMessage } from "../ui/notice.js";

export function buildProcessor(session: Session): HTMLElement {
  const [words, errorMessage] = [h("span"), new ErrorMessage()];
  const flip = (): Promise<boolean> =>
    session.change(session.focus, (scenario) => {
      scenario.stepTime = scenario.stepTime === undefined ? session.description.stepTime : undefined;
      return undefined;
    });
  const pin = button("", () => errorMessage.attempt(flip), { class: "quiet" });
  session.changed.listen(() => {
    const pinned = session.scenario.stepTime !== undefined;
    const why = pinned
      ? "whatever the methods do"
      : "since the processor is made just fast enough for the busiest method";
    setText(words, `A step takes ${session.runPlots.duration(session.description.stepTime)}, ${why}.`);
    setText(pin, pinned ? "Let it follow them" : "Keep this speed");
    errorMessage.clear();
  });
  return h("div", { id: "processor", class: "aside" }, words, pin, errorMessage.element);
}
