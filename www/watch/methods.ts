/** The list of methods, and the editor of the selected one. */
import { ForetrackError } from "../../js/api/boundary.js";
import type { Method, PredictorKind, Scenario, SolverKind } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import { Sliders } from "../parts/slider.js";
import { button, field, fill, h, setOptions } from "../ui/dom.js";
import { iconButton, swatch } from "../ui/icons.js";
import { ErrorMessage } from "../ui/notice.js";
import { readNumbers, writeNumber } from "../ui/number-box.js";

const MOST_METHODS = 16;

/** Writes each method's style down, so that it keeps its colour when the list changes. */
function pinStyles({ methods }: Scenario): void {
  for (const [i, method] of methods.entries()) method.style ??= i;
}

/** Adds a method like the selected one: with the predictor given, or else the next order not yet racing. */
export function addMethod(session: Session, predictor?: Method["predictor"], style?: number): Promise<boolean> {
  return session.change(session.focus, (scenario, selected) => {
    pinStyles(scenario);
    const { methods } = scenario;
    const { solver } = methods[selected] as Method;
    // Steps that a method already takes fit the processor, so the others' delays stay as they are.
    const { np, nc } = [methods[selected], ...methods].find((method) => method?.np && method.nc) ?? {
      np: Math.max(...methods.map((method) => method.np ?? 0)) || 10,
      nc: (methods[selected] as Method).nc,
    };
    const orders = methods
      .filter((method) => method.predictor.kind === "extrapolation")
      .map((method) => method.predictor.order ?? 2);
    return (
      methods.push({
        predictor: predictor ?? {
          kind: "extrapolation",
          order: [2, 3, 4, 5, 6, 7, 8].find((order) => !orders.includes(order)) ?? 1,
        },
        np,
        nc,
        solver,
        style:
          style ?? [...Array(MOST_METHODS).keys()].find((style) => methods.every((method) => method.style !== style)),
      }) - 1
    );
  });
}

function buildList(session: Session, errorMessage: ErrorMessage): HTMLElement {
  const list = h("ul", { id: "methods", class: "methods" });
  const remove = async (method: number): Promise<void> => {
    const without = (scenario: Scenario, index: number): number => {
      pinStyles(scenario);
      if (scenario.methods.length > 1) scenario.methods.splice(index, 1);
      return session.focus - Number(index < session.focus);
    };
    await errorMessage.attempt(() => session.change(method, without));
    list.querySelector<HTMLElement>("[aria-pressed=true]")?.focus();
  };
  session.changed.listen(() => {
    const { labels } = session.description;
    const signature = JSON.stringify(labels.map((label, i) => [label, session.style(i)]));
    if (list.dataset.signature !== signature) {
      list.dataset.signature = signature;
      const row = (label: string, i: number): HTMLElement => {
        const pick = button(swatch(session.style(i)), () => session.select(i), { class: "pick" });
        pick.append(h("span", {}, label));
        return h("li", {}, pick, labels.length > 1 && iconButton("close", `Remove ${label}`, () => remove(i)));
      };
      fill(list, ...labels.map(row));
    }
    for (const [i, pick] of list.querySelectorAll(".pick").entries())
      pick.setAttribute("aria-pressed", String(i === session.focus));
  });
  return list;
}

export function buildMethods(session: Session, editAsCode: () => void): HTMLElement {
  const [errorMessage, ofEditor] = [new ErrorMessage(), new ErrorMessage()];
  const [predictor, solver, sliders] = [
    h("select", { id: "predictor" }),
    h("select", { id: "solver" }),
    new Sliders(session),
  ];
  const changeSelected = (mutate: (method: Method, all: Method[]) => void): void => {
    void ofEditor.attempt(() =>
      session.change(session.focus, ({ methods }, selected) => void mutate(methods[selected] as Method, methods)),
    );
  };
  predictor.addEventListener("change", () => {
    const kind = predictor.value as PredictorKind;
    changeSelected((method, all) => {
      const keepsOrder = ["extrapolation", "taylor-fd", "solution", "data"].includes(kind);
      method.predictor = {
        kind,
        order: keepsOrder ? method.predictor.order : undefined,
        weights: kind === "weights" ? [1.5, -0.5] : undefined,
      };
      if (kind !== "extrapolation" && !(kind === "solution" && method.lead === "answer")) method.lead = undefined;
      method.np ||= Math.max(...all.map(({ np }) => np ?? 0)) || 10;
      [method.label, method.equalWork] = [undefined, undefined];
    });
  });
  solver.addEventListener("change", () => {
    const kind = solver.value as SolverKind;
    changeSelected((method) => {
      // A label that names the old solver would no longer be true.
      if (session.description.solvers.some(({ name }) => name === method.label)) method.label = undefined;
      method.solver = { kind };
    });
  });
  const weights = h("input", { id: "weights", type: "text", autocomplete: "off", spellcheck: "false" });
  weights.addEventListener("change", () => {
    const typed = readNumbers(weights.value);
    changeSelected((method) => {
      if (!typed.every(Number.isFinite))
        throw new ForetrackError("weights", "must be numbers, such as 2, -1 or 4/3, 1/3, -2/3");
      method.predictor.weights = typed;
    });
  });
  const weightsField = field("Weights, newest first", weights);
  const add = button("+ Add a method", () => errorMessage.attempt(() => addMethod(session)), { class: "quiet" });
  const writeOwn = async (): Promise<void> => {
    if (await errorMessage.attempt(() => addMethod(session))) editAsCode();
  };
  const own = button("+ Write your own", writeOwn, { class: "quiet" });
  const race = (): Promise<boolean> =>
    errorMessage.attempt(() => session.edit({ kind: "rival", method: session.focus }));
  const equal = button("Race it at equal work", race, {
    class: "quiet",
    "data-help": "Adds a method that takes as many solver steps as the selected one, but at the other moment",
  });
  const fields = [field("Predictor", predictor), weightsField, field("Solver", solver)];
  session.changed.listen(() => {
    const { predictors, solvers, methodControls, methodWork } = session.description;
    const method = session.scenario.methods[session.focus] as Method;
    for (const [select, choices, kind] of [
      [predictor, predictors, method.predictor.kind],
      [solver, solvers, method.solver.kind],
    ] as const) {
      setOptions(
        select,
        choices.map((choice) => [choice.kind, choice.name]),
        kind,
      );
      const help = choices.find((choice) => choice.kind === kind)?.help ?? "";
      select.dataset.focusHelp = help;
      select.previousElementSibling?.setAttribute("data-help", help);
    }
    for (const part of fields) part.hidden = method.program !== undefined;
    weightsField.hidden ||= !method.predictor.weights;
    weights.value = method.predictor.weights?.map(writeNumber).join(", ") ?? "";
    sliders.update(
      (methodControls[session.focus] ?? [])
        .filter(({ key }) => key !== "order")
        .map((control) => [control, session.focus]),
    );
    add.disabled = session.scenario.methods.length >= MOST_METHODS;
    own.disabled = add.disabled;
    equal.disabled = add.disabled || methodWork[session.focus]?.rival !== null;
    errorMessage.clear();
    ofEditor.clear();
  });
  const editor = h(
    "fieldset",
    { id: "method-editor" },
    h("legend", {}, "Selected method only"),
    button("Edit as code", editAsCode, {
      id: "edit-code",
      "data-help": "Shows this method as a short program, which you can change",
    }),
    ...fields,
    ofEditor.element,
    sliders.element,
  );
  const adding = h("div", { class: "row" }, add, own, equal);
  return h("div", { class: "settings" }, buildList(session, errorMessage), adding, errorMessage.element, editor);
}
