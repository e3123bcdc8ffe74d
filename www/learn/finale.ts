/** The offer, after a lesson's verdict, to add one more method to the race. */
import type { Method, Scenario } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { button, h, setHidden, setText } from "../ui/dom.js";
import type { Finale } from "./lesson.js";

export class FinaleCard {
  readonly element: HTMLElement;
  readonly #finale: Finale;
  readonly #session: Session;
  /** How many methods the lesson opens with. */
  readonly #own: number;
  readonly #invite: HTMLElement;
  /** Whether the reading has been asked for, and is yet to be brought into view. */
  #revealDue = false;
  readonly #reading = h("p", { class: "finale" });

  constructor(finale: Finale, session: Session, opening: Scenario) {
    [this.#finale, this.#session, this.#own] = [finale, session, opening.methods.length];
    const add = (scenario: Scenario): number => {
      // An older link may hold the lesson with another measure than the one that the reading speaks of.
      scenario.against = opening.against;
      return scenario.methods.push(finale.method) - 1;
    };
    this.#invite = button(finale.button, () => {
      this.#revealDue = true;
      return session.change(session.focus, add);
    });
    const invitation = h("p", {}, finale.invitation);
    this.element = h("div", { class: "answer stack", hidden: true }, invitation, this.#invite, this.#reading);
  }

  /** Once its method has joined, it stays even away from the goal. */
  refresh(arrived: boolean): void {
    const [{ method, reading }, { scenario, summaries }] = [this.#finale, this.#session];
    const same = ({ predictor, lead }: Method): boolean =>
      predictor.kind === method.predictor.kind && lead === method.lead;
    const added = summaries[scenario.methods.findIndex(same)];
    setHidden(this.element, !arrived && !added);
    setHidden(this.#invite, added !== undefined);
    setHidden(this.#reading, !added);
    setText(this.#reading, added ? reading(added, summaries.slice(0, this.#own)) : "");
    if (added && this.#revealDue) {
      this.#revealDue = false;
      this.#reading.scrollIntoView({ block: "nearest" });
    }
  }
}
