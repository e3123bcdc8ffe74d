/** What a lesson is made of. */
import type { Measure, Method, MethodSummary, Scenario } from "../../js/api/types.js";
import type { DrawerPanel } from "../watch/drawer.js";

/** A column of the evidence: its heading, and its entry for a method now and in the run that the lesson opens with. */
export type Column = [heading: string, entry: (now: MethodSummary, first: MethodSummary) => number | null];

/** One more method, which the reader may add to the race after the verdict. */
export interface Finale {
  invitation: string;
  button: string;
  method: Method;
  /** What its result says, beside those of the lesson's own methods. */
  reading(added: MethodSummary, own: MethodSummary[]): string;
}

export interface Lesson {
  name: string;
  title: string;
  /** The title of its scenario in links of the first release. */
  formerTitle?: string;
  /** The preset that it starts from, and what it changes there. */
  preset: string;
  prepare(scenario: Scenario): void;
  measure?: Measure;
  panel?: DrawerPanel;
  /** Whether every method's bound is drawn. */
  allBounds?: true;
  introduction: string;
  question: string;
  options: string[];
  /** The index of the right option. */
  right: number;
  /** The slider, its range, the value that the lesson asks for, and the one method that it changes, if not all. */
  control: { key: string; min: number; max: number; goal: number; method?: number };
  task: string;
  evidence: Column[];
  /** Shown at the goal only, where the tests check it. */
  moral: string;
  /** One sentence for the recap. */
  gist: string;
  /** At the goal, it goes to a sample whose predicted cost is not convex. */
  showsSaddle?: true;
  finales?: Finale[];
}
