/** A menu, for a parameter that picks among a few things. */
import type { Control, Description, Edit } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { fill, h, setOptions } from "../ui/dom.js";
import { swatch } from "../ui/icons.js";
import { ErrorMessage } from "../ui/notice.js";

export const AGAINST_HELP =
  "The true optimum is that of the problem without its noise, solved for at the very moment of the error. The optimum of each sample includes the noise, and is interpolated between samples.";

const againstMenu = ({ menus }: Description) => menus.find(({ key }) => key === "against");

/** The scenario's controls, and its menu `against` as one more. */
export function scenarioControls(description: Description): Control[] {
  const menu = againstMenu(description);
  if (!menu) return description.controls;
  const { key, name, options, chosen } = menu;
  const against: Control = {
    key,
    name,
    title: name,
    symbol: "",
    letter: false,
    help: AGAINST_HELP,
    spacing: "whole",
    min: 0,
    max: options.length - 1,
    value: options.findIndex(([option]) => option === chosen),
    marks: [],
    choices: options.map(([, words]) => words),
  };
  return [...description.controls, against];
}

/** The values from a control's least to its greatest, each with its name. */
export function choicesOf({ choices, min, max }: Control): [value: number, name: string][] {
  return [...choices.entries()].filter(([value]) => value >= min && value <= max);
}

export function choosing(description: Description, key: string, value: number, method: number | null): Edit {
  const option = key === "against" ? againstMenu(description)?.options[value]?.[0] : undefined;
  return option === undefined ? { kind: "set", key, value, method } : { kind: "choose", menu: key, option };
}

export class Choice {
  readonly element: HTMLElement;
  readonly #name = h("span", { class: "name" });
  readonly #select = h("select");
  readonly #errorMessage = new ErrorMessage();
  #control: Control;
  #method: number | null = null;

  constructor(session: Session, control: Control) {
    this.#control = control;
    this.element = h(
      "div",
      { class: "slider choice", "data-key": control.key },
      this.#name,
      this.#select,
      this.#errorMessage.element,
    );
    this.#select.addEventListener("change", async () => {
      const edit = choosing(session.description, control.key, Number(this.#select.value), this.#method);
      if (!(await this.#errorMessage.attempt(() => session.edit(edit))))
        this.#select.value = String(this.#control.value);
    });
  }

  /** `method` is the one method that it changes, and `styles` are those whose markers it shows. */
  update(control: Control, method: number | null, { styles }: { styles?: number[] } = {}): void {
    [this.#control, this.#method] = [control, method];
    fill(this.#name, h("span", {}, control.name), styles && h("span", { class: "swatches" }, ...styles.map(swatch)));
    this.#name.dataset.help = control.help;
    this.#select.dataset.focusHelp = control.help;
    this.#select.setAttribute("aria-label", control.name);
    setOptions(
      this.#select,
      choicesOf(control).map(([value, name]) => [String(value), name]),
      String(control.value),
    );
    this.#errorMessage.clear();
  }
}
