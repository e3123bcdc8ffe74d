import { button, h } from "./dom.js";
import { Signal } from "./signal.js";

/** A row of tabs, each of which may show a panel. */
export class Tabs {
  readonly element: HTMLElement;
  readonly changed = new Signal();
  selected = 0;
  readonly #tabs: HTMLButtonElement[];
  readonly #panels: HTMLElement[];

  constructor(label: string, names: string[], panels: HTMLElement[] = []) {
    this.#tabs = names.map((name, i) => button(name, () => this.select(i), { role: "tab" }));
    this.#panels = panels;
    for (const [i, panel] of panels.entries()) {
      panel.setAttribute("role", "tabpanel");
      panel.setAttribute("aria-label", names[i] ?? label);
    }
    this.element = h("div", { class: "tabs", role: "tablist", "aria-label": label }, ...this.#tabs);
    this.element.addEventListener("keydown", (event) => {
      const move = { ArrowLeft: names.length - 1, ArrowRight: 1 }[event.key];
      if (move === undefined) return;
      event.preventDefault();
      this.select((this.selected + move) % names.length);
      this.#tabs[this.selected]?.focus();
    });
    this.show(0);
  }

  select(index: number): void {
    this.show(index);
    this.changed.emit();
  }

  /** Selects without telling the listeners. */
  show(index: number): void {
    this.selected = index;
    for (const [i, tab] of this.#tabs.entries()) {
      tab.setAttribute("aria-selected", String(i === index));
      tab.tabIndex = i === index ? 0 : -1;
    }
    for (const [i, panel] of this.#panels.entries()) panel.hidden = i !== index;
  }
}
