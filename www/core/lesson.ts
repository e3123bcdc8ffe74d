/** The format of a lesson, which is a list of questions, and its reader. docs/teaching.md describes the fields. */
import { ForetrackError } from "../../js/api/boundary.js";
import type { Measure, Method, Scenario } from "../../js/api/types.js";

export const COLUMNS = [
  "first",
  "now",
  "gain",
  "loss",
  "sample",
  "ready",
  "delay",
  "mean",
  "bound",
  "slack",
  "distance",
] as const;
export type Column = (typeof COLUMNS)[number];

/** One more method, which the reader may add to the race after the explanation. */
export interface FollowUp {
  invitation: string;
  button: string;
  method: Method;
  /** In it, `{ratio}` stands for the added method's error over the least of the question's own methods'. */
  reading: string;
  /** Whether that is of mean errors. */
  mean?: boolean;
  /** The one method that it is over, if not the best. */
  over?: number;
}

export interface Question {
  title: string;
  scenario: Scenario;
  measure?: Measure;
  introduction?: string;
  prompt: string;
  choices: string[];
  /** The index of the right choice. */
  answer: number;
  /** Its parameter, its ends, the value that is asked for, and the one method that it changes, if not all. */
  slider: { key: string; min: number; max: number; goal: number; method?: number };
  task?: string;
  /** Of the table from the live run. */
  columns?: Column[];
  /** Shown at the goal only. */
  explanation: string;
  /** One sentence for the recap. */
  summary?: string;
  panel?: "bound" | "code";
  /** Whether every method's bound is drawn. */
  allBounds?: boolean;
  /** At the goal, it goes to a sample whose predicted cost is not convex. */
  showsSaddle?: boolean;
  followUps?: FollowUp[];
}

export interface Lesson {
  version: 1;
  title?: string;
  questions: Question[];
}

/** Checks a value, which is at `field`. */
type Check = (value: unknown, field: string) => void;

const holds =
  (test: (value: unknown) => boolean, wanted: string): Check =>
  (value, field) => {
    if (!test(value)) throw new ForetrackError(field, value === undefined ? "is missing" : `must be ${wanted}`);
  };
const optional =
  (check: Check): Check =>
  (value, field) =>
    value === undefined || check(value, field);
const text = (most: number): Check =>
  holds(
    (value) =>
      typeof value === "string" && value.trim() !== "" && value.length <= most && !/\p{Surrogate}/u.test(value),
    `text, of 1 to ${most} characters`,
  );
const oneOf = (...allowed: unknown[]): Check => holds((value) => allowed.includes(value), allowed.join(" or "));
const NUMBER = holds(Number.isFinite, "a number");
const INDEX = holds((value) => Number.isInteger(value) && Number(value) >= 0, "a whole number, from 0");
const OBJECT = holds((value) => typeof value === "object" && value !== null && !Array.isArray(value), "an object");
const [FLAG, LINE, PROSE] = [optional(oneOf(true, false)), text(150), text(4000)];

const list =
  (item: Check, least: number, most: number): Check =>
  (value, field) => {
    holds(
      (items) => Array.isArray(items) && items.length >= least && items.length <= most,
      `a list of ${least} to ${most}`,
    )(value, field);
    for (const [i, one] of (value as unknown[]).entries()) item(one, `${field}[${i}]`);
  };

const fields =
  <T>(checks: Record<keyof T, Check>, together?: (value: T, field: string) => void): Check =>
  (value, field) => {
    OBJECT(value, field || "lesson");
    const within = (key: string): string => (field ? `${field}.${key}` : key);
    const unknown = Object.keys(value as object).find((key) => !Object.hasOwn(checks, key));
    if (unknown !== undefined)
      throw new ForetrackError(
        within(unknown.slice(0, 40)),
        `is an unknown field; expected ${Object.keys(checks).join(", ")}`,
      );
    for (const [key, check] of Object.entries<Check>(checks))
      check((value as Record<string, unknown>)[key], within(key));
    together?.(value as T, field);
  };

const SLIDER = fields<Question["slider"]>(
  { key: LINE, min: NUMBER, max: NUMBER, goal: NUMBER, method: optional(INDEX) },
  ({ min, max, goal }, field) => {
    if (min >= max) throw new ForetrackError(`${field}.max`, "must be above the slider's other end");
    if (goal < min || goal > max)
      throw new ForetrackError(`${field}.goal`, `must be from ${min} to ${max}, the slider's ends`);
  },
);

const FOLLOW_UP = fields<FollowUp>({
  invitation: PROSE,
  button: LINE,
  method: OBJECT,
  reading: PROSE,
  mean: FLAG,
  over: optional(INDEX),
});

const QUESTION = fields<Question>(
  {
    title: LINE,
    scenario: OBJECT,
    measure: optional(oneOf("sample", "ready")),
    introduction: optional(PROSE),
    prompt: PROSE,
    choices: list(text(500), 2, 8),
    answer: INDEX,
    slider: SLIDER,
    task: optional(PROSE),
    columns: optional(list(oneOf(...COLUMNS), 1, 4)),
    explanation: PROSE,
    summary: optional(PROSE),
    panel: optional(oneOf("bound", "code")),
    allBounds: FLAG,
    showsSaddle: FLAG,
    followUps: optional(list(FOLLOW_UP, 0, 4)),
  },
  ({ answer, choices }, field) => {
    if (answer >= choices.length)
      throw new ForetrackError(`${field}.answer`, `must be from 0 to ${choices.length - 1}, one of the choices`);
  },
);

/** Before an index, in a place: asks for that question afresh. The history never holds it. */
export const START = "start";

export const MOST_QUESTIONS = 40;

const LESSON = fields<Lesson>({
  version: holds((value) => value === 1, "1. A newer lesson needs a newer Foretrack"),
  title: optional(LINE),
  questions: list(QUESTION, 1, MOST_QUESTIONS),
});

/** Whether a file's JSON is meant as a lesson, rather than as a scenario. */
export const isLesson = (value: object): boolean => "questions" in value;

/** Refuses a fault by its field. Each scenario, and how the slider fits it, is checked by `checkQuestion`. */
export function readLesson(value: unknown): Lesson {
  LESSON(value, "");
  return value as Lesson;
}
