/**
 * The numbers in the article's text. `data-fact="race 1 ready"` is a result of method 1 in the figure `race`, as
 * that opens, whatever its controls do later. `race:np=2` sets a parameter first, and ` / ` divides two facts.
 */
import * as wasm from "#wasm";
import { toJson } from "../../js/api/boundary.js";
import type { Edit, MethodSummary } from "../../js/api/types.js";
import { helperWorker } from "../core/remote.js";
import { fill } from "../ui/dom.js";
import { plainNodes } from "../ui/format.js";
import type { ArticleFigure } from "./figures.js";

const FIELDS = {
  sample: "asymptotic",
  ready: "deliveredAsymptotic",
  delay: "delay",
  distance: "meanDistance",
} as const;

export async function fillFacts(article: HTMLElement, articleFigures: Record<string, ArticleFigure>): Promise<void> {
  const runs = new Map<string, Promise<MethodSummary[]>>();
  const summarise = (run: string): Promise<MethodSummary[]> => {
    const [name = "", key, value] = run.split(/[:=]/);
    const scenario = toJson(articleFigures[name]?.scenario);
    const edit: Edit = { kind: "set", key: key ?? "", value: Number(value), method: null };
    return helperWorker.ask("summarise", key ? wasm.edit(scenario, toJson(edit)) : scenario);
  };
  const evaluate = async (fact: string): Promise<number> => {
    const [run = "", method, field] = fact.split(" ");
    runs.set(run, runs.get(run) ?? summarise(run));
    return (await runs.get(run))?.[Number(method)]?.[FIELDS[field as keyof typeof FIELDS]] ?? Number.NaN;
  };
  for (const place of article.querySelectorAll<HTMLElement>("[data-fact]")) {
    const parts = await Promise.all((place.dataset.fact ?? "").split(" / ").map(evaluate));
    const value = parts.reduce((above, below) => above / below);
    place.dataset.value = String(value);
    fill(place, ...plainNodes(value));
  }
}
