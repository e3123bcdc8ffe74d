/** The Explore view: a sweep, a heat map or the tuner, on the scenario in the controls. */
import type { Range, Request } from "../../js/api/types.js";
import { beforeStudy } from "../core/labels.js";
import type { Page } from "../core/page.js";
import type { Pool } from "../core/pool.js";
import type { Session } from "../core/session.js";
import type { Exports } from "../dialogs/export.js";
import { measureSwitch } from "../parts/measure.js";
import { metricMenu, metricOf } from "../parts/metric.js";
import type { Plot } from "../parts/plot.js";
import { button, byId, type Child, field, fill, h, type Option, setOptions } from "../ui/dom.js";
import { numberBox, readNumber } from "../ui/number-box.js";
import { Tabs } from "../ui/tabs.js";
import { inPageWords } from "../ui/vocabulary.js";
import { conclusion, type Explored } from "./conclusion.js";
import { choicesFor, overAllChoices, parameters, RangeFields } from "./forms.js";
import { Runner } from "./runner.js";
import { studyPlot } from "./study-plot.js";

const KINDS = ["sweep", "heat", "tune", "seeds"];
const NAMES = ["Sweep", "Heat map", "Tuner", "Seeds"];

const USUAL_SEEDS = 20;

/** The range if the scenario has its parameter, and otherwise the first of `preferred` that it has. */
function fitting(range: Range | undefined, options: Option[], preferred: string[]): Range {
  const has = (key: unknown): boolean => options.some(([option]) => option === key);
  return range && has(range.parameter) ? range : { parameter: preferred.find(has) ?? options[0]?.[0] ?? "steps" };
}

export class Explore {
  readonly #page: Page;
  readonly #session: Session;
  readonly #runner: Runner;
  readonly #plot: Plot;
  readonly #tabs = new Tabs("Kind of study", NAMES);
  readonly #x = new RangeFields("x", "Across");
  readonly #y = new RangeFields("y", "Up");
  readonly #budget = numberBox("budget");
  readonly #maxNc = numberBox("max-nc");
  readonly #seeds = numberBox("seeds");
  readonly #seedsField = field("Seeds", this.#seeds);
  readonly #metrics: HTMLSelectElement;
  readonly #method = h("select", { id: "study-method" });
  readonly #cap = field("Largest Nc", this.#maxNc);
  readonly #tuning = h("div", { class: "form" }, field("Steps for each sample", this.#budget), this.#cap);
  readonly #methodField = field("Method", this.#method);
  readonly #result = h("div", { id: "conclusion", class: "row" });

