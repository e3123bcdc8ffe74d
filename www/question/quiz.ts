/** One question, on the page or in a figure: guess, lock the guess, reach the goal, and then the explanation. */
import type { Control, MethodSummary } from "../../js/api/types.js";
import type { Question } from "../core/lesson.js";
import type { Shown } from "../core/session.js";
import { button, fill, h, setHidden, setText, symbol } from "../ui/dom.js";
import { writeNumber } from "../ui/number-box.js";
import { isAt } from "./check.js";
import { evidence, hasGrown } from "./evidence.js";
import type { Guess } from "./guess.js";
import { prose, type Typeset } from "./prose.js";

/** What the page or the figure supplies. */
export interface Host {
  slider: HTMLElement;
  setGoal(): void;
  /** Asks for `show` to be called again. */
  refresh(): void;
  typeset: Typeset;
}

export class Quiz {
  readonly elements: HTMLElement[];
  /** The slider and the table, and then the explanation. */
  readonly task: HTMLElement;
  readonly answer: HTMLElement;
  readonly #question: Question;
  readonly #guess: Guess;
  readonly #slider: HTMLElement;
  readonly #asking: HTMLElement[];
  readonly #radios: HTMLInputElement[];
  readonly #lock: HTMLButtonElement;
  readonly #words = h("b");
  readonly #instruction: HTMLElement;
  readonly #challenge = h("p", { hidden: true }, h("b", {}, "Your turn: bring your error below the others'."));
  readonly #table = h("table", { id: "evidence" });
  readonly #judgement = h("span");

  constructor(question: Question, guess: Guess, { slider, setGoal, refresh, typeset }: Host) {
    [this.#question, this.#guess, this.#slider] = [question, guess, slider];
    const text = (words = ""): (Node | string)[] => prose(words, typeset);
    this.#radios = question.choices.map((_, value) => h("input", { type: "radio", name: "guess", value }));
    const choices = question.choices.map((choice, i) =>
      h("label", {}, this.#radios[i], h("span", {}, ...text(choice))),
    );
    const prompt = h("fieldset", { class: "question" }, h("legend", {}, ...text(question.prompt)), ...choices);
    prompt.addEventListener("change", refresh);
    this.#asking = [
      ...(question.introduction ? [h("p", { class: "introduction" }, ...text(question.introduction))] : []),
      prompt,
    ];
    const lock = (): void => {
      guess.lock(this.#radios.findIndex((radio) => radio.checked));
      refresh();
      this.task.scrollIntoView({ block: "nearest" });
      this.task.querySelector("input")?.focus({ preventScroll: true });
    };
    this.#lock = button("Lock my guess", lock, { class: "primary" });
    if (question.task) fill(this.#words, ...text(question.task));
    this.#instruction = h("p", {}, this.#words, button("Do it for me", setGoal, { class: "quiet" }));
    this.task = h(
      "div",
      { class: "task stack", hidden: true },
      this.#instruction,
      this.#challenge,
      slider,
      this.#table,
    );
    const right = question.choices[question.answer] ?? "";
    const verdict = h("b", { id: "verdict" }, this.#judgement, ...text(right), /[.!?]$/.test(right) ? " " : ". ");
    this.answer = h(
      "div",
      { id: "answer", class: "answer stack", hidden: true },
      h("p", {}, verdict, ...text(question.explanation)),
    );
    this.elements = [...this.#asking, this.#lock, this.task, h("div", { "aria-live": "polite" }, this.answer)];
  }

  #showTable(run: Shown, first: MethodSummary[], columns = this.#question.columns): void {
    const measure = this.#question.measure ?? "sample";
    const shown = columns ?? ["first", "now", hasGrown(run.summaries, first, measure) ? "loss" : "gain"];
    fill(this.#table, ...evidence(run, shown, measure, first));
  }

  #showParts(isAsking: boolean): void {
    for (const part of [...this.#asking, this.#instruction, this.#slider]) setHidden(part, !isAsking);
    setHidden(this.#challenge, isAsking);
  }

  /**
   * `first` is the run that the question opens with, given once both that and the present run have ended. Returns
   * whether the goal has been reached.
   */
  show(run: Shown, control: Control, first: MethodSummary[] | undefined): boolean {
    const { answer, slider, task } = this.#question;
    // A link may bring the run already moved, and a guess would then be no guess.
    if (first && run.summaries.some(({ asymptotic }, m) => asymptotic !== first[m]?.asymptotic))
      this.#guess.lock("none");
    const guess = this.#guess.choice;
    this.#showParts(true);
    for (const [i, radio] of this.#radios.entries()) {
      radio.disabled = guess !== undefined;
      radio.checked ||= guess === i;
      setHidden(radio.parentElement as HTMLElement, typeof guess === "number" && guess !== i);
    }
    this.#lock.disabled = !this.#radios.some((radio) => radio.checked);
    setHidden(this.#lock, guess !== undefined);
    setHidden(this.task, guess === undefined);
    if (!task)
      fill(
        this.#words,
        "Move ",
        control.symbol ? symbol(control.symbol) : `“${control.name}”`,
        ` to ${writeNumber(slider.goal)}.`,
      );
    const isThere = isAt(control.value, slider.goal);
    const arrived = guess !== undefined && first !== undefined && isThere;
    if (arrived || !isThere) setHidden(this.answer, !arrived);
    if (first) this.#showTable(run, first);
    setText(
      this.#judgement,
      guess === "none" ? "The answer: " : guess === answer ? "You were right: " : "Not as you guessed. The answer: ",
    );
    return arrived;
  }

  /** The explanation is of the question's own programs. Once they are edited, only the table goes on. */
  showScores(run: Shown, first: MethodSummary[] | undefined): void {
    this.#guess.lock("none");
    this.#showParts(false);
    for (const part of [this.answer, this.#lock]) setHidden(part, true);
    setHidden(this.task, false);
    if (first) this.#showTable(run, first, ["now"]);
  }
}
