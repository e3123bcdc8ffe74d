/** A slider with a number box, for one parameter. */
import { ForetrackError } from "../../js/api/boundary.js";
import type { Control } from "../../js/api/types.js";
import type { Session, Shown } from "../core/session.js";
import { button, fill, h, symbol } from "../ui/dom.js";
import { swatch } from "../ui/icons.js";
import { NOTCHES, toPosition, valueAtThumb } from "../ui/notches.js";
import { ErrorMessage } from "../ui/notice.js";
import { numberBox, readNumber, writeNumber } from "../ui/number-box.js";
import { Choice, scenarioControls } from "./choice.js";

export interface Look {
  /** The styles of the methods that it changes. */
  styles?: number[];
  /** The least and the greatest value among those, if they differ. */
  mixed?: [number, number];
  /** The value that a lesson asks for. */
  goal?: number;
  disabled?: boolean;
}

export class Slider {
  readonly element: HTMLElement;
  readonly #name = h("span", { class: "name" });
  readonly #range = h("input", { type: "range" });
  readonly #box = numberBox();
  readonly #marks = h("div", { class: "marks" });
  readonly #errorMessage = new ErrorMessage();
  readonly #session: Session;
  #control: Control;
  #method: number | null = null;
  #goal: number | undefined;
  /** Moves of the thumb that are not answered yet. While there are any, an answer must not move it back. */
  #moves = 0;
  /** Whether the box holds a number that is still being typed. */
  #typing = false;
  /** All that the last update showed, apart from the value. */
  #look = "";

