/** Draws each animated plot only when it has something new to show. */
import type { Panel } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import type { Plot } from "../parts/plot.js";

/** Milliseconds between two plots taking up more of a long run. They take turns, so that no frame is long. */
const PROGRESS_INTERVAL = 100;

interface Shown {
  /** The panel and its viewpoint. */
  view: string;
  /** The state of the recording when its still parts were drawn. */
  edition: number;
}

export class Panels {
  readonly #session: Session;
  readonly #shown = new Map<Plot, Shown>();
  /** Goes up with each piece of the recording. */
  #edition = 0;
  /** Older editions are of another run, or lack the end of this one. */
  #required = 0;
  #lastProgress = 0;
  /** While a hand is on a control, all plots answer together. Otherwise they take a frame each. */
  together = false;

  constructor(session: Session) {
    this.#session = session;
    session.changed.listen(() => {
      this.#required = ++this.#edition;
    });
    let { summaries, computing } = session;
    session.progressed.listen(() => {
      // Only a new piece of the run brings new summaries.
      if (summaries === session.summaries && session.computing === computing) return;
      [summaries, computing] = [session.summaries, session.computing];
      this.#edition++;
      if (!session.computing) this.#required = this.#edition;
    });
  }

  /** Draws those of the plots that need it. Each comes with its panel and the JSON of its viewpoint. False if some must wait. */
  draw(plots: [Plot, Panel, string][], now: number): boolean {
    const editionOf = (plot: Plot): number => this.#shown.get(plot)?.edition ?? -1;
    const visible = plots.filter(([plot]) => plot.visible);
    const [oldest] = visible.map(([plot]) => plot).sort((a, b) => editionOf(a) - editionOf(b));
    const progressDue = now - this.#lastProgress > PROGRESS_INTERVAL;
    if (progressDue) this.#lastProgress = now;
    for (const [plot, panel, view] of visible) {
      const outdated = editionOf(plot) < this.#required;
      if (outdated && !this.together && plot !== oldest) continue;
      const renew = outdated || (progressDue && plot === oldest);
      const [shown, edition] = [this.#shown.get(plot), renew ? this.#edition : editionOf(plot)];
      if (plot.intact && shown?.view === panel + view && shown.edition === edition) continue;
      this.#shown.set(plot, { view: panel + view, edition });
      plot.animate((screen) => this.#session.runPlots.animate(screen, edition, `"${panel}"`, view));
    }
    return visible.every(([plot]) => editionOf(plot) >= this.#required);
  }
}
