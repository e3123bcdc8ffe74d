/** What is one click away: a row of buttons, each of which opens its panel. The choice is remembered. */
import type { Page } from "../core/page.js";
import { button, byId, h, setHidden, setText } from "../ui/dom.js";
import { iconButton } from "../ui/icons.js";
import { Signal } from "../ui/signal.js";
import { recall, remember } from "../ui/storage.js";

const PANELS = {
  methods: ["Methods", "Add methods, and set each one's predictor, solver and steps"],
  problem: ["Problem", "The cost, its data, and the processor's speed"],
  magnifier: ["Magnifier", "The neighbourhood of the optimum, where good methods can be told apart"],
  code: ["Code", "The selected method as a program"],
  bound: ["Bound", "The guarantee for the selected method: the paper's, or ours"],
} as const;

export type DrawerPanel = keyof typeof PANELS;

const NAMES = Object.keys(PANELS) as DrawerPanel[];

export class Drawer {
  readonly changed = new Signal();
  readonly #page: Page;
  readonly #title = h("h2");
  readonly #panels = new Map<DrawerPanel, HTMLElement>();
  readonly #buttons = new Map<DrawerPanel, HTMLElement>();
  /** A lesson opens its own, and leaves the user's as it was. */
  readonly #chosen: { own?: DrawerPanel; lesson?: DrawerPanel };

  constructor(page: Page) {
    this.#page = page;
    const first = page.embedded ? page.wanted : [recall("drawer")?.replace("code", "methods")];
    this.#chosen = { own: NAMES.find((name) => first.includes(name)) };
    for (const name of NAMES) {
      const [label, help] = PANELS[name];
      this.#buttons.set(
        name,
        button(label, () => this.toggle(name), { "data-help": help, "aria-controls": "drawer" }),
      );
    }
    byId("more").append(...this.#buttons.values());
    const close = (): void => {
      this.#buttons.get(this.open as DrawerPanel)?.focus();
      this.show(undefined);
    };
    byId("drawer").append(h("div", { class: "heading" }, this.#title, iconButton("close", "Close the panel", close)));
    page.changed.listen(() => this.#update());
  }

  get open(): DrawerPanel | undefined {
    const chosen = this.#chosen[this.#page.view === "learn" ? "lesson" : "own"];
    if (chosen && this.#offers(chosen)) return chosen;
    // Explore has no standings, and so room for a panel.
    return this.#page.view === "explore" && this.#offers("problem") ? "problem" : undefined;
  }

  get #leadsToCode(): boolean {
    return this.#page.place.lesson === "program";
  }

  #offers(name: DrawerPanel): boolean {
    const { view, embedded, wanted } = this.#page;
    if (view === "learn") return name === "bound" || name === "code";
    // The scene has a magnifier. An embedded page can ask for a second, in a panel.
    if (embedded ? !wanted.includes(name === "code" ? "methods" : name) : name === "magnifier") return false;
    return view === "watch" || (view === "explore" && (name === "methods" || name === "problem"));
  }

  add(name: DrawerPanel, panel: HTMLElement): void {
    this.#panels.set(name, panel);
    byId("drawer").append(panel);
    this.#update();
  }

  show(name: DrawerPanel | undefined): void {
    this.#chosen[this.#page.view === "learn" ? "lesson" : "own"] = name;
    if (!this.#page.embedded) remember("drawer", this.#chosen.own);
    this.#update();
  }

  toggle(name: DrawerPanel): void {
    this.show(this.open === name ? undefined : name);
    if (this.open) byId("drawer").scrollIntoView({ block: "nearest" });
  }

  #update(): void {
    const { open } = this;
    setHidden(byId("drawer"), !open);
    setHidden(byId("more"), !NAMES.some((name) => this.#offers(name)));
    setText(this.#title, open ? PANELS[open][0] : "");
    document.body.classList.toggle("detailed", open !== undefined);
    for (const [name, panel] of this.#panels) setHidden(panel, name !== open);
    for (const [name, choice] of this.#buttons) {
      // The code is reached from the methods, and from its lesson.
      setHidden(choice, !this.#offers(name) || (name === "code" && !this.#leadsToCode));
      choice.setAttribute("aria-expanded", String(name === open));
    }
    this.changed.emit();
  }
}
