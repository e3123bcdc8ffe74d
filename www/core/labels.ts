/** Drops a method's label once a change has made it false. The module then names the method by its settings. */
import * as wasm from "#wasm";
import { toJson } from "../../js/api/boundary.js";
import type { Description, Edit, Lead, Method, Request, Scenario } from "../../js/api/types.js";
import { OPENING_PRESET } from "./opening.js";

/** By the value of the parameter `lead`. */
const LEADS: (Lead | undefined)[] = [undefined, "answer", "cost"];

/** All that a label such as "Predict the cost" says of a method. */
const described = ({ predictor, np, lead }: Method): string =>
  [predictor.kind, predictor.order === 1, Boolean(np), lead].join();

/** What each label of the opening preset says. */
let meanings: Map<string | undefined, string> | undefined;

function isFalse(method: Method): boolean {
  meanings ??= new Map(
    (JSON.parse(wasm.preset(OPENING_PRESET)) as Scenario).methods.map((own) => [own.label, described(own)]),
  );
  return meanings.has(method.label) && meanings.get(method.label) !== described(method);
}

function without(text: string, drops: (method: Method, index: number) => boolean): string {
  const scenario: Scenario = JSON.parse(text);
  const dropped = scenario.methods.filter((method, m) => method.label !== undefined && drops(method, m));
  for (const method of dropped) method.label = undefined;
  return dropped.length > 0 ? toJson(scenario) : text;
}

/** The scenario that an edit should be applied to. */
export function beforeEdit(text: string, edit: Edit | undefined, description: Description): string {
  if (edit?.kind !== "set" || !["lead", "np", "order"].includes(edit.key)) return text;
  const { key, value, method: only } = edit;
  return without(text, (method, m) => {
    const aimed = only === null ? key !== "np" || description.shared[0].includes(m) : only === m;
    if (!aimed || !description.methodControls[m]?.some((control) => control.key === key)) return false;
    if (key === "lead") return LEADS[value] !== method.lead;
    return isFalse({
      ...method,
      ...(key === "np" ? { np: value } : { predictor: { ...method.predictor, order: value } }),
    });
  });
}

/** The scenario that a study should be made of. */
export function beforeStudy(text: string, request: Request, { methodControls }: Description): string {
  const axes = request.kind === "heat" ? [request.x, request.y] : request.kind === "sweep" ? [request.x] : [];
  if (axes.every(({ parameter }) => parameter !== "lead")) return text;
  const varies = (m: number): boolean => request.kind !== "heat" || request.method === m;
  return without(text, (_, m) => varies(m) && methodControls[m]?.some(({ key }) => key === "lead") === true);
}

/** The scenario of a study's cell, as it should be opened. */
export function afterStudy(text: string): string {
  return without(text, isFalse);
}
