/** The fields of one question, as its author types them. */
import { toJson } from "../../js/api/boundary.js";
import type { Control, Description } from "../../js/api/types.js";
import type { Question } from "../core/lesson.js";
import { helperWorker } from "../core/remote.js";
import { scenarioControls } from "../parts/choice.js";
import { field, h, type Option, select, setOptions } from "../ui/dom.js";
import { numberBox, readNumber, writeNumber } from "../ui/number-box.js";

/** What the page calls each field. */
export const FIELD_NAMES: Record<string, string> = {
  title: "Title",
  introduction: "Introduction",
  prompt: "Question",
  choices: "Choices",
  answer: "Right choice",
  key: "Slider",
  min: "From",
  max: "To",
  goal: "Goal",
  task: "Task",
  explanation: "Explanation",
  summary: "Recap",
};

type TextField = "title" | "introduction" | "prompt" | "task" | "explanation" | "summary";
type Offered = [label: string, control: Control, method?: number];

/** The sliders of the scenario, of all its methods together, and then of each. */
function slidersIn(description: Description): Offered[] {
  const { methodControls, shared, labels } = description;
  const together = ["np", "nc"].flatMap(
    (key, i) =>
      methodControls[shared[i]?.find((m) => methodControls[m]?.some((one) => one.key === key)) ?? -1]?.filter(
        (one) => one.key === key,
      ) ?? [],
  );
  const all: Offered[] = [
    ...scenarioControls(description).map((control): Offered => [control.title, control]),
    ...together.map((control): Offered => [`${control.title}, of all methods`, control]),
    ...methodControls.flatMap((controls, m) =>
      controls.map((control): Offered => [`${control.title}, of “${labels[m]}”`, control, m]),
    ),
  ];
  return all.filter(([, control]) => control.choices.length === 0);
}

const rounded = (value: number): number => Number(value.toPrecision(3));

/** With a goal that is twice or half its value. */
function usualSlider([, { key, min, max, value, spacing }, method]: Offered): Question["slider"] {
  const [low, high] = [min, max].map((end) => (spacing.startsWith("whole") ? Math.round(end) : rounded(end))) as [
    number,
    number,
  ];
  const goal = [2 * value, value / 2, high, low].map((goal) =>
    spacing.startsWith("whole") ? Math.round(goal) : rounded(goal),
  );
  return {
    key,
    method,
    min: low,
    max: high,
    goal: goal.find((goal) => goal !== value && low <= goal && goal <= high) ?? high,
  };
}

export class QuestionForm {
  readonly element: HTMLElement;
  readonly #texts = {
    title: h("input", { type: "text", maxlength: 150 }),
    introduction: h("textarea", { rows: 2, placeholder: "Optional" }),
    prompt: h("textarea", { rows: 2, placeholder: "What happens to the error if $T_s$ is halved?" }),
    task: h("input", { type: "text", placeholder: "Optional: “Move it to the goal”, in your own words" }),
    explanation: h("textarea", { rows: 3, placeholder: "Shown once the guess is locked and the goal is reached" }),
    summary: h("input", { type: "text", placeholder: "Optional: one sentence, for the end of a lesson" }),
  };
  readonly #choices = h("textarea", { rows: 3, placeholder: "One to a line" });
  readonly #answer = select([]);
  readonly #slider = select([]);
  readonly #numbers = { min: numberBox(), max: numberBox(), goal: numberBox() };
  readonly #start = h("span", { class: "aside" });
  #offered: Offered[] = [];
  #question: Question | undefined;

  /** It changes the question that it is shown, and then calls `onChange`. */
  constructor(onChange: () => void) {
    const named = (key: string, control: HTMLElement): HTMLElement => {
      control.dataset.field = key;
      control.setAttribute("aria-label", FIELD_NAMES[key] ?? key);
      return field(FIELD_NAMES[key], control);
    };
    const text = (key: TextField): HTMLElement => named(key, this.#texts[key]);
    const numbers = Object.entries(this.#numbers).map(([key, box]) => named(key, box));
    const more = h(
      "details",
      {},
      h("summary", {}, "More text"),
      h("div", { class: "stack" }, text("introduction"), text("task"), text("summary")),
    );
    this.element = h(
      "div",
      { class: "question-form stack" },
      text("title"),
      text("prompt"),
      h("div", { class: "pair" }, named("choices", this.#choices), named("answer", this.#answer)),
      h("div", { class: "row" }, named("key", this.#slider), ...numbers, this.#start),
      text("explanation"),
      more,
    );
    this.element.addEventListener("input", ({ target }) => {
      if (this.#question) this.#read(this.#question, target);
      onChange();
    });
  }

  #read(question: Question, changed: EventTarget | null): void {
    for (const [key, box] of Object.entries(this.#texts))
      Object.assign(question, { [key]: box.value.trim() || undefined });
    if (changed === this.#choices) {
      // The right choice keeps its mark when others are typed above it.
      const choices = this.#choices.value
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean);
      const kept = choices.indexOf(question.choices[question.answer] ?? "");
      [question.choices, question.answer] = [
        choices,
        kept >= 0 ? kept : question.answer < choices.length ? question.answer : -1,
      ];
      this.#showAnswer(question);
    } else if (changed === this.#answer) question.answer = Number(this.#answer.value);
    else if (changed === this.#slider) {
      // Its words were about another slider.
      [question.slider, question.task] = [usualSlider(this.#offered[this.#slider.selectedIndex] as Offered), undefined];
      this.#texts.task.value = "";
      this.#showSlider(question);
    }
    for (const [key, box] of Object.entries(this.#numbers))
      if (changed === box) {
        Object.assign(question.slider, { [key]: readNumber(box.value) });
      }
  }

  #showAnswer({ choices, answer }: Question): void {
    setOptions(
      this.#answer,
      [["-1", "Choose…"], ...choices.map((choice, i): Option => [String(i), choice])],
      String(answer),
    );
  }

  #showSlider({ slider }: Question): void {
    const matches = this.#offered.map(([, { key }, method]) =>
      key === slider.key ? Number(method === slider.method) : -1,
    );
    const chosen = matches.lastIndexOf(Math.max(0, ...matches));
    setOptions(
      this.#slider,
      this.#offered.map(([label], i): Option => [String(i), label]),
      String(chosen),
    );
    for (const [key, box] of Object.entries(this.#numbers)) {
      const value = slider[key as "min" | "max" | "goal"];
      box.value = Number.isFinite(value) ? writeNumber(value) : "";
    }
    const start = this.#offered[chosen]?.[1].value;
    this.#start.textContent = start === undefined ? "" : `It starts at ${writeNumber(rounded(start))}`;
  }

  /** A question whose slider is not in its scenario is given the first that is. */
  async show(question: Question): Promise<void> {
    this.#question = question;
    for (const [key, box] of Object.entries(this.#texts)) box.value = question[key as TextField] ?? "";
    this.#choices.value = question.choices.join("\n");
    this.#showAnswer(question);
    const offered = slidersIn(await helperWorker.ask("describe", toJson(question.scenario)));
    if (question !== this.#question) return;
    this.#offered = offered;
    if (offered.every(([, { key }]) => key !== question.slider.key))
      question.slider = usualSlider(offered[0] as Offered);
    this.#showSlider(question);
  }

  /** Moves the focus to a field, by its last key. */
  point(key: string): void {
    const control = this.element.querySelector<HTMLElement>(`[data-field="${CSS.escape(key)}"]`);
    control?.closest("details")?.setAttribute("open", "");
    control?.focus();
  }
}
