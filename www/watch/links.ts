/** A button over each link of a network that the module draws, which cuts it or restores it. */
import type { Link } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { button, fill, h } from "../ui/dom.js";
import type { ErrorMessage } from "../ui/notice.js";

export class Links {
  readonly element = h("div", { class: "links", role: "group", "aria-label": "Links", hidden: true });
  readonly #session: Session;
  readonly #errorMessage: ErrorMessage;
  #shown: [Link[], number] = [[], 0];
  #buttons: HTMLElement[] = [];

  constructor(session: Session, errorMessage: ErrorMessage) {
    [this.#session, this.#errorMessage] = [session, errorMessage];
    // One stop for the Tab key, and the arrow keys within.
    this.element.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      event.stopPropagation();
      const [at, count] = [this.#buttons.indexOf(event.target as HTMLElement), this.#buttons.length];
      this.#buttons[(at + step + count) % count]?.focus();
    });
  }

  #toggle(index: number): void {
    const agents = this.#shown[0][index]?.agents;
    if (agents) void this.#errorMessage.attempt(() => this.#session.edit({ kind: "cut", agents }));
  }

  update(links: Link[], zoom: number): void {
    if (links === this.#shown[0] && zoom === this.#shown[1]) return;
    this.#shown = [links, zoom];
    this.element.hidden = links.length === 0;
    if (links.length !== this.#buttons.length) {
      this.#buttons = links.map((_, i) => button("", () => this.#toggle(i), { tabindex: i === 0 ? 0 : -1 }));
      fill(this.element, ...this.#buttons);
    }
    for (const [i, { agents, ends, cut }] of links.entries()) {
      const [element, [[x, y], [toX, toY]]] = [this.#buttons[i] as HTMLElement, ends];
      element.setAttribute("aria-label", `${cut ? "Restore" : "Cut"} the link between ${agents.join(" and ")}`);
      element.style.width = `${Math.hypot(toX - x, toY - y) * zoom}px`;
      element.style.transform = `translate(${x * zoom}px, ${y * zoom}px) rotate(${Math.atan2(toY - y, toX - x)}rad)`;
    }
  }
}
