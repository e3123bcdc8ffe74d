/** One lesson on screen: guess, lock the guess, reach the goal, and then the verdict. */
import * as wasm from "#wasm";
import { toJson } from "../../js/api/boundary.js";
import type { MethodSummary, Scenario } from "../../js/api/types.js";
import { whileBusy } from "../core/busy.js";
import type { Player } from "../core/player.js";
import { helperWorker } from "../core/remote.js";
import type { Session } from "../core/session.js";
import { Sliders, sliderFor } from "../parts/slider.js";
import { button, fill, h, setHidden, setText } from "../ui/dom.js";
import { evidence } from "./evidence.js";
import { FinaleCard } from "./finale.js";
import { guessAt, lockGuess } from "./guesses.js";
import type { Lesson } from "./lesson.js";

export function scenarioOf(lesson: Lesson): Scenario {
  const scenario: Scenario = JSON.parse(wasm.preset(lesson.preset));
  lesson.prepare(scenario);
  return { ...scenario, title: lesson.title };
}

const codeOf = ({ methods }: Scenario): string =>
  JSON.stringify(methods.flatMap(({ program }) => (program ? [program.start, program.predict, program.correct] : [])));

export class Card {
  readonly elements: HTMLElement[];
  readonly #lesson: Lesson;
  readonly #session: Session;
  readonly #player: Player;

  readonly #code: string;
  readonly #question: HTMLElement;
  readonly #introduction = h("p", { class: "introduction" });
  readonly #challenge = h("p", { hidden: true }, h("b", {}, "Your turn: bring your error below the paper's."));
  readonly #radios: HTMLInputElement[];
  readonly #lock = button("Lock my guess", () => this.#lockGuess(), { class: "primary" });
  readonly #sliders: Sliders;
  readonly #task: HTMLElement;
  readonly #table = h("table", { id: "evidence" });
  readonly #verdict = h("b", { id: "verdict" });
  readonly #answer: HTMLElement;
  readonly #finales: FinaleCard[];
  readonly #saddle = button("Show a sample that is not convex", () => this.#showSaddle(), { hidden: true });
  /** The run that the lesson opens with. */
  #first: MethodSummary[] | undefined;
  /** Whether the control has been let go since the verdict was last brought into view. */
  #revealDue = false;

