/** `<foretrack-figure>`: a live figure for any page. docs/figures.md lists its attributes. */
import type { FigureState } from "../../js/api/figure.js";
import { fill, h } from "../ui/dom.js";
import { Signal } from "../ui/signal.js";
import { ATTRIBUTES, readScenario, readSettings } from "./attributes.js";
import styles from "./figure.css?inline";
import { Run, turn } from "./run.js";
import { View } from "./view.js";

const NAME = "foretrack-figure";

/** `start` starts the module, once for all figures. `usualLab` is the laboratory's address, if that is known. */
export function defineFigure(start: () => Promise<void>, usualLab: string | undefined): void {
  if (customElements.get(NAME)) return;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(styles);
  const [systemDark, reduced] = ["(prefers-color-scheme: dark)", "(prefers-reduced-motion: reduce)"].map((query) =>
    matchMedia(query),
  ) as [MediaQueryList, MediaQueryList];
  let started: Promise<void> | undefined;

  class Figure extends HTMLElement {
    static readonly observedAttributes = [...ATTRIBUTES, "theme"];
    readonly #frame = h("div", { class: "frame" });
    readonly #style = { zoom: 1, dark: false, restyled: new Signal() };
    readonly #watcher = new IntersectionObserver((entries) => {
      this.#inView = entries.at(-1)?.isIntersecting === true;
      this.#view?.setInView(this.#inView);
    });
    #listening: AbortController | undefined;
    #view: View | undefined;
    #inView = false;
    #builds = 0;

    constructor() {
      super();
      const root = this.attachShadow({ mode: "open" });
      root.adoptedStyleSheets = [sheet];
      root.append(this.#frame, h("slot"));
    }

    connectedCallback(): void {
      this.#listening = new AbortController();
      const { signal } = this.#listening;
      systemDark.addEventListener("change", () => this.#restyle(), { signal });
      reduced.addEventListener("change", () => reduced.matches && this.#view?.pause(), { signal });
      // Paper is white, and no frame comes between these events and the printing.
      for (const name of ["beforeprint", "afterprint"])
        addEventListener(name, () => this.#restyle(name === "beforeprint"), { signal });
      this.#watcher.observe(this);
      this.#restyle();
      void this.#build();
    }

    disconnectedCallback(): void {
      this.#listening?.abort();
      this.#listening = undefined;
      this.#watcher.disconnect();
      this.#builds++;
      this.#endView();
      delete this.dataset.state;
    }

    attributeChangedCallback(name: string, before: string | null, now: string | null): void {
      if (!this.#listening || before === now) return;
      if (name === "theme") this.#restyle();
      else void this.#build();
    }

    #restyle(printing = false): void {
      const theme = printing ? "light" : this.getAttribute("theme");
      this.#style.dark = theme === "dark" || (theme !== "light" && systemDark.matches);
      this.#frame.dataset.theme = this.#style.dark ? "dark" : "light";
      this.#style.restyled.emit();
      this.#view?.draw();
    }

    #endView(): void {
      this.#view?.end();
      this.#view = undefined;
      fill(this.#frame);
    }

    async #build(): Promise<void> {
      const build = ++this.#builds;
      const report = (state: FigureState): void => {
        if (build === this.#builds) this.dataset.state = state;
      };
      report("computing");
      let run: Run | undefined;
      try {
        started ??= start();
        await started;
        const [settings, text] = [readSettings(this), await readScenario(this)];
        await turn();
        if (build !== this.#builds) return;
        const lab = this.getAttribute("lab") ?? usualLab;
        run = new Run(text, settings.focus);
        const view = new View(run, settings, this.#style, lab === "none" ? undefined : lab, report);
        this.#endView();
        this.#view = view;
        fill(this.#frame, view.element);
        view.setInView(this.#inView);
      } catch (error) {
        run?.free();
        if (build !== this.#builds) return;
        this.#endView();
        const reason = error instanceof Error ? error.message : String(error);
        fill(this.#frame, h("p", { class: "error-message", role: "alert" }, `This figure cannot be shown. ${reason}`));
        report("failed");
      }
    }
  }
  customElements.define(NAME, Figure);
}
