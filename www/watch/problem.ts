/** The problem's own settings. */
import type { ErrorTarget, LeaderPath, Regularizer } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import type { Importer } from "../dialogs/import.js";
import { showMatrices } from "../dialogs/matrices.js";
import { button, field, h, select } from "../ui/dom.js";
import { Complaint } from "../ui/notice.js";
import { Sliders } from "../ui/slider.js";

const REGULARIZERS: Record<Regularizer["kind"], string> = {
  none: "None",
  l1: "ℓ1 penalty",
  "elastic-net": "Elastic net",
  "group-l1": "Group ℓ1 penalty",
  box: "Box",
  ball: "Ball",
  "l1-ball": "ℓ1 ball",
  halfspace: "Halfspace",
  nonnegative: "Non-negative",
  affine: "Affine set",
};
const PATHS: Record<LeaderPath, string> = { lissajous: "Figure of eight", circle: "Circle", square: "Square" };
const TARGETS: Record<ErrorTarget, string> = { optimum: "The optimum", truth: "The true signal" };

export function buildProblem(session: Session, importer: Importer): HTMLElement {
  const [complaint, sliders] = [new Complaint(), new Sliders(session)];
  /** A choice that shows while `read` gives it a value. */
  const choice = (
    id: string,
    name: string,
    options: Record<string, string>,
    read: () => string | undefined,
    write: (value: string) => void,
  ): HTMLElement => {
    const element = select(Object.entries(options), { id });
    const labelled = field(name, element);
    const update = (): void => {
      labelled.hidden = read() === undefined;
      element.value = read() ?? "";
    };
    element.addEventListener("change", () => complaint.attempt(() => write(element.value)) || update());
    session.changed.listen(update);
    return labelled;
  };
  const setField = (name: string) => (value: string) =>
    session.change(({ problem }) => Object.assign(problem, { [name]: value }));
  const regularizer = (): string | undefined => {
    const { problem } = session.scenario;
    return problem.kind === "least-squares" || problem.kind === "formula"
      ? (problem.regularizer?.kind ?? "none")
      : undefined;
  };
  const choices = [
    choice("regularizer", "Regularizer", REGULARIZERS, regularizer, (name) =>
      session.edit({ kind: "regularizer", name }),
    ),
    choice(
      "path",
      "Leader's path",
      PATHS,
      () => (session.scenario.problem.kind === "robots" ? session.scenario.problem.path : undefined),
      setField("path"),
    ),
    choice(
      "target",
      "Error is to",
      TARGETS,
      () => (session.scenario.problem.kind === "regression" ? session.scenario.problem.error : undefined),
      setField("error"),
    ),
  ];
  const matrices = button("Edit D, A, B, c", () => showMatrices(session));
  session.changed.listen(() => {
    sliders.update(session.description.controls.filter(({ key }) => key !== "ts").map((control) => [control, null]));
    matrices.hidden = session.scenario.problem.kind !== "least-squares";
    complaint.clear();
  });
  const buttons = h(
    "div",
    { class: "row" },
    matrices,
    button("Use your data", () => importer.show()),
  );
  return h("div", { id: "problem", class: "settings" }, ...choices, complaint.element, sliders.element, buttons);
}
