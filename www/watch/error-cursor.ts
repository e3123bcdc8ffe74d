/** The pointer over the error plot: it shows the values under it, and a press moves the playhead there. */
import type { Page } from "../core/page.js";
import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import { scoresAt } from "../parts/measure.js";
import { metricOf } from "../parts/metric.js";
import type { Plot } from "../parts/plot.js";
import { h } from "../ui/dom.js";
import { short, shortNodes, whole } from "../ui/format.js";
import { swatch } from "../ui/icons.js";
import { hideTooltip, showTooltip } from "../ui/tooltip.js";

function values(session: Session, k: number, page: Page): HTMLElement[] {
  const metric = metricOf(page, session);
  const errors = metric
    ? [...session.runPlots.metrics(k, `"${metric}"`)].map((value) => (Number.isFinite(value) ? value : null))
    : scoresAt(session, k, page.measure);
  const row = (label: string, m: number): HTMLElement => {
    const value = typeof errors[m] === "string" ? [errors[m]] : shortNodes(errors[m]);
    return h("div", { class: "reading" }, swatch(session.style(m)), h("span", {}, label), h("b", {}, ...value));
  };
  return [
    h("div", {}, `k = ${whole(k)}, t = ${short(k * session.scenario.ts, 5)}`),
    ...session.description.labels.map(row),
  ];
}

export class ErrorCursor {
  /** The sample under the pointer. */
  k: number | undefined;

  constructor(plot: Plot, page: Page, session: Session, player: Player, redraw: () => void) {
    const follow = (event: PointerEvent): void => {
      const { frame } = plot.drawn;
      if (!frame) return;
      const share = (plot.locate(event)[0] - frame.left) / (frame.right - frame.left);
      this.k = Math.max(0, Math.min(Math.round(share * session.scenario.steps), session.runPlots.reached));
      if (event.buttons === 1) player.seek(this.k);
      const { top, bottom } = plot.canvas.getBoundingClientRect();
      showTooltip(values(session, this.k, page), {
        left: event.clientX,
        right: event.clientX,
        top: top + 12,
        bottom,
      });
      redraw();
    };
    plot.canvas.addEventListener("pointermove", follow);
    plot.canvas.addEventListener("pointerdown", follow);
    plot.canvas.addEventListener("pointerleave", () => {
      this.k = undefined;
      hideTooltip();
      redraw();
    });
  }
}
