/** Which view shows, and how the page looks. */
import type { Request } from "../../js/api/types.js";
import { Signal } from "../ui/signal.js";

export const VIEWS = ["watch", "explore", "learn", "reproduce"] as const;
export type View = (typeof VIEWS)[number];

/** The part of the state, beside the scenario, that a link holds. */
export interface Place {
  view: View;
  /** The open lesson's name. */
  lesson?: string;
  /** What the Explore view computes. */
  study?: Request;
}

const THEME_KEY = "foretrack-theme";

/** Storage is refused in some frames and private windows, which is no reason to stop. */
function stored<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export class Page {
  readonly query = new URLSearchParams(location.search);
  readonly embedded = this.query.has("embed");
  readonly changed = new Signal();
  readonly restyled = new Signal();
  place: Place = { view: "watch" };
  presenting = this.query.has("present");
  readonly #systemDark = matchMedia("(prefers-color-scheme: dark)");
  #theme = this.query.get("theme") ?? stored((storage) => storage.getItem(THEME_KEY));

  constructor() {
    document.body.classList.toggle("embedded", this.embedded);
    this.#systemDark.addEventListener("change", () => this.#restyle());
    this.#restyle();
  }

  get view(): View {
    return this.place.view;
  }

  get showsStage(): boolean {
    return this.view === "watch" || this.view === "learn";
  }

  get dark(): boolean {
    return this.#theme === "dark" || (this.#theme !== "light" && this.#systemDark.matches);
  }

  /** How much larger than usual plots draw their type and lines. */
  get zoom(): number {
    return this.presenting ? 1.4 : 1;
  }

  set(change: Partial<Place>): void {
    this.place = { ...this.place, ...change };
    document.body.dataset.view = this.view;
    this.changed.emit();
  }

  toggleTheme(): void {
    const theme = this.dark ? "light" : "dark";
    this.#theme = theme;
    stored((storage) => storage.setItem(THEME_KEY, theme));
    this.#restyle();
  }

  togglePresenting(): void {
    this.presenting = !this.presenting;
    this.#restyle();
  }

  #restyle(): void {
    document.documentElement.dataset.theme = this.dark ? "dark" : "light";
    document.documentElement.classList.toggle("presenting", this.presenting);
    this.restyled.emit();
  }
}
