import { recall, remember } from "../ui/storage.js";

/** A reader's guess at one question. It is never replaced, so it cannot follow its answer. */
export class Guess {
  readonly #name: string | undefined;
  #made: string | undefined;

  /** With a name, it outlasts a reload. */
  constructor(name?: string) {
    this.#name = name && `guess-${name}`;
    this.#made = this.#name && recall(this.#name, "sessionStorage");
  }

  /** The choice that was locked, or "none" if the run was seen past its start without one. */
  get choice(): number | "none" | undefined {
    return this.#made === undefined || this.#made === "none" ? this.#made : Number(this.#made);
  }

  lock(choice: number | "none"): void {
    if (this.#made !== undefined) return;
    this.#made = String(choice);
    if (this.#name) remember(this.#name, this.#made, "sessionStorage");
  }
}
