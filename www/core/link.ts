/** What a link or a history entry holds. */
import type { Scenario } from "../../js/api/types.js";
import { readLesson } from "./lesson.js";
import { METRICS, type Place, VIEWS } from "./page.js";

export interface State extends Place {
  scenario: Scenario;
  /** The selected method. */
  focus?: number;
  /** The sample at which playback is paused. */
  k?: number;
}

/** Keeps what is well formed. The scenario and the study are checked by the module when they are used. */
export function parseState(json: string): State {
  const { scenario, view, lesson, own, study, measure, metric, focus, k } = JSON.parse(json);
  const count = (value: unknown): number | undefined =>
    Number.isInteger(value) ? Math.max(0, Number(value)) : undefined;
  return {
    scenario,
    view: VIEWS.includes(view) ? view : "watch",
    lesson: typeof lesson === "string" ? lesson : undefined,
    own: own === undefined ? undefined : readLesson(own),
    study: typeof study === "object" && study !== null ? study : undefined,
    measure: measure === "ready" ? measure : "sample",
    metric: METRICS.find((key) => key === metric),
    focus: count(focus),
    k: count(k),
  };
}
