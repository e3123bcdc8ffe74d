/** The Reproduce view: the paper's tables and figures, computed live. */
import * as wasm from "#wasm";
import { toJson } from "../../js/api/boundary.js";
import type { Comparison, ComparisonTable, ReproduceReport, Viewpoint } from "../../js/api/types.js";
import { whileBusy } from "../core/busy.js";
import type { Page } from "../core/page.js";
import type { Pool } from "../core/pool.js";
import { helperWorker } from "../core/remote.js";
import type { Session } from "../core/session.js";
import type { Exports } from "../dialogs/export.js";
import type { Importer } from "../dialogs/import.js";
import { type Figure, Plot } from "../parts/plot.js";
import { button, byId, fill, h } from "../ui/dom.js";
import { shortNodes } from "../ui/format.js";
import { sweepConclusion } from "./conclusion.js";
import { Runner } from "./runner.js";
import { studyPlot } from "./study-plot.js";

const PAPER =
  "Bastianello, Carli and Simonetto, “Extrapolation-based Prediction-Correction Methods for Time-varying Convex Optimization”";

function table({ title, note, columns, rows }: ComparisonTable, open: (cell: number) => void): HTMLElement[] {
  const groups = [...new Set(columns.map(([group]) => group))];
  const span = (group: string): number => columns.filter(([other]) => other === group).length;
  const head = h(
    "thead",
    {},
    h(
      "tr",
      {},
      h("th", { rowspan: 2, scope: "col" }, "Method"),
      ...groups.map((group) => h("th", { colspan: span(group), scope: "colgroup" }, group)),
    ),
    h("tr", {}, ...columns.map(([, name]) => h("th", { scope: "col" }, name))),
  );
  const entry = ({ ours, paper, ratio, cell }: Comparison): HTMLElement => {
    const help = ratio === null ? undefined : `Ours is ${ratio.toFixed(2)} times the paper's`;
    const pick = button(h("b", {}, ...shortNodes(ours)), () => open(cell), {
      "data-help": help,
      "data-ratio": ratio ?? undefined,
    });
    pick.append(
      h("span", { class: "aside" }, h("span", { class: "unseen" }, " against the paper's "), ...shortNodes(paper)),
    );
    return h("td", {}, pick);
  };
  const body = h(
    "tbody",
    {},
    ...rows.map(([label, cells]) => h("tr", {}, h("th", { scope: "row" }, label), ...cells.map(entry))),
  );
  return [
    h("h3", {}, title),
    h("p", { class: "aside" }, note),
    h("div", { class: "sheet" }, h("table", { class: "comparison" }, head, body)),
  ];
}

export class Reproduce {
  readonly #runner: Runner;
  #lasso: wasm.RunPlots | undefined;
  #lassoAsked = false;

  constructor(page: Page, session: Session, pool: Pool, exports: Exports, importer: Importer) {
    const runner = new Runner(pool);
    this.#runner = runner;
    const open = (cell: number): void => void runner.open(cell, page, session);
    const drawLasso = (): void => this.#lassoFigure && lasso.draw(this.#lassoFigure);
    const [lasso, robots]: [Plot, Plot] = [new Plot(page, drawLasso), studyPlot(page, runner, open)];
    lasso.describe(
      "Error against the sample for the five methods of Table 1. Extrapolation of order 3 settles lowest, and one step back highest.",
    );
    const tables = [0, 1, 2].map(() => h("div", { class: "stack" }));
    const card = (...content: (HTMLElement | undefined)[]): HTMLElement => h("div", { class: "card" }, ...content);
    const watchLasso = async (): Promise<void> => {
      if (await session.open(runner.study?.figure() ?? session.text)) page.set({ view: "watch" });
    };
    const about = h(
      "p",
      {},
      `The results of ${PAPER}, computed in your browser. In each cell `,
      h("b", {}, "ours"),
      " is above ",
      h("span", { class: "aside" }, "the paper's"),
      "; click one to watch its run.",
    );
    byId("reproduce").append(
      h(
        "div",
        { class: "card whole" },
        h("div", { class: "heading" }, h("h2", {}, "Reproduce the paper"), runner.element),
        about,
        runner.errorMessage.element,
      ),
      h("div", { class: "card whole" }, tables[0]),
      card(
        h(
          "div",
          { class: "heading" },
          h("h3", {}, "Figure: tracking error at Ts = 0.2, Np = 20"),
          button("Watch", watchLasso),
        ),
        h("p", { class: "aside" }, "Ours, on the problem of Table 1. The paper's figure has I = 3 lowest, as here."),
        lasso.element,
      ),
      card(
        h("h3", {}, "Figure: robots, error against Ts"),
        h(
          "p",
          { class: "aside" },
          "Ours. The paper omits its parameters, so only the slopes and the ordering are comparable.",
        ),
        robots.element,
      ),
      card(
        tables[1],
        button("Use your own table", () => importer.show()),
      ),
      card(tables[2]),
    );
    runner.filled.listen(() => {
      const report: ReproduceReport | undefined = runner.study?.report();
      if (!report) return;
      for (const [i, content] of report.tables.entries()) {
        const [holder, signature] = [tables[i] as HTMLElement, JSON.stringify(content)];
        if (holder.dataset.signature !== signature) fill(holder, ...table(content, open));
        holder.dataset.signature = signature;
      }
      robots.describe(sweepConclusion(report.robots));
      if (!this.#lassoAsked) void whileBusy(() => this.#recordLasso().then(drawLasso));
    });
    const update = (): void => {
      if (page.view !== "reproduce") {
        runner.cancel();
        return;
      }
      const { problem } = session.scenario;
      const data =
        problem.kind === "graph" && problem.signal.kind === "samples" && (session.description.recordedRows ?? 0) >= 200;
      void runner.start(data ? session.text : wasm.preset("graph"), { kind: "reproduce", data, seed: 1 });
    };
    for (const signal of [page.changed, session.committed]) signal.listen(update);
    exports.offer(() => {
      const [{ figure, csv } = {}] = page.view === "reproduce" ? runner.offer("") : [];
      return csv
        ? [
            { name: "Tables", csv },
            { name: "Tracking error", figure: this.#lassoFigure },
            { name: "Robots", figure },
          ]
        : [];
    });
  }

  async #recordLasso(): Promise<void> {
    this.#lassoAsked = true;
    const scenario = this.#runner.study?.figure() ?? "";
    for (const piece of await helperWorker.ask("record", scenario)) {
      if (this.#lasso) this.#lasso.extend(piece);
      else this.#lasso = new wasm.RunPlots(scenario, piece);
    }
  }

  /** Drawn as for export, since it stands alone and needs its legend. */
  get #lassoFigure(): Figure | undefined {
    const runPlots = this.#lasso;
    if (!runPlots) return undefined;
    const view = toJson({ allBounds: true } satisfies Partial<Viewpoint>);
    const standalone = (sheet: string): string => toJson({ ...JSON.parse(sheet), export: true });
    return {
      draw: (canvas, sheet) => runPlots.draw(canvas, standalone(sheet), '"error"', view),
      svg: (sheet) => runPlots.svg(sheet, '"error"', view),
    };
  }
}
