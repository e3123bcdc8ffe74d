/** A slider with a number box, for one parameter. */
import { ForetrackError } from "../../js/api/boundary.js";
import type { Control } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { button, fill, h, symbol } from "../ui/dom.js";
import { swatch } from "../ui/icons.js";
import { Complaint } from "../ui/notice.js";

/** Positions on a slider that is not in whole numbers. */
const NOTCHES = 200;

function toPosition({ spacing, min, max }: Control, value: number): number {
  if (spacing === "whole") return value;
  if (spacing === "linear") return (NOTCHES * (value - min)) / (max - min);
  return value > 0 ? (NOTCHES * Math.log(value / min)) / Math.log(max / min) : 0;
}

function toValue({ spacing, min, max }: Control, position: number): number {
  if (spacing === "whole") return position;
  if (spacing === "log-from-zero" && position === 0) return 0;
  const share = position / NOTCHES;
  const value = spacing === "linear" ? min + share * (max - min) : min * (max / min) ** share;
  return spacing === "whole-log"
    ? Math.min(max, Math.round(Number(value.toPrecision(2))))
    : Number(value.toPrecision(3));
}

export class Slider {
  readonly element: HTMLElement;
  readonly #name = h("span", { class: "name" });
  readonly #range = h("input", { type: "range" });
  readonly #box = h("input", { type: "number", step: "any" });
  readonly #marks = h("div", { class: "marks" });
  readonly #complaint = new Complaint();
  readonly #session: Session;
  #control: Control;
  #method: number | null = null;
  /** Moves of the thumb that are not answered yet. While there are any, an answer must not move it back. */
  #moves = 0;
  /** Whether the box holds a number that is still being typed. */
  #typing = false;
  /** All that the last update showed, apart from the value. */
  #look = "";

  constructor(session: Session, control: Control) {
    [this.#session, this.#control] = [session, control];
    const track = h("div", { class: "track" }, this.#range, this.#marks);
    this.element = h(
      "div",
      { class: "slider", "data-key": control.key },
      this.#name,
      track,
      this.#box,
      this.#complaint.element,
    );
    this.#range.addEventListener("input", async () => {
      this.#moves++;
      await this.#set(toValue(this.#control, this.#range.valueAsNumber), true);
      this.#moves--;
    });
    this.#range.addEventListener("change", () => session.commit());
    for (const name of ["input", "change", "blur"]) {
      this.#box.addEventListener(name, () => {
        this.#typing = name === "input";
      });
    }
    this.#box.addEventListener("change", () => this.#set(this.#box.valueAsNumber, false));
  }

  async #set(value: number, live: boolean): Promise<void> {
    const { key } = this.#control;
    await this.#complaint.attempt(() => {
      if (!Number.isFinite(value)) throw new ForetrackError(key, "must be a number");
      return this.#session.edit({ kind: "set", key, value, method: this.#method }, live);
    });
    this.#box.setAttribute("aria-invalid", String(this.#complaint.error !== undefined));
  }

  /** `method` is the one method that the slider changes, or null for all. */
  update(control: Control, method: number | null, options: { style?: number; disabled?: boolean } = {}): void {
    const { name, spacing, min, max, value, marks, help } = control;
    [this.#control, this.#method] = [control, method];
    const look = JSON.stringify([name, min, max, options]);
    if (look !== this.#look) {
      this.#look = look;
      fill(
        this.#name,
        control.symbol !== "" && symbol(control.symbol),
        h("span", {}, name),
        options.style !== undefined && swatch(options.style),
      );
      this.#name.dataset.help = help;
      this.#range.dataset.focusHelp = help;
      Object.assign(this.#range, spacing === "whole" ? { min, max } : { min: 0, max: NOTCHES });
      this.#range.setAttribute("aria-label", name);
      this.#box.setAttribute("aria-label", `${name}, as a number`);
      for (const input of [this.#range, this.#box]) input.disabled = options.disabled === true;
    }
    const [position, shown] = [
      Math.round(toPosition(control, value)),
      String(spacing.startsWith("whole") ? value : Number(value.toPrecision(4))),
    ];
    if (this.#moves === 0 && this.#range.valueAsNumber !== position) this.#range.value = String(position);
    if (!this.#typing && this.#box.value !== shown) this.#box.value = shown;
    if (this.#range.getAttribute("aria-valuetext") !== shown) this.#range.setAttribute("aria-valuetext", shown);
    this.#box.removeAttribute("aria-invalid");
    this.#complaint.clear();
    if (this.#marks.dataset.marks === marks.join()) return;
    this.#marks.dataset.marks = marks.join();
    const mark = ([label, at]: [string, number]): HTMLElement => {
      const help = `Set the ${label === "limit" ? "limiting" : label} step, ${Number(at.toPrecision(4))}`;
      const element = button(label, () => this.#set(at, false), { class: label, "data-help": help });
      element.style.setProperty("--at", String(Math.max(0, Math.min(1, toPosition(control, at) / NOTCHES))));
      return element;
    };
    fill(this.#marks, ...marks.map(mark));
  }
}

/** Sliders that are rebuilt only when the set of parameters changes, so that a drag is never cut off. */
export class Sliders {
  readonly element = h("div", { class: "sliders" });
  readonly #session: Session;
  #sliders = new Map<string, Slider>();

  constructor(session: Session) {
    this.#session = session;
  }

  update(entries: Parameters<Slider["update"]>[]): void {
    if (entries.map(([{ key }]) => key).join() !== [...this.#sliders.keys()].join()) {
      this.#sliders = new Map(
        entries.map(([control]) => [control.key, this.#sliders.get(control.key) ?? new Slider(this.#session, control)]),
      );
      fill(this.element, ...[...this.#sliders.values()].map(({ element }) => element));
    }
    for (const entry of entries) this.#sliders.get(entry[0].key)?.update(...entry);
  }
}

export const MAIN_KEYS = ["ts", "order", "np", "nc"];

/**
 * The slider for a parameter of the scenario or of its methods. Np and Nc change every method, so that
 * the race stays fair. Any other changes the selected method, or else the last that has it.
 */
export function sliderFor(session: Session, key: string): Parameters<Slider["update"]> | undefined {
  const { controls, methodControls } = session.description;
  const own = controls.find((control) => control.key === key);
  if (own) return [own, null];
  const has = (method: number): boolean => methodControls[method]?.some((control) => control.key === key) === true;
  const baseline = key === "nc" && session.scenario.methods[session.focus]?.predictor.kind === "one-step-back";
  const candidates = [...methodControls.keys()].filter(has);
  const method = has(session.focus) && !baseline ? session.focus : candidates.at(key === "nc" ? 0 : -1);
  const control = methodControls[method ?? -1]?.find((control) => control.key === key);
  if (method === undefined || !control) return undefined;
  return key === "np" || key === "nc" ? [control, null] : [control, method, { style: session.style(method) }];
}