  constructor(session: Session, control: Control) {
    [this.#session, this.#control] = [session, control];
    this.#box.inputMode = control.min < 0 ? "text" : "decimal";
    const track = h("div", { class: "track" }, this.#range, this.#marks);
    this.element = h(
      "div",
      { class: "slider", "data-key": control.key },
      this.#name,
      track,
      this.#box,
      this.#errorMessage.element,
    );
    this.#range.addEventListener("input", async () => {
      this.#moves++;
      await this.#set(this.#valueAtThumb(), true);
      this.#moves--;
    });
    this.#range.addEventListener("change", () => session.commit());
    this.#box.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      this.#typing = false;
      this.#range.stepUp(event.key === "ArrowUp" ? 1 : -1);
      void this.#set(this.#valueAtThumb(), false);
    });
    for (const name of ["input", "change", "blur"]) {
      this.#box.addEventListener(name, () => {
        this.#typing = name === "input";
      });
    }
    this.#box.addEventListener("change", () =>
      this.#set(readNumber(this.#box.value, this.#control.spacing.startsWith("whole")), false),
    );
  }

  #valueAtThumb(): number {
    return valueAtThumb(this.#control, this.#range, this.#goal);
  }

  async #set(value: number, live: boolean): Promise<void> {
    const { key } = this.#control;
    await this.#errorMessage.attempt(() => {
      if (!Number.isFinite(value)) throw new ForetrackError(key, "must be a number");
      return this.#session.edit({ kind: "set", key, value, method: this.#method }, live);
    });
    this.#box.setAttribute("aria-invalid", String(this.#errorMessage.error !== undefined));
  }

  /** `method` is the one method that the slider changes, or null for all. */
  update(given: Control, method: number | null, options: Look = {}): void {
    // A range that follows its value must not change under a thumb that is being dragged.
    const held = (given.letter || given.spacing === "linear") && this.#range.matches(":active");
    const control = held ? { ...given, min: this.#control.min, max: this.#control.max } : given;
    const { name, spacing, min, max, value, help } = control;
    const marks: Control["marks"] = options.goal === undefined ? control.marks : [["goal", options.goal]];
    [this.#control, this.#method, this.#goal] = [control, method, options.goal];
    const look = JSON.stringify([name, min, max, options]);
    if (look !== this.#look) {
      this.#look = look;
      fill(
        this.#name,
        control.symbol !== "" && symbol(control.symbol),
        !control.letter && h("span", {}, name),
        options.styles && h("span", { class: "swatches" }, ...options.styles.map(swatch)),
      );
      this.#name.dataset.help = help;
      this.#range.dataset.focusHelp = help;
      Object.assign(this.#range, spacing === "whole" ? { min, max } : { min: 0, max: NOTCHES });
      this.#range.setAttribute("aria-label", name);
      this.#box.setAttribute("aria-label", `${name}, as a number`);
      this.#box.placeholder = options.mixed ? options.mixed.join(" to ") : "";
      this.element.classList.toggle("mixed", options.mixed !== undefined);
      this.#marks.inert = options.disabled === true;
      for (const input of [this.#range, this.#box]) input.disabled = options.disabled === true;
    }
    const [position, shown] = [
      Math.round(toPosition(control, value)),
      options.mixed ? "" : writeNumber(spacing.startsWith("whole") ? value : Number(value.toPrecision(4))),
    ];
    if (this.#moves === 0 && this.#range.valueAsNumber !== position) this.#range.value = String(position);
    if (!this.#typing && this.#box.value !== shown) this.#box.value = shown;
    const spoken = shown || `${this.#box.placeholder}, from method to method`;
    if (this.#range.getAttribute("aria-valuetext") !== spoken) this.#range.setAttribute("aria-valuetext", spoken);
    this.#box.removeAttribute("aria-invalid");
    this.#errorMessage.clear();
    if (this.#marks.dataset.marks === marks.join()) return;
    this.#marks.dataset.marks = marks.join();
    const mark = ([label, at]: [string, number]): HTMLElement => {
      const what = label === "goal" ? "goal" : `${label === "limit" ? "limiting" : label} step`;
      const element = button(label, () => this.#set(at, false), {
        class: label,
        "data-help": `Set the ${what}, ${Number(at.toPrecision(4))}`,
      });
      element.style.setProperty(
        "--at",
        String(
          Math.max(0, Math.min(1, spacing === "whole" ? (at - min) / (max - min) : toPosition(control, at) / NOTCHES)),
        ),
      );
      return element;
    };
    fill(this.#marks, ...marks.map(mark));
  }
}

/** Sliders that are rebuilt only when the set of parameters changes, so that a drag is never cut off. */
export class Sliders {
  readonly element = h("div", { class: "sliders" });
  readonly #session: Session;
  #sliders = new Map<string, Slider | Choice>();

  constructor(session: Session) {
    this.#session = session;
  }

  update(entries: Parameters<Slider["update"]>[]): void {
    if (entries.map(([{ key }]) => key).join() !== [...this.#sliders.keys()].join()) {
      const make = (control: Control): Slider | Choice =>
        new (control.choices.length > 0 ? Choice : Slider)(this.#session, control);
      this.#sliders = new Map(
        entries.map(([control]) => [control.key, this.#sliders.get(control.key) ?? make(control)]),
      );
      fill(this.element, ...[...this.#sliders.values()].map(({ element }) => element));
    }
    for (const entry of entries) this.#sliders.get(entry[0].key)?.update(...entry);
  }
}

export const MAIN_KEYS = ["ts", "order", "np", "nc"];
/** A problem calls its noise one of these. */
export const NOISE_KEYS = ["noise", "variance"];

/**
 * The slider for a parameter of the scenario or of its methods. Np and Nc change the methods
 * together, so that the race stays fair. Any other changes the selected method, or else the last that has it.
 */
export function sliderFor(
  session: Pick<Shown, "description" | "focus" | "style">,
  key: string,
  only?: number,
): Parameters<Slider["update"]> | undefined {
  const { methodControls, shared } = session.description;
  const own = scenarioControls(session.description).find((control) => control.key === key);
  if (own) return [own, null];
  const controlOf = (method: number): Control | undefined =>
    methodControls[method]?.find((control) => control.key === key);
  const together = only === undefined ? shared[["np", "nc"].indexOf(key)] : undefined;
  const candidates = (together ?? [...methodControls.keys()]).filter(controlOf);
  const method = only ?? (candidates.includes(session.focus) ? session.focus : candidates.at(-1));
  const control = controlOf(method ?? -1);
  if (method === undefined || !control) return undefined;
  if (!together) return [control, method, { styles: [session.style(method)] }];
  const values = candidates.map((m) => controlOf(m)?.value ?? 0);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return [
    control,
    null,
    { styles: candidates.map((m) => session.style(m)), mixed: least < most ? [least, most] : undefined },
  ];
}