  constructor(page: Page, session: Session, pool: Pool, exports: Exports) {
    [this.#page, this.#session, this.#runner] = [page, session, new Runner(pool)];
    this.#plot = studyPlot(page, this.#runner, (cell) => this.#runner.open(cell, page, session));
    const form = h(
      "div",
      { class: "forms" },
      this.#x.element,
      this.#y.element,
      this.#tuning,
      h("div", { class: "form" }, this.#methodField, this.#seedsField),
    );
    form.addEventListener("change", () => this.#submit());
    this.#tabs.changed.listen(() => page.set({ study: this.#complete({ kind: KINDS[this.#tabs.selected] }) }));
    this.#metrics = metricMenu(page, session);
    this.#seeds.placeholder = "1";
    this.#seedsField.dataset.help = "Repeats each run with other noise, and shows the mean within a band";
    const heading = h(
      "div",
      { class: "heading" },
      this.#tabs.element,
      measureSwitch(page, this.#metrics),
      this.#runner.element,
    );
    byId("explore").append(heading, form, this.#runner.errorMessage.element, this.#plot.element, this.#result);
    for (const signal of [page.changed, session.committed]) signal.listen(() => this.#update());
    this.#runner.filled.listen(() => this.#conclude());
    exports.offer(() => (page.view === "explore" ? this.#runner.offer(NAMES[this.#tabs.selected] ?? "") : []));
  }

  /** Fills in what a request lacks, or what this scenario has no use for. */
  #complete(given: {
    kind?: string;
    x?: Range;
    y?: Range;
    method?: number;
    budget?: number;
    maxNc?: number;
    seeds?: number;
  }): Request {
    const session = this.#session;
    const method = [...session.scenario.methods.keys()].find((index) => index === given.method) ?? session.focus;
    // When ready, the budget sets the processor, and that of Watch is the one to tune for.
    const steps = Math.floor((1 + 1e-9) * (session.scenario.ts / session.description.stepTime));
    const usual = this.#page.measure === "ready" ? Math.max(1, Math.min(steps, 1000)) : 20;
    if (given.kind === "tune") return { kind: "tune", budget: given.budget ?? usual, maxNc: given.maxNc ?? 3, method };
    const { seeds } = given;
    if (given.kind === "seeds") return { kind: "seeds", seeds: seeds ?? USUAL_SEEDS };
    if (given.kind !== "heat")
      return {
        kind: "sweep",
        seeds,
        x: overAllChoices(session, fitting(given.x, parameters(session), ["ts", "order", "nc"])),
      };
    const options = parameters(session, method);
    return {
      kind: "heat",
      x: fitting(given.x, options, ["np", "step"]),
      y: fitting(given.y, options, ["nc"]),
      method,
      seeds,
    };
  }

  /** On the page's measure. When the delay counts, correction steps have their price, and the tuner needs no cap on them. */
  #start(request: Request): Promise<boolean> {
    const { text, description } = this.#session;
    // The tuner looks for the least error. A metric is taken at the sample.
    const metric = request.kind === "tune" ? undefined : metricOf(this.#page, this.#session);
    const measure = metric ? "sample" : this.#page.measure;
    const uncapped = request.kind === "tune" && measure === "ready" ? { maxNc: request.budget } : {};
    const asInWatch =
      request.kind === "tune" ? uncapped : request.kind === "seeds" ? { metric } : { metric, ownProcessor: true };
    return this.#runner.start(beforeStudy(text, request, description), {
      ...request,
      ...asInWatch,
      measure,
    } as Request);
  }

  async #submit(): Promise<void> {
    const [x, y, method] = [this.#x.range(this.#session), this.#y.range(this.#session), Number(this.#method.value)];
    const study = this.#complete({
      kind: KINDS[this.#tabs.selected],
      x,
      y,
      method,
      budget: readNumber(this.#budget.value, true),
      maxNc: readNumber(this.#maxNc.value, true),
      seeds: this.#seeds.value.trim() === "" ? undefined : readNumber(this.#seeds.value, true),
    });
    if (await this.#start(study)) this.#page.set({ study });
  }

  #update(): void {
    if (this.#page.view !== "explore") {
      this.#runner.cancel();
      return;
    }
    const session = this.#session;
    const request = this.#complete(this.#page.place.study ?? {});
    this.#tabs.show(KINDS.indexOf(request.kind));
    this.#x.element.hidden = !("x" in request);
    this.#seedsField.hidden = this.#metrics.hidden = request.kind === "tune";
    this.#seeds.value = "seeds" in request && Number.isFinite(request.seeds) ? String(request.seeds) : "";
    (this.#metrics.nextElementSibling as HTMLElement).hidden =
      !this.#metrics.hidden && metricOf(this.#page, session) !== undefined;
    this.#y.element.hidden = request.kind !== "heat";
    this.#tuning.hidden = request.kind !== "tune";
    this.#cap.hidden = this.#page.measure === "ready";
    this.#methodField.hidden = !("method" in request);
    const method = "method" in request ? request.method : undefined;
    if ("x" in request) this.#x.show(parameters(session, method), request.x, choicesFor(session, request.x.parameter));
    if ("y" in request) this.#y.show(parameters(session, method), request.y, choicesFor(session, request.y.parameter));
    if (request.kind === "tune")
      [this.#budget.value, this.#maxNc.value] = [String(request.budget), String(request.maxNc)];
    setOptions(
      this.#method,
      session.description.labels.map((label, m) => [String(m), label]),
      String(method ?? 0),
    );
    void this.#start(request);
  }

  #conclude(): void {
    const { study, done } = this.#runner;
    if (!study) return;
    const report: Explored = study.report();
    if (report.kind === "sweep") this.#x.hint(report);
    if (report.kind === "heat") {
      this.#x.hint(report.x);
      this.#y.hint(report.y);
    }
    const best = report.kind === "tune" && done ? report.best : null;
    const warning = report.kind === "tune" && done ? report.warning : undefined;
    const [failure, [caption, more]] = [study.failure(), conclusion(report, this.#session)];
    const parts: Child[] = [
      h("p", {}, done ? caption : ""),
      best !== null &&
        button("Watch the best", () => this.#runner.open(best.cell, this.#page, this.#session), { class: "primary" }),
      done && more !== "" && h("details", {}, h("summary", {}, "More on this result"), h("p", {}, more)),
      warning !== undefined && h("p", { class: "caveat" }, warning),
      failure !== undefined && h("p", { class: "caveat" }, `Some runs could not be made. ${inPageWords(failure)}`),
    ];
    fill(this.#result, ...parts);
    this.#plot.describe(
      report.kind === "seeds" ? caption : `${caption} Arrow keys read the points, and Enter opens one.`,
    );
  }
}
