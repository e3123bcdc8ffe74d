/** How a lesson of someone's own is opened. */
import { toJson } from "../../js/api/boundary.js";
import { type Lesson, type Question, START } from "../core/lesson.js";
import type { Place } from "../core/page.js";
import { encode, stateJson } from "../worker/fragment.js";

/** The title of a question's scenario, by which the page knows that it is the one that is open. */
export const stageTitle = ({ title }: Question, index: number): string => `Question ${index + 1}: ${title}`;

/** The place that opens a lesson afresh. */
export const startOf = (own: Lesson, index = 0): Partial<Place> => ({ view: "learn", lesson: START + index, own });

/** The fragment of a link to one of its questions. Undefined if the lesson is too large. */
export function fragmentOf(own: Lesson, index = 0): Promise<string | undefined> {
  const question = own.questions[index] as Question;
  const place: Place = { view: "learn", lesson: String(index + 1), own, measure: question.measure ?? "sample" };
  return encode(stateJson(toJson({ ...question.scenario, title: stageTitle(question, index) }), place));
}
