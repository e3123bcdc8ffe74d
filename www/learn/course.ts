/** The pages of the Learn view: our lessons or the questions of someone's own, and then a recap. */
import * as wasm from "#wasm";
import type { Measure, Scenario } from "../../js/api/types.js";
import type { Lesson, Question } from "../core/lesson.js";
import { Guess } from "../question/guess.js";
import { stageTitle } from "../question/link.js";
import { LESSONS, questionOf } from "./lessons.js";

export interface Stop {
  /** In links, and in the menu. */
  name: string;
  label: string;
  /** Those by which its scenario is known. It is opened with the first. */
  titles: string[];
  guess: Guess;
  /** A recap has a scenario to look at, but no question. */
  open(): { question?: Question; scenario: Scenario; measure: Measure };
}

function asking(question: Question): ReturnType<Stop["open"]> {
  return { question, scenario: question.scenario, measure: question.measure ?? "sample" };
}

function recap(title: string, open: Stop["open"]): Stop {
  return { name: "recap", label: "Recap", titles: [title], guess: new Guess(), open };
}

export function ourStops(): Stop[] {
  const lessons = LESSONS.map(
    (lesson, i): Stop => ({
      name: lesson.name,
      label: `${i + 1}. ${lesson.title}`,
      titles: [lesson.title, lesson.formerTitle ?? lesson.title],
      guess: new Guess(lesson.name),
      open: () => asking(questionOf(lesson)),
    }),
  );
  return [
    ...lessons,
    recap("What prediction buys", () => ({ scenario: JSON.parse(wasm.preset("wall")), measure: "ready" })),
  ];
}

export function stopsOf({ title, questions }: Lesson): Stop[] {
  const asked = questions.map(
    (question, i): Stop => ({
      name: String(i + 1),
      label: questions.length > 1 ? `${i + 1}. ${question.title}` : question.title,
      titles: [stageTitle(question, i)],
      guess: new Guess(JSON.stringify([question.title, question.prompt, question.choices, question.slider])),
      open: () => asking(question),
    }),
  );
  const last = (): ReturnType<Stop["open"]> => ({ ...asking(questions.at(-1) as Question), question: undefined });
  return questions.length > 1 ? [...asked, recap(`Recap: ${title ?? "the lesson"}`, last)] : asked;
}
