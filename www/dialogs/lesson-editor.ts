/** "Ask a question": the dialog in which a lesson is written, tried and passed on. Its draft outlasts the page. */
import * as wasm from "#wasm";
import { ForetrackError } from "../../js/api/boundary.js";
import { whileBusy } from "../core/busy.js";
import { type Lesson, MOST_QUESTIONS, type Question, readLesson } from "../core/lesson.js";
import type { Page } from "../core/page.js";
import { helperWorker } from "../core/remote.js";
import type { Session } from "../core/session.js";
import { checkQuestion } from "../question/check.js";
import { fragmentOf, startOf } from "../question/link.js";
import { prose, type Typeset } from "../question/prose.js";
import { renderTex } from "../question/tex.js";
import { showDialog } from "../ui/dialog.js";
import { button, fill, h, type Option, select, setHidden, setOptions } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { ErrorMessage } from "../ui/notice.js";
import { recall, remember } from "../ui/storage.js";
import { copyable, pageAddress, reach } from "./copyable.js";
import { FIELD_NAMES, QuestionForm } from "./question-form.js";
import { lessonSnippet } from "./snippet.js";

/** Reads a lesson, and checks each of its questions against its scenario. */
export async function checkedLesson(value: unknown): Promise<Lesson> {
  const lesson = readLesson(value);
  for (const [i, question] of lesson.questions.entries())
    await checkQuestion(question, i, (...args) => helperWorker.ask("describe", ...args));
  return lesson;
}

/** What a copied question holds beyond the form's fields, and would not suit another scenario. */
const OF_THE_OLD_SCENARIO: Partial<Question> = {
  columns: undefined,
  panel: undefined,
  allBounds: undefined,
  showsSaddle: undefined,
  followUps: undefined,
};

/** Refuses TeX that would be shown as text, by its field. */
async function checkTex({ questions }: Lesson): Promise<void> {
  const { default: katex } = await import("katex");
  for (const [i, question] of questions.entries()) {
    for (const key of ["introduction", "prompt", "choices", "task", "explanation", "summary"] as const) {
      const check: Typeset = (tex, element) => {
        const fault = renderTex(katex, tex, element);
        if (fault) throw new ForetrackError(`questions[${i}].${key}.tex`, `has a mistake in its TeX. ${fault}`);
      };
      for (const words of [question[key] ?? []].flat()) prose(words, check);
    }
  }
}

function savedDraft(): Question[] {
  try {
    return [...JSON.parse(recall("questions") ?? "[]")].filter(
      ({ choices, slider }) => Array.isArray(choices) && slider,
    );
  } catch {
    return [];
  }
}

