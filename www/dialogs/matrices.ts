/** Editing or pasting D, A, B and c. */
import * as wasm from "#wasm";
import type { Constraint } from "../../js/api/types.js";
import { shapeOf } from "../core/matrices.js";
import type { Session } from "../core/session.js";
import { showDialog } from "../ui/dialog.js";
import { button, field, h } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { ErrorMessage } from "../ui/notice.js";

/** More numbers than this would make a text box slow. */
const MOST_SHOWN = 40_000;

/** A large matrix is in the scenario by name. */
function asText(matrix: number[][] | string | undefined): string {
  if (typeof matrix !== "string") return matrix?.map((row) => row.join("  ")).join("\n") ?? "";
  const [rows, columns] = shapeOf(matrix) ?? [0, 0];
  if (rows * columns > MOST_SHOWN)
    return `(${whole(rows)} × ${whole(columns)}: too large to show.\nIt stays unless you replace this.)`;
  const values = wasm.matrixRows(matrix, 0, rows);
  return asText(Array.from({ length: rows }, (_, i) => [...values.subarray(i * columns, (i + 1) * columns)]));
}

function levels(c: Constraint["c"] | undefined): string {
  if (Array.isArray(c)) return c.join("\n");
  return typeof c === "object" ? "(A signal. It stays unless you replace this.)" : String(c ?? "");
}

const changed = ({ value, defaultValue }: HTMLTextAreaElement): string | undefined =>
  value === defaultValue ? undefined : value;

export function showMatrices(session: Session): void {
  const { problem } = session.scenario;
  if (problem.kind !== "least-squares" && problem.kind !== "formula") return;
  const box = (name: string, text: string, placeholder: string): HTMLTextAreaElement =>
    h("textarea", { id: `matrix-${name}`, rows: 5, wrap: "off", spellcheck: "false", placeholder }, text);
  const typed = problem.kind === "formula";
  const [D, { constraint }] = [typed ? undefined : problem.D, problem];
  const [d, a] = [box("D", asText(D), "Empty: the identity"), box("A", asText(constraint?.A), "Empty: no constraint")];
  const [b, c] = [
    box("B", asText(constraint?.B), "Empty: Ax = c"),
    box("c", levels(constraint?.c), "One number for each row of A"),
  ];
  const errorMessage = new ErrorMessage();
  const apply = async (): Promise<void> => {
    const pasted = { d: changed(d), a: changed(a), b: changed(b), c: changed(c) };
    if (await errorMessage.attempt(() => session.edit({ kind: "matrices", ...pasted }))) dialog.close();
  };
  const dialog = showDialog(
    "Matrices",
    h(
      "p",
      {},
      `The cost is ${typed ? "the typed one" : "½‖Dx − d(t)‖²"}, subject to Ax + By = c. Type a row on each line, or paste from a spreadsheet, MATLAB, NumPy or JSON.`,
      !typed && " A sinusoid is resized to fit D.",
    ),
    h("div", { class: "matrices" }, !typed && field("D", d), field("A", a), field("B", b), field("c", c)),
    errorMessage.element,
    button("Apply", apply, { class: "primary" }),
  );
}
