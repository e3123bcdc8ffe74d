/** The choice of what is plotted: the error, or what papers plot beside it. */
import type { Metric } from "../../js/api/types.js";
import { METRICS, type Page } from "../core/page.js";
import type { Session } from "../core/session.js";
import { type Option, select, setOptions } from "../ui/dom.js";
import { notify } from "../ui/notice.js";

export const METRIC_NOTES: Record<Metric, string> = {
  gap: "How far the cost is above its least, F(x) − F(x*), at each sample.",
  regret: "The sum of the gaps F(x) − F(x*) so far.",
  residual: "L times the length of one more proximal gradient step, at each sample.",
};

/** The page's metric, if the scenario measures it. */
export function metricOf({ place: { metric } }: Page, { scenario }: Session): Metric | undefined {
  return metric && scenario.measures?.includes(metric) ? metric : undefined;
}

export function metricMenu(page: Page, session: Session): HTMLSelectElement {
  const options: Option[] = ["error", ...METRICS].map((key) => [
    key === "error" ? "" : key,
    key.replace(/^./, (c) => c.toUpperCase()),
  ]);
  const menu = select(options, { class: "metric", "aria-label": "What is plotted" });
  const update = (): void => void (session.text && setOptions(menu, options, metricOf(page, session) ?? ""));
  menu.addEventListener("change", async () => {
    const [metric, why] = [METRICS.find((key) => key === menu.value), session.description.lacksMetrics];
    if (metric && why) notify(`This problem has no ${metric}: ${why}.`);
    else if (!metric || session.scenario.measures?.includes(metric)) page.set({ metric });
    else {
      const measured = session.edit({ kind: "measure", metric });
      page.set({ metric });
      await measured.catch((error: Error) => notify(`The ${metric} cannot be measured. ${error.message}`));
    }
    update();
  });
  for (const signal of [page.changed, session.changed]) signal.listen(update);
  return menu;
}
