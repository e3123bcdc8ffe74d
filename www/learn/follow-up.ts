/** The offer, after a question's explanation, to add one more method to the race. */
import type { Method, MethodSummary, Scenario } from "../../js/api/types.js";
import type { FollowUp, Question } from "../core/lesson.js";
import type { Session } from "../core/session.js";
import { errorOf, over } from "../question/evidence.js";
import { prose, type Typeset } from "../question/prose.js";
import { button, fill, h, setHidden } from "../ui/dom.js";
import { short } from "../ui/format.js";
import { ErrorMessage } from "../ui/notice.js";

/** Whether a value has all that another has, apart from the fields that are named. */
function holds(value: unknown, wanted: unknown, apart: string[]): boolean {
  if (typeof wanted !== "object" || wanted === null) return value === (wanted ?? undefined);
  return Object.entries(wanted).every(([key, part]) => apart.includes(key) || holds(Object(value)[key], part, apart));
}

export class FollowUpCard {
  readonly element: HTMLElement;
  readonly #followUp: FollowUp;
  readonly #question: Question;
  readonly #session: Session;
  readonly #typeset: Typeset;
  readonly #invite: HTMLElement;
  /** Whether the reading has been asked for, and is yet to be brought into view. */
  #revealDue = false;
  readonly #reading = h("p", { class: "finale" });

  constructor(followUp: FollowUp, question: Question, session: Session, typeset: Typeset) {
    [this.#followUp, this.#question, this.#session, this.#typeset] = [followUp, question, session, typeset];
    const add = (scenario: Scenario): number => {
      // An older link may hold the lesson with another measure than the one that the reading speaks of.
      scenario.against = question.scenario.against;
      return scenario.methods.push(followUp.method) - 1;
    };
    const errorMessage = new ErrorMessage("file");
    this.#invite = button(followUp.button, () => {
      this.#revealDue = true;
      return errorMessage.attempt(() => session.change(session.focus, add));
    });
    const invitation = h("p", {}, ...prose(followUp.invitation, typeset));
    this.element = h(
      "div",
      { class: "answer stack", hidden: true },
      invitation,
      this.#invite,
      errorMessage.element,
      this.#reading,
    );
  }

  #ratio(added: MethodSummary, own: MethodSummary[]): string {
    const [{ mean, over: one }, { measure = "sample" }] = [this.#followUp, this.#question];
    const error = (method: MethodSummary): number =>
      (mean ? method.mean : errorOf(method, measure)) ?? Number.POSITIVE_INFINITY;
    const ratio = over(error(added), Math.min(...own.filter((_, m) => m === (one ?? m)).map(error)));
    return ratio && Number.isFinite(ratio) ? `${short(ratio, 2)} times` : "not comparable with";
  }

  /** Once its method has joined, it stays even away from the goal. */
  refresh(arrived: boolean): void {
    const [{ method, reading }, { scenario, summaries }] = [this.#followUp, this.#session];
    const own = this.#question.scenario.methods.length;
    const hasJoined = (other: Method, m: number): boolean =>
      m >= own && other.lead === method.lead && holds(other, method, [this.#question.slider.key, "label", "style"]);
    const added = summaries[scenario.methods.findIndex(hasJoined)];
    setHidden(this.element, !arrived && !added);
    setHidden(this.#invite, added !== undefined);
    setHidden(this.#reading, !added);
    const text = added ? reading.replaceAll("{ratio}", this.#ratio(added, summaries.slice(0, own))) : "";
    fill(this.#reading, ...prose(text, this.#typeset));
    if (added && this.#revealDue) {
      this.#revealDue = false;
      this.#reading.scrollIntoView({ block: "nearest" });
    }
  }
}
