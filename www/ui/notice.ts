/** Messages about refused input. */
import { ForetrackError } from "../../js/api/boundary.js";
import { byId, fill, h, setHidden } from "./dom.js";
import { iconButton } from "./icons.js";
import { inPageWords } from "./vocabulary.js";

/** A message that belongs to no control. It stays until it is dismissed. */
export function notify(text: string): void {
  const notice = byId("notice");
  fill(notice, h("p", {}, text), iconButton("close", "Dismiss", dismissNotice));
  notice.hidden = false;
}

export function dismissNotice(): void {
  byId("notice").hidden = true;
}

/** The place beside a control where its refusal shows. */
export class ErrorMessage {
  readonly element = h("p", { class: "error-message", role: "alert", hidden: true });
  error: ForetrackError | undefined;
  readonly #reword: (message: string) => string;

  /** What is wrong in a user's `file` is named as that file names it. */
  constructor(about: "controls" | "file" = "controls") {
    this.#reword = about === "file" ? String : inPageWords;
  }

  /** Makes a change, and says whether it was made: not if it is refused, or resolves to false. */
  async attempt(change: () => unknown): Promise<boolean> {
    try {
      if ((await change()) === false) return false;
      this.clear();
      return true;
    } catch (error) {
      if (!(error instanceof ForetrackError)) throw error;
      this.error = error;
      this.element.textContent = this.#reword(error.message);
      this.element.hidden = false;
      this.element.scrollIntoView({ block: "nearest" });
      return false;
    }
  }

  clear(): void {
    this.error = undefined;
    setHidden(this.element, true);
  }
}