export class LessonEditor {
  readonly #page: Page;
  readonly #session: Session;
  #questions = savedDraft();
  /** That of a lesson which was copied. */
  #title: string | undefined;
  #index = 0;
  readonly #form = new QuestionForm(() => this.#changed());
  readonly #picker = select([], { id: "questions", "aria-label": "The lesson's questions" });
  readonly #scenario = h("span");
  readonly #adopt = button(
    "Use the scenario on screen",
    () => this.#show(Object.assign(this.#current, this.#onScreen(), OF_THE_OLD_SCENARIO)),
    { class: "quiet" },
  );
  readonly #add = button("+ Add one, on the scenario on screen", () => this.#addQuestion(), { class: "quiet" });
  readonly #earlier = button("Move earlier", () => this.#moveEarlier(), { class: "quiet" });
  readonly #remove = button("Remove", () => this.#removeQuestions((one) => one === this.#current), { class: "quiet" });
  readonly #alone = button("Remove the others", () => this.#removeQuestions((one) => one !== this.#current), {
    class: "quiet",
  });
  readonly #undo = button("Bring back", () => this.#bringBack(), { class: "quiet", hidden: true });
  readonly #errorMessage = new ErrorMessage("file");
  readonly #ways = h("div", { class: "stack" });
  /** The questions that were last removed, with their places. */
  #removed: [number, Question][] = [];
  #dialog: HTMLDialogElement | undefined;

  constructor(page: Page, session: Session) {
    [this.#page, this.#session] = [page, session];
    this.#picker.addEventListener("change", () => this.#show(this.#questions[this.#picker.selectedIndex] as Question));
    // Another tab may have gone on with the draft.
    addEventListener("storage", ({ key }) => {
      if (key?.endsWith("questions") && !this.#dialog?.open) this.#questions = savedDraft();
    });
  }

  get #current(): Question {
    return this.#questions[this.#index] as Question;
  }

  #onScreen(): Pick<Question, "scenario" | "measure"> {
    return { scenario: JSON.parse(wasm.unpack(this.#session.text)), measure: this.#page.measure };
  }

  #isOnScreen({ scenario, measure }: Question): boolean {
    const [own, shown] = [scenario, this.#onScreen().scenario].map((one) => JSON.stringify({ ...one, title: "" }));
    return own === shown && (measure ?? "sample") === this.#page.measure;
  }

  /** Goes on with the draft's question on the scenario on screen, or starts one. */
  ask(): void {
    const isBlank = ({ prompt, choices, explanation }: Question): boolean =>
      !prompt && !explanation && choices.length === 0;
    this.#questions.splice(0, Number.POSITIVE_INFINITY, ...this.#questions.filter((question) => !isBlank(question)));
    const found = this.#questions.findLast((question) => this.#isOnScreen(question));
    if (found) this.#show(found);
    else this.#addQuestion();
  }

  /** Adds these questions to the draft, unless it has them, and shows one of them. */
  copy({ title, questions }: Omit<Lesson, "version">, shown = 0): void {
    this.#title ??= title;
    const copies = questions.map((question) => {
      const text = JSON.stringify(question);
      return this.#questions.find((own) => JSON.stringify(own) === text) ?? (JSON.parse(text) as Question);
    });
    this.#questions.push(...copies.filter((question) => !this.#questions.includes(question)));
    this.#show(copies[shown] as Question);
  }

  #addQuestion(): void {
    const title = this.#session.scenario.title?.slice(0, 150) ?? "A question";
    const slider = { key: "", min: 0, max: 1, goal: 1 };
    this.#show({ title, prompt: "", choices: [], answer: -1, slider, explanation: "", ...this.#onScreen() });
  }

  #moveEarlier(): void {
    const [question] = this.#questions.splice(this.#index, 1);
    this.#show(question as Question, this.#index - 1);
  }

  #removeQuestions(goes: (question: Question) => boolean): void {
    this.#removed = [...this.#questions.entries()].filter(([, question]) => goes(question));
    this.#questions = this.#questions.filter((question) => !goes(question));
    const next = this.#questions[Math.min(this.#index, this.#questions.length - 1)];
    if (next) this.#show(next);
    else this.#addQuestion();
  }

  #bringBack(): void {
    const shown = this.#current;
    for (const [place, question] of this.#removed.splice(0)) this.#questions.splice(place, 0, question);
    this.#show(shown);
  }

  /** A question that is not in the draft joins it, by default at the end. */
  #show(question: Question, place = this.#questions.length): void {
    if (!this.#questions.includes(question)) this.#questions.splice(place, 0, question);
    this.#index = this.#questions.indexOf(question);
    this.#open();
    this.#changed();
    void whileBusy(() => this.#errorMessage.attempt(() => this.#form.show(question)));
  }

  #changed(): void {
    remember("questions", JSON.stringify(this.#questions));
    const options = this.#questions.map(
      ({ title }, i): Option => [String(i), `${i + 1} of ${this.#questions.length}: ${title ?? ""}`],
    );
    setOptions(this.#picker, options, String(this.#index));
    const isOnScreen = this.#isOnScreen(this.#current);
    this.#scenario.textContent = `${isOnScreen ? "It is about the scenario on screen" : `It is about “${this.#current.scenario.title ?? "your scenario"}”, as it was`}. Below the title, write TeX between dollar signs.`;
    setHidden(this.#adopt, isOnScreen);
    setHidden(this.#earlier, this.#index === 0);
    setHidden(this.#alone, this.#questions.length === 1);
    setHidden(this.#undo, this.#removed.length === 0);
    this.#add.disabled = this.#questions.length >= MOST_QUESTIONS;
    this.#errorMessage.clear();
    fill(this.#ways);
  }

  #open(): void {
    if (this.#dialog?.open) return;
    const tryIt = (lesson: Lesson): void => {
      this.#dialog?.close();
      this.#page.set(startOf(lesson, this.#index));
    };
    const save = (lesson: Lesson): void =>
      download(
        lesson.questions[0]?.title ?? "",
        "lesson.json",
        new Blob([JSON.stringify(lesson, null, 1)], { type: "application/json" }),
      );
    this.#dialog = showDialog(
      "Ask a question",
      h("div", { class: "row" }, this.#picker, this.#add, this.#earlier, this.#remove, this.#alone, this.#undo),
      h("p", { class: "aside" }, this.#scenario, " ", this.#adopt),
      this.#form.element,
      this.#errorMessage.element,
      h(
        "div",
        { class: "row" },
        button("Try it", () => this.#use(tryIt), { class: "primary" }),
        button("Get its link or figure", () => this.#use((lesson) => this.#showWays(lesson))),
        button("Save as a file", () => this.#use(save)),
      ),
      this.#ways,
    );
    this.#dialog.classList.add("wide");
  }

  /** Shows the question and the field of any fault, in the form's own words. */
  #use(action: (lesson: Lesson) => void | Promise<void>): Promise<boolean> {
    const attempt = async (): Promise<void> => {
      try {
        const lesson = await checkedLesson(
          JSON.parse(JSON.stringify({ version: 1, title: this.#title, questions: this.#questions })),
        );
        await checkTex(lesson);
        await action(lesson);
      } catch (error) {
        const [, index, key = ""] =
          /^questions\[(\d+)\]\.(?:slider\.)?(\w+)/.exec((error as ForetrackError).field ?? "") ?? [];
        if (!(error instanceof ForetrackError) || !FIELD_NAMES[key]) throw error;
        if (Number(index) !== this.#index) this.#show(this.#questions[Number(index)] as Question);
        await this.#form.show(this.#current);
        this.#form.point(key);
        const isEmpty = !this.#current[key as keyof Question] && /missing|text/.test(error.message);
        const reasons: Record<string, string | false> = {
          answer: "choose one",
          choices: error.field.endsWith("choices") && "write from 2 to 8, one to a line",
        };
        throw new ForetrackError(
          FIELD_NAMES[key],
          reasons[key] || (isEmpty ? "is empty" : error.message.slice(error.field.length + 2)),
        );
      }
    };
    return whileBusy(() => this.#errorMessage.attempt(attempt));
  }

  async #showWays(lesson: Lesson): Promise<void> {
    const [fragment, base] = [await fragmentOf(lesson), pageAddress()];
    const all = lesson.questions.length > 1 ? `the ${lesson.questions.length} questions` : "the question";
    const link = h("input", { id: "link", type: "text", readonly: true, value: `${base}#${fragment}` });
    fill(
      this.#ways,
      h(
        "p",
        { class: "aside" },
        fragment ? `A link to ${all}.${reach()}` : "It is too large for a link. Send the file, which Open reads back.",
      ),
      fragment !== undefined && copyable("link", link),
      h(
        "p",
        { class: "aside" },
        "A figure for a slide or a page. Copy figure.js to where your slides are, and change its address to suit:",
      ),
      copyable(
        "figure's markup",
        h("textarea", { id: "snippet", readonly: true, rows: 3 }, lessonSnippet(lesson, base)),
      ),
    );
    this.#ways.scrollIntoView({ block: "nearest" });
  }
}