  constructor(lesson: Lesson, session: Session, player: Player) {
    [this.#lesson, this.#session, this.#player] = [lesson, session, player];
    const { key, goal } = lesson.control;
    this.#radios = lesson.options.map((_, value) => h("input", { type: "radio", name: "guess", value }));
    const options = lesson.options.map((option, i) => h("label", {}, this.#radios[i], h("span", {}, option)));
    const question = h("fieldset", { class: "question" }, h("legend", {}, lesson.question), ...options);
    question.addEventListener("change", () => this.refresh());
    [this.#question, this.#code] = [question, codeOf(scenarioOf(lesson))];
    this.#introduction.append(lesson.introduction);
    this.#sliders = new Sliders(session);
    this.#sliders.element.classList.add("roomy");
    const setGoal = (): Promise<boolean> =>
      session.edit({ kind: "set", key, value: goal, method: this.#slider()?.[1] ?? null });
    const words = h("p", {}, h("b", {}, lesson.task), button("Do it for me", setGoal, { class: "quiet" }));
    this.#task = h(
      "div",
      { class: "task stack", hidden: true },
      words,
      this.#challenge,
      this.#sliders.element,
      this.#table,
    );
    this.#answer = h(
      "div",
      { id: "answer", class: "answer stack", hidden: true },
      h("p", {}, this.#verdict, lesson.moral),
      this.#saddle,
    );
    this.#finales = (lesson.finales ?? []).map((finale) => new FinaleCard(finale, session, scenarioOf(lesson)));
    // Only once the slider is let go, since scrolling would move it from under the pointer.
    for (const event of ["change", "click"]) {
      this.#task.addEventListener(event, async () => {
        await session.settled();
        this.#revealDue = true;
        this.refresh();
      });
    }
    const told = h("div", { "aria-live": "polite" }, this.#answer);
    this.elements = [
      this.#introduction,
      question,
      this.#lock,
      this.#task,
      told,
      ...this.#finales.map(({ element }) => element),
    ];
    void whileBusy(async () => {
      this.#first = await helperWorker.ask("summarise", toJson(scenarioOf(lesson)));
      this.refresh();
    });
  }

  #slider(): ReturnType<typeof sliderFor> {
    const { key, method } = this.#lesson.control;
    // A link of the first release may hold fewer methods.
    return sliderFor(this.#session, key, method && Math.min(method, this.#session.scenario.methods.length - 1));
  }

  #lockGuess(): void {
    lockGuess(
      this.#lesson,
      this.#radios.findIndex((radio) => radio.checked),
    );
    this.refresh();
    this.#task.scrollIntoView({ block: "nearest" });
    this.#task.querySelector("input")?.focus({ preventScroll: true });
  }

  #showSaddle(): void {
    const method = this.#slider()?.[1] ?? this.#session.focus;
    const k = this.#session.runPlots.saddle(method);
    if (k === undefined) return;
    if (method !== this.#session.focus) this.#session.select(method);
    this.#player.stepInto(k, 1);
  }

  refresh(): void {
    const [lesson, session, entry, first] = [this.#lesson, this.#session, this.#slider(), this.#first];
    const ready = session.finished && first !== undefined;
    // The moral is of the lesson's own programs. Once they are edited, only the table goes on.
    const isRewritten = codeOf(session.scenario) !== this.#code;
    setHidden(this.#sliders.element, isRewritten);
    setHidden(this.#task.firstElementChild as HTMLElement, isRewritten);
    setHidden(this.#challenge, !isRewritten);
    if (isRewritten) {
      lockGuess(lesson, "none");
      for (const part of [this.#answer, this.#lock, this.#question, this.#introduction]) setHidden(part, true);
      setHidden(this.#task, false);
      if (ready) fill(this.#table, ...evidence(session, lesson.evidence.slice(-1), first));
    }
    if (!entry || isRewritten) return;
    for (const part of [this.#question, this.#introduction]) setHidden(part, false);
    const [[control, method, look], { min, max, goal }] = [entry, lesson.control];
    // A link may bring the run already moved, and a guess would then be no guess.
    const moved = ready && session.summaries.some(({ asymptotic }, m) => asymptotic !== first[m]?.asymptotic);
    if (moved) lockGuess(lesson, "none");
    const guess = guessAt(lesson);
    for (const [i, radio] of this.#radios.entries()) {
      radio.disabled = guess !== undefined;
      radio.checked ||= guess === i;
      setHidden(radio.parentElement as HTMLElement, typeof guess === "number" && guess !== i);
    }
    this.#lock.disabled = !this.#radios.some((radio) => radio.checked);
    setHidden(this.#lock, guess !== undefined);
    setHidden(this.#task, guess === undefined);
    this.#sliders.update([[{ ...control, min, max }, method, { ...look, goal }]]);
    const arrived = guess !== undefined && ready && control.value === goal;
    if (lesson.showsSaddle && control.value !== goal && !this.#answer.hidden) this.#player.setInside(false);
    if (arrived || control.value !== goal) setHidden(this.#answer, !arrived);
    if (!ready) return;
    fill(this.#table, ...evidence(session, lesson.evidence, first));
    const opening =
      guess === "none" ? "The answer" : guess === lesson.right ? "You were right" : "Not as you guessed. The answer";
    const answer = lesson.options[lesson.right]?.replace(/^[A-Z](?=[a-z])/, (c) => c.toLowerCase());
    setText(this.#verdict, arrived ? `${opening}: ${answer}. ` : "");
    setHidden(this.#saddle, !lesson.showsSaddle);
    for (const finale of this.#finales) finale.refresh(arrived);
    if (this.#revealDue && arrived) {
      this.#answer.scrollIntoView({ block: "nearest" });
      if (lesson.showsSaddle) this.#showSaddle();
    }
    this.#revealDue = false;
  }
}
