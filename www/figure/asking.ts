/** One question of a lesson, in a figure. */
import { toJson } from "../../js/api/boundary.js";
import type { Edit, MethodSummary } from "../../js/api/types.js";
import type { Lesson, Question } from "../core/lesson.js";
import { sliderFor } from "../parts/slider.js";
import { checkQuestion } from "../question/check.js";
import { Guess } from "../question/guess.js";
import { Quiz } from "../question/quiz.js";
import { button, h } from "../ui/dom.js";
import { describe } from "../worker/describe.js";
import type { Settings } from "./attributes.js";
import type { Run } from "./run.js";
import { parameterWidget, type Widget } from "./widgets.js";

export interface Asked {
  lesson: Lesson;
  index: number;
  root: ShadowRoot;
  /** Makes the figure again, on a question. */
  goTo(index: number): void;
}

/** The scenario of a question, and the settings that it asks for in place of the attributes'. */
export async function prepare({ lesson, index }: Asked, settings: Settings): Promise<[string, Settings]> {
  const question = lesson.questions[index] as Question;
  // A fault in a later question should show before the lecture.
  for (const [i, one] of index === 0 ? lesson.questions.entries() : []) await checkQuestion(one, i, describe);
  const { measure = "sample", allBounds = settings.bounds } = question;
  return [toJson(question.scenario), { ...settings, measure, bounds: allBounds, controls: [], standings: false }];
}

export class Asking {
  readonly element: HTMLElement;
  readonly #run: Run;
  readonly #question: Question;
  readonly #widget: Widget;
  readonly #quiz: Quiz;
  #first: MethodSummary[] | undefined;
  #isHeld = false;

  constructor({ lesson: { questions }, index, goTo, root }: Asked, run: Run, change: (edit: Edit) => void) {
    [this.#run, this.#question] = [run, questions[index] as Question];
    const { key, method, min, max, goal } = this.#question.slider;
    this.#widget = parameterWidget(run, { key, method, range: [min, max], goal }, change);
    this.#quiz = new Quiz(this.#question, new Guess(), {
      slider: this.#widget.element,
      setGoal: () => change({ kind: "set", key, value: goal, method: sliderFor(run, key, method)?.[1] ?? null }),
      refresh: () => this.refresh(),
      typeset: async (tex, element) => (await import("./maths.js")).typesetIn(root, tex, element),
    });
    // Scrolling to the explanation would move the slider from under the pointer.
    for (const name of ["pointerdown", "pointerup", "pointercancel"])
      this.#widget.element.addEventListener(name, () => {
        this.#isHeld = name === "pointerdown";
        if (!this.#isHeld) this.refresh();
      });
    const ways = h(
      "div",
      { class: "ways" },
      questions.length > 1 && h("span", {}, `${index + 1} of ${questions.length}`),
      index > 0 && button("← Back", () => goTo(index - 1), { class: "quiet" }),
      button("Start again", () => goTo(index), { class: "quiet" }),
      index + 1 < questions.length && button("Next question →", () => goTo(index + 1), { class: "quiet" }),
    );
    this.element = h(
      "div",
      { class: "quiz", tabindex: 0, role: "group", "aria-label": this.#question.title },
      ...this.#quiz.elements,
      ways,
    );
  }

  refresh(): void {
    const [run, { key, method }] = [this.#run, this.#question.slider];
    const [control] = sliderFor(run, key, method) ?? [];
    if (run.finished) this.#first ??= run.summaries;
    // The slider waits for the end of the run that it starts from.
    this.#quiz.task.inert = this.#first === undefined;
    this.#widget.update("sample");
    const arrived = control && this.#quiz.show(run, control, run.finished ? this.#first : undefined);
    if (arrived && !this.#isHeld) this.element.scrollTop = this.element.scrollHeight;
  }
}
