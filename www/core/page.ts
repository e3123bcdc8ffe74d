/** Which view shows, and how the page looks. */
import * as wasm from "#wasm";
import type { Measure, Method, Metric, Request, Scenario } from "../../js/api/types.js";
import { Signal } from "../ui/signal.js";
import { recall, remember } from "../ui/storage.js";
import type { Lesson } from "./lesson.js";

export const VIEWS = ["watch", "explore", "learn", "reproduce"] as const;
export type View = (typeof VIEWS)[number];

/** The part of the state, beside the scenario, that a link holds. */
export interface Place {
  view: View;
  /** The open lesson's name. Without one, Learn shows the article. */
  lesson?: string;
  /** A lesson that is not ours. `lesson` is then the number of one of its questions. */
  own?: Lesson;
  /** What the Explore view computes. */
  study?: Request;
  /** When errors are taken. A link without it is on the paper's measure. */
  measure: Measure;
  /** What is plotted in place of the error, if the scenario measures it. */
  metric?: Metric;
}

export const METRICS: readonly Metric[] = ["gap", "regret", "residual"];

/** Whether a method's answers depend on its delay: it has a lead, or a program that reads s. */
export function usesDelay(method: Method): boolean {
  return method.program ? wasm.aimsAhead(JSON.stringify(method)) : Boolean(method.lead);
}

/** A scenario that is about time opens on "when ready", and any other on the paper's measure. */
export function openingMeasure({ stepTime, methods }: Scenario): Measure {
  const isTimed = (method: Method): boolean => method.equalWork === true || usesDelay(method);
  return stepTime !== undefined || methods.some(isTimed) ? "ready" : "sample";
}

/** What an embedded page can show beside sliders, playback and tools. Each needs a panel. */
export const PANELLED = ["cost", "methods", "problem", "magnifier", "bound"];

export class Page {
  readonly query = new URLSearchParams(location.search);
  readonly embedded = this.query.has("embed");
  /** The controls that an embedded page shows. */
  readonly wanted = (this.query.get("controls") ?? "ts,order,np,nc,playback").split(",");
  readonly changed = new Signal();
  readonly restyled = new Signal();
  place: Place = { view: "watch", measure: "sample" };
  presenting = this.query.has("present");
  readonly #systemDark = matchMedia("(prefers-color-scheme: dark)");
  readonly #narrow = matchMedia("(max-width: 900px)");
  readonly #low = matchMedia("(min-width: 560px) and (max-height: 520px)");
  #theme = this.query.get("theme") ?? recall("theme");

  constructor() {
    for (const size of [this.#narrow, this.#low]) size.addEventListener("change", () => this.#layOut());
    this.#layOut();
    document.body.classList.toggle("embedded", this.embedded);
    this.#systemDark.addEventListener("change", () => this.#restyle());
    this.#restyle();
  }

  get view(): View {
    return this.place.view;
  }

  get measure(): Measure {
    return this.place.measure;
  }

  get reading(): boolean {
    return this.view === "learn" && this.place.lesson === undefined;
  }

  get showsStage(): boolean {
    return this.view === "watch" || (this.view === "learn" && !this.reading);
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
    if (this.view !== "learn") this.place.lesson = undefined;
    if (this.place.lesson === undefined) this.place.own = undefined;
    Object.assign(document.body.dataset, { view: this.reading ? "article" : this.view, measure: this.measure });
    this.#layOut();
    this.changed.emit();
  }

  toggleTheme(): void {
    const theme = this.dark ? "light" : "dark";
    this.#theme = theme;
    remember("theme", theme);
    this.#restyle();
  }

  togglePresenting(): void {
    this.presenting = !this.presenting;
    this.#layOut();
    this.#restyle();
  }

  /** Each layout has its style sheet. */
  #layOut(): void {
    const strip = this.embedded && this.view === "watch" && !this.wanted.some((name) => PANELLED.includes(name));
    const projected =
      this.presenting && !this.embedded && this.view === "watch" && !this.#narrow.matches && !this.#low.matches;
    document.body.classList.toggle("projected", projected);
    document.body.dataset.layout =
      strip || projected ? "strip" : this.#low.matches ? "low" : this.#narrow.matches ? "column" : "wide";
  }

  #restyle(): void {
    document.documentElement.dataset.theme = this.dark ? "dark" : "light";
    document.documentElement.classList.toggle("presenting", this.presenting);
    this.restyled.emit();
  }
}
