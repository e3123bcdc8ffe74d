/** A study's plot, whose cells tell their values and open their runs, by pointer or keyboard. */
import type { Target } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import { Plot } from "../parts/plot.js";
import { h } from "../ui/dom.js";
import { arrowMove, type Pixel } from "../ui/pointer.js";
import { hideTooltip, showTooltip } from "../ui/tooltip.js";
import type { Runner } from "./runner.js";

const centre = ({ area }: Target): Pixel => [(area.left + area.right) / 2, (area.top + area.bottom) / 2];

function nearest(targets: Target[], distance: (centre: Pixel) => number): Target | undefined {
  return [...targets].sort((a, b) => distance(centre(a)) - distance(centre(b)))[0];
}

export function studyPlot(page: Page, runner: Runner, open: (cell: number) => void): Plot {
  const redraw = (): void => runner.figure && plot.draw(runner.figure);
  const plot: Plot = new Plot(page, redraw);
  const [cursor, spoken] = [
    h("div", { class: "cursor", hidden: true }),
    h("p", { class: "unseen", "aria-live": "polite" }),
  ];
  const { canvas } = plot;
  let current: Target | undefined;
  const point = (target: Target | undefined): void => {
    current = target;
    cursor.hidden = !target;
    canvas.style.cursor = target ? "pointer" : "";
    if (!target) {
      hideTooltip();
      return;
    }
    const [{ left, top, right, bottom }, { zoom }] = [target.area, page];
    Object.assign(cursor.style, {
      left: `${left * zoom}px`,
      top: `${top * zoom}px`,
      width: `${(right - left) * zoom}px`,
      height: `${(bottom - top) * zoom}px`,
    });
    showTooltip([target.text], cursor.getBoundingClientRect());
  };
  const under = (event: MouseEvent): Target | undefined => {
    const [x, y] = plot.locate(event);
    const hits = plot.drawn.targets.filter(
      ({ area }) => x >= area.left && x <= area.right && y >= area.top && y <= area.bottom,
    );
    return nearest(hits, ([across, down]) => Math.hypot(across - x, down - y));
  };
  const choose = (target: Target | undefined): void => {
    point(undefined);
    if (target) open(target.cell);
  };
  canvas.addEventListener("pointermove", (event) => point(under(event)));
  canvas.addEventListener("click", (event) => choose(under(event)));
  for (const event of ["pointerleave", "blur"]) canvas.addEventListener(event, () => point(undefined));
  canvas.addEventListener("keydown", (event) => {
    if (event.key === "Enter") return choose(current);
    const [dx, dy] = arrowMove(event, [0, 0]) ?? [];
    if (dx === undefined || dy === undefined) return;
    const [x, y] = current ? centre(current) : [0, 0];
    const ahead = ([across, down]: Pixel): number => (across - x) * dx + (down - y) * dy;
    const aside = ([across, down]: Pixel): number => Math.abs((across - x) * dy - (down - y) * dx);
    const candidates = plot.drawn.targets.filter((target) => ahead(centre(target)) > 1);
    point(current ? (nearest(candidates, (at) => ahead(at) + 2 * aside(at)) ?? current) : plot.drawn.targets[0]);
    spoken.textContent = current?.text ?? "";
  });
  canvas.tabIndex = 0;
  plot.element.append(cursor, spoken);
  runner.filled.listen(redraw);
  return plot;
}
