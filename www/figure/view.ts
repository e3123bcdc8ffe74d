/** One figure as it is shown: its plots, legend and controls, and its playback. */
import * as wasm from "#wasm";
import { ForetrackError, toJson } from "../../js/api/boundary.js";
import type { FigureState } from "../../js/api/figure.js";
import { planStudy } from "../../js/api/study-jobs.js";
import type { Edit, Measure, Request, SweepReport, Viewpoint } from "../../js/api/types.js";
import { openingMeasure } from "../core/page.js";
import { FASTEST_CLOCK, openingSpeed, rateOf, welcomesMotion } from "../core/speed.js";
import { alternatives, sweepWords } from "../parts/alternatives.js";
import { aimsAhead } from "../parts/measure.js";
import { Plot, type Style } from "../parts/plot.js";
import { fragmentOf } from "../question/link.js";
import { button, fill, h, setHidden, setText } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { encode, stateJson } from "../worker/fragment.js";
import { type Asked, Asking } from "./asking.js";
import type { FigurePanel, Settings } from "./attributes.js";
import { legend, names } from "./legend.js";
import { type Run, turn } from "./run.js";
import { measureSwitch, parameterWidget, type Widget } from "./widgets.js";

/** Milliseconds for which the picture before a change stays up, while the new run is on its way. */
const HOLD = 300;

export class View {
  readonly element: HTMLElement;
  readonly #run: Run;
  readonly #settings: Settings;
  readonly #lab: string | undefined;
  readonly #report: (state: FigureState) => void;
  readonly #plots: [FigurePanel, Plot][];
  readonly #widgets: Widget[];
  readonly #legend = h("div", { class: "legend" });
  readonly #errorMessage = h("p", { class: "error-message", role: "alert", hidden: true });
  readonly #link = h("a", { hidden: true }, "Open in the laboratory");
  readonly #toggle = button("", () => this.#play(!this.#playing), { class: "toggle" });
  readonly #reset = button("Reset", () => this.#startAgain(), { class: "toggle", hidden: true });
  readonly #asked: Asked | undefined;
  readonly #asking: Asking | undefined;
  readonly #rate: number;
  /** The scenario and the measure that it opened with. */
  readonly #opening: [string, Measure];
  #measure: Measure;
  #playhead: number;
  #playing = false;
  #inView = false;
  /** Counts the changes. Work for an earlier one is dropped. */
  #changes = 0;
  #computing = false;
  #holdUntil = 0;
  #frame: number | undefined;
  #lastFrame: number | undefined;

