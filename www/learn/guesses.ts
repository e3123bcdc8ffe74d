/** The guesses made in this tab. One is never replaced, not even after a reload, so none can follow its answer. */
import { recall, remember } from "../ui/storage.js";
import type { Lesson } from "./lesson.js";

/** The option that was locked, or "none" if the run was seen past its start without one. */
type Guess = number | "none";

const made = new Map<string, string>();

export function guessAt({ name }: Lesson): Guess | undefined {
  const guess = made.get(name) ?? recall(`guess-${name}`, "sessionStorage");
  return guess === undefined || guess === "none" ? guess : Number(guess);
}

export function lockGuess(lesson: Lesson, guess: Guess): void {
  if (guessAt(lesson) !== undefined) return;
  made.set(lesson.name, String(guess));
  remember(`guess-${lesson.name}`, String(guess), "sessionStorage");
}
