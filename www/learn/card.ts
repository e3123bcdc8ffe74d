/** One question beside the stage, with what only the page has: the code, the way inside a sample, and follow-ups. */
import { toJson } from "../../js/api/boundary.js";
import type { MethodSummary, Scenario } from "../../js/api/types.js";
import { whileBusy } from "../core/busy.js";
import type { Question } from "../core/lesson.js";
import type { Player } from "../core/player.js";
import { helperWorker } from "../core/remote.js";
import type { Session } from "../core/session.js";
import { withKatex } from "../parts/maths.js";
import { Sliders, sliderFor } from "../parts/slider.js";
import { isAt } from "../question/check.js";
import type { Guess } from "../question/guess.js";
import type { Typeset } from "../question/prose.js";
import { Quiz } from "../question/quiz.js";
import { renderTex } from "../question/tex.js";
import { button, setHidden } from "../ui/dom.js";
import { notify } from "../ui/notice.js";
import { FollowUpCard } from "./follow-up.js";

export const typeset: Typeset = (tex, element) => withKatex((katex) => renderTex(katex, tex, element));

const codeOf = ({ methods }: Scenario): string =>
  JSON.stringify(methods.flatMap(({ program }) => (program ? [program.start, program.predict, program.correct] : [])));

export class Card {
  readonly elements: HTMLElement[];
  readonly #question: Question;
  readonly #session: Session;
  readonly #player: Player;
  readonly #sliders: Sliders;
  readonly #quiz: Quiz;
  readonly #followUps: FollowUpCard[];
  readonly #saddle = button("Show a sample that is not convex", () => this.#showSaddle(), { hidden: true });
  /** The run that the question opens with. */
  #first: MethodSummary[] | undefined;
  /** Whether the slider has been let go since the explanation was last brought into view. */
  #revealDue = false;

  constructor(question: Question, guess: Guess, session: Session, player: Player) {
    [this.#question, this.#session, this.#player] = [question, session, player];
    const { key, goal } = question.slider;
    this.#sliders = new Sliders(session);
    this.#sliders.element.classList.add("roomy");
    this.#quiz = new Quiz(question, guess, {
      slider: this.#sliders.element,
      setGoal: () => session.edit({ kind: "set", key, value: goal, method: this.#slider()?.[1] ?? null }),
      refresh: () => this.refresh(),
      typeset,
    });
    this.#quiz.answer.append(this.#saddle);
    this.#followUps = (question.followUps ?? []).map(
      (followUp) => new FollowUpCard(followUp, question, session, typeset),
    );
    // Only once the slider is let go, since scrolling would move it from under the pointer.
    for (const event of ["change", "click"]) {
      this.#quiz.task.addEventListener(event, async () => {
        await session.settled();
        this.#revealDue = true;
        this.refresh();
      });
    }
    this.elements = [...this.#quiz.elements, ...this.#followUps.map(({ element }) => element)];
    whileBusy(async () => {
      this.#first = await helperWorker.ask("summarise", toJson(question.scenario));
      this.refresh();
    }).catch((error: Error) => notify(`This question cannot be run: ${error.message}.`));
  }

  #slider(): ReturnType<typeof sliderFor> {
    const { key, method } = this.#question.slider;
    // A link of the first release may hold fewer methods.
    return sliderFor(this.#session, key, method && Math.min(method, this.#session.scenario.methods.length - 1));
  }

  #showSaddle(): void {
    const method = this.#slider()?.[1] ?? this.#session.focus;
    const k = this.#session.runPlots.stepsInside ? this.#session.runPlots.saddle(method) : undefined;
    if (k === undefined) return;
    if (method !== this.#session.focus) this.#session.select(method);
    this.#player.stepInto(k, 1);
  }

  refresh(): void {
    const [{ scenario, slider, showsSaddle }, session, entry] = [this.#question, this.#session, this.#slider()];
    const first = session.finished ? this.#first : undefined;
    const isRewritten = codeOf(session.scenario) !== codeOf(scenario);
    if (isRewritten) this.#quiz.showScores(session, first);
    if (!entry || isRewritten) return;
    const [[control, method, look], { min, max, goal }] = [entry, slider];
    this.#sliders.update([[{ ...control, min, max }, method, { ...look, goal }]]);
    if (showsSaddle && !isAt(control.value, goal) && !this.#quiz.answer.hidden) this.#player.setInside(false);
    const arrived = this.#quiz.show(session, control, first);
    if (!first) return;
    setHidden(this.#saddle, !showsSaddle);
    for (const followUp of this.#followUps) followUp.refresh(arrived);
    if (this.#revealDue && arrived) {
      this.#quiz.answer.scrollIntoView({ block: "nearest" });
      if (showsSaddle) this.#showSaddle();
    }
    this.#revealDue = false;
  }
}