  /** `lab` is the laboratory's address. The view owns the run. */
  constructor(
    run: Run,
    settings: Settings,
    style: Style,
    lab: string | undefined,
    report: (state: FigureState) => void,
    asked?: Asked,
  ) {
    [this.#asked, this.#asking] = [asked, asked && new Asking(asked, run, (edit) => this.#change(edit))];
    [this.#run, this.#settings, this.#lab, this.#report] = [run, settings, lab, report];
    this.#measure = settings.measure ?? openingMeasure(run.scenario);
    this.#rate = rateOf(settings.speed ?? openingSpeed(this.#measure), run.scenario.steps);
    [this.#playhead, this.#opening] = [this.#start, [run.text, this.#measure]];
    this.#check();
    this.#widgets = settings.controls.map((wanted) =>
      wanted.key === "measure"
        ? measureSwitch((measure) => {
            this.#measure = measure;
            void this.#compute();
          })
        : parameterWidget(run, wanted, (edit) => this.#change(edit)),
    );
    this.#plots = settings.panels.map((panel) => [panel, new Plot(style, () => this.#requestFrame())]);
    for (const [panel, plot] of this.#plots) {
      plot.element.dataset.panel = panel;
      plot.describe("A plot that is still being computed.");
    }
    const panels = h("div", { class: "panels" }, ...this.#plots.map(([, { element }]) => element));
    // In two columns, one that would be alone in its row takes both.
    const halves = this.#plots.filter(([panel]) => panel !== "timeline");
    if (halves.length % 2 === 1) halves.at(-1)?.[1].element.classList.add("whole-row");
    panels.style.setProperty("--methods", String(run.scenario.methods.length));
    this.#toggle.hidden = !this.#moves;
    const widgets = h("div", { class: "widgets" }, ...this.#widgets.map(({ element }) => element));
    // A thumb that is let go at a value which was refused goes back.
    widgets.addEventListener("change", () => this.#showValues());
    this.element = h(
      "div",
      { class: asked ? "view asks" : "view" },
      panels,
      this.#asking?.element,
      h("div", { class: "below" }, widgets, this.#errorMessage, this.#legend),
      h("div", { class: "foot" }, this.#toggle, this.#reset, this.#link),
    );
    void this.#compute();
    this.#play(welcomesMotion());
  }

  get #moves(): boolean {
    return this.#rate > 0 && this.#settings.panels.some((panel) => panel !== "sweep");
  }

  /** The sample that it opens on: by default, one at which the methods have settled. */
  get #start(): number {
    const { steps } = this.#run.scenario;
    return Math.min(this.#settings.at ?? Math.round(steps / 5), steps);
  }

  get #study(): Request | undefined {
    const { panels, sweep: x, ownProcessor, metric } = this.#settings;
    const measure = metric ? "sample" : this.#measure;
    return panels.includes("sweep") ? { kind: "sweep", x, measure, metric, ownProcessor } : undefined;
  }

  get #running(): boolean {
    return this.#playing && this.#inView && this.#moves;
  }

  /** The attributes that can be judged only beside the scenario. */
  #check(): void {
    const [{ text, focus, summaries }, study] = [this.#run, this.#study];
    if (focus >= summaries.length) throw new ForetrackError("focus", `must be from 0 to ${summaries.length - 1}`);
    try {
      if (study) planStudy(text, study).free();
    } catch (error) {
      throw error instanceof ForetrackError ? new ForetrackError("sweep", error.message) : error;
    }
  }

  #showValues(): void {
    for (const widget of this.#widgets) widget.update(this.#measure);
    this.#asking?.refresh();
  }

  setInView(inView: boolean): void {
    this.#inView = inView;
    this.#resume();
  }

  pause(): void {
    this.#play(false);
  }

  end(): void {
    this.#changes = Number.NaN;
    cancelAnimationFrame(this.#frame ?? 0);
    // No frame is asked for while one seems to be due.
    this.#frame = 0;
    this.#run.free();
  }

  #play(playing: boolean): void {
    this.#playing = playing;
    fill(this.#toggle, icon(playing ? "pause" : "play"), playing ? "Pause" : "Play");
    this.#resume();
  }

  #resume(): void {
    this.#report(this.#computing ? "computing" : this.#running ? "playing" : "still");
    this.#requestFrame();
  }

  /** Shows why something was refused, or with nothing clears that. */
  #showError(error?: unknown): void {
    if (error !== undefined && !(error instanceof ForetrackError)) throw error;
    setText(this.#errorMessage, error?.message ?? "");
    setHidden(this.#errorMessage, !error);
  }

  #change(edit: Edit | undefined): void {
    try {
      this.#run.change(edit);
    } catch (error) {
      this.#showError(error);
      return;
    }
    void this.#compute();
  }

  #startAgain(): void {
    [this.#run.text, this.#measure] = this.#opening;
    // The button is about to go, and the keyboard's place must not go with it.
    this.element.querySelector<HTMLElement>(".widgets :is(input, button)")?.focus({ preventScroll: true });
    this.#change(undefined);
  }

  async #compute(): Promise<void> {
    const change = ++this.#changes;
    [this.#computing, this.#holdUntil] = [true, performance.now() + (change > 1 ? HOLD : 0)];
    this.#showError();
    const isUnchanged = this.#run.text === this.#opening[0] && this.#measure === this.#opening[1];
    setHidden(this.#reset, isUnchanged || this.#asked !== undefined);
    this.#showValues();
    this.#resume();
    try {
      for (const _ of this.#run.work(this.#study, this.#settings.bounds)) {
        await turn();
        if (change !== this.#changes) return;
        this.#requestFrame();
      }
    } catch (error) {
      this.#showError(error);
    }
    this.#describe();
    this.#asking?.refresh();
    const address = await this.#address();
    if (change !== this.#changes) return;
    Object.assign(this.#link, { href: address ?? "", hidden: !address });
    [this.#computing, this.#holdUntil] = [false, 0];
    this.draw();
    this.#resume();
  }

  #describe(): void {
    const [run, measure] = [this.#run, this.#measure];
    const words = alternatives(run, Math.min(this.#start, run.runPlots.reached), measure, this.#settings.standings);
    for (const [panel, plot] of this.#plots)
      plot.describe(panel === "sweep" ? sweepWords(run.study?.report() as SweepReport | undefined) : words[panel]);
    if (this.#plots.some(([panel]) => panel !== "sweep"))
      fill(this.#legend, this.#settings.standings ? legend(run, measure) : names(run));
  }

  /** The laboratory gives each run of a sweep its own processor, unless the scenario names one. */
  #onOneProcessor(text: string, request: Request): string {
    const { scenario } = this.#run;
    if (this.#settings.ownProcessor || (this.#measure === "sample" && !aimsAhead(scenario))) return text;
    const study = planStudy(text, request);
    const { stepTime }: SweepReport = study.report();
    study.free();
    return toJson({ ...scenario, stepTime: scenario.stepTime ?? stepTime });
  }

  async #address(): Promise<string | undefined> {
    if (this.#lab === undefined) return undefined;
    const [{ text, focus }, study] = [this.#run, this.#study];
    const place = {
      view: study ? "explore" : "watch",
      study,
      measure: this.#measure,
      metric: this.#settings.metric,
      focus,
    };
    const fragment = await (this.#asked
      ? fragmentOf(this.#asked.lesson, this.#asked.index)
      : encode(stateJson(wasm.unpack(study ? this.#onOneProcessor(text, study) : text), place)));
    return fragment && `${this.#lab.replace(/#.*/s, "")}#${fragment}`;
  }

  #requestFrame(): void {
    this.#frame ??= requestAnimationFrame((now) => {
      const seconds = Math.min(0.1, (now - (this.#lastFrame ?? now)) / 1000);
      [this.#frame, this.#lastFrame] = [undefined, this.#running ? now : undefined];
      const { steps } = this.#run.scenario;
      if (this.#running && this.#playhead <= this.#run.runPlots.reached) this.#playhead += seconds * this.#rate;
      if (this.#playhead > steps) this.#playhead = this.#start < steps ? this.#start : 0;
      const held = !this.#run.finished && performance.now() < this.#holdUntil;
      if (!held) this.draw();
      if (this.#running || held) this.#requestFrame();
    });
  }

  draw(): void {
    const { runPlots, study, edition, focus } = this.#run;
    const clockRuns = this.#running && this.#rate <= FASTEST_CLOCK;
    const view = toJson({
      playhead: this.#playhead,
      focus,
      measure: this.#measure,
      metric: this.#settings.metric,
      noBounds: !this.#settings.bounds,
      inert: true,
      // A vehicle's legend ranks by its distance, and the magnifier by the error of its plan.
      magnified:
        this.#settings.standings &&
        !this.#settings.panels.includes("magnifier") &&
        this.#run.scenario.problem.kind !== "mpc",
      clockRuns,
    } satisfies Partial<Viewpoint>);
    for (const [panel, plot] of this.#plots) {
      if (panel !== "sweep") plot.animate((screen) => runPlots.animate(screen, edition, `"${panel}"`, view));
      else if (study && (!plot.intact || plot.element.dataset.edition !== String(edition))) {
        plot.element.dataset.edition = String(edition);
        plot.draw(study);
      }
    }
  }
}
