/** `<foretrack-figure>`: a live figure for any page. docs/figures.md lists its attributes. */
import type { FigureState } from "../../js/api/figure.js";
import { fill, h } from "../ui/dom.js";
import { Signal } from "../ui/signal.js";
import { type Asked, prepare } from "./asking.js";
import { ATTRIBUTES, readContent, readHeight, readSettings } from "./attributes.js";
import styles from "./figure.css?inline";
import { shareKeys } from "./keys.js";
import { colourWatcher, isPageDark } from "./page-theme.js";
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
    readonly #style = { zoom: 1, dark: false, scale: 1, restyled: new Signal() };
    readonly #watcher = new IntersectionObserver((entries) => {
      this.#inView = entries.at(-1)?.isIntersecting === true;
      if (this.#inView) this.#followPage();
      this.#view?.setInView(this.#inView);
    });
    #listening: AbortController | undefined;
    #printing = false;
    #view: View | undefined;
    #inView = false;
    #builds = 0;

    constructor() {
      super();
      const root = this.attachShadow({ mode: "open" });
      root.adoptedStyleSheets = [sheet];
      root.append(
        this.#frame,
        h("slot"),
        colourWatcher(() => this.#followPage()),
      );
    }

    connectedCallback(): void {
      this.#listening = new AbortController();
      const { signal } = this.#listening;
      systemDark.addEventListener("change", () => this.#restyle(), { signal });
      reduced.addEventListener("change", () => reduced.matches && this.#view?.pause(), { signal });
      // Paper is white, and no frame comes between these events and the printing.
      for (const name of ["beforeprint", "afterprint"])
        addEventListener(name, () => this.#setPrinting(name === "beforeprint"), { signal });
      // Slides are scaled to the window after it has changed.
      addEventListener("resize", () => requestAnimationFrame(() => this.#followPage()), { signal });
      shareKeys(this.shadowRoot as ShadowRoot, signal);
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

    get #isDark(): boolean {
      const theme = this.#printing ? "light" : this.getAttribute("theme");
      return theme === "dark" || (theme !== "light" && (isPageDark(this) ?? systemDark.matches));
    }

    /** How much the page enlarges it, as slides do, in steps of an eighth. */
    get #scale(): number {
      const scale = this.getBoundingClientRect().width / this.offsetWidth || 1;
      return Math.min(4, Math.max(1, Math.ceil(8 * scale - 0.1) / 8));
    }

    #followPage(): void {
      if (this.#isDark !== this.#style.dark || this.#scale !== this.#style.scale) this.#restyle();
    }

    #setPrinting(printing: boolean): void {
      this.#printing = printing;
      this.#restyle();
    }

    #restyle(): void {
      [this.#style.dark, this.#style.scale] = [this.#isDark, this.#scale];
      this.#frame.dataset.theme = this.#style.dark ? "dark" : "light";
      this.#style.restyled.emit();
      this.#view?.draw();
    }

    #endView(): void {
      this.#view?.end();
      this.#view = undefined;
      fill(this.#frame);
    }

    async #build(index = 0): Promise<void> {
      const build = ++this.#builds;
      const report = (state: FigureState): void => {
        if (build === this.#builds) this.dataset.state = state;
      };
      report("computing");
      const root = this.shadowRoot as ShadowRoot;
      const goTo = (next: number): void =>
        void this.#build(next).then(() => root.querySelector<HTMLElement>(".quiz")?.focus({ preventScroll: true }));
      let run: Run | undefined;
      try {
        // At once, since a deck centres its slide on the height that it first finds.
        const height = readHeight(this);
        this.#frame.style.height = height ? `${height}px` : "";
        started ??= start();
        await started;
        const [given, content] = [readSettings(this), await readContent(this)];
        const asked: Asked | undefined =
          typeof content === "string" ? undefined : { lesson: content, index, root, goTo };
        const [text, settings] = asked ? await prepare(asked, given) : [content as string, given];
        await turn();
        if (build !== this.#builds) return;
        const lab = this.getAttribute("lab") ?? usualLab;
        run = new Run(text, settings.focus);
        const view = new View(run, settings, this.#style, lab === "none" ? undefined : lab, report, asked);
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
