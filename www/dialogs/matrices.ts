/** Editing or pasting D, A, B and c. */
import type { Session } from "../core/session.js";
import { showDialog } from "../ui/dialog.js";
import { button, field, h } from "../ui/dom.js";
import { Complaint } from "../ui/notice.js";

export function showMatrices(session: Session): void {
  const { problem } = session.scenario;
  if (problem.kind !== "least-squares") return;
  const box = (name: string, rows: number[][] | undefined, placeholder: string): HTMLTextAreaElement =>
    h(
      "textarea",
      { id: `matrix-${name}`, rows: 5, wrap: "off", spellcheck: "false", placeholder },
      rows?.map((row) => row.join("  ")).join("\n"),
    );
  const { D, constraint } = problem;
  const [d, a] = [box("D", D, "Empty: the identity"), box("A", constraint?.A, "Empty: no constraint")];
  const [b, c] = [
    box("B", constraint?.B, "Empty: Ax = c"),
    box(
      "c",
      constraint?.c.map((value) => [value]),
      "One number for each row of A",
    ),
  ];
  const complaint = new Complaint();
  const apply = (): void => {
    if (complaint.attempt(() => session.edit({ kind: "matrices", d: d.value, a: a.value, b: b.value, c: c.value })))
      dialog.close();
  };
  const dialog = showDialog(
    "Matrices",
    h(
      "p",
      {},
      "The cost is ½‖Dx − d(t)‖², subject to Ax + By = c. Type a row on each line, or paste from a spreadsheet, MATLAB, NumPy or JSON. A sinusoid is resized to fit D.",
    ),
    h("div", { class: "matrices" }, field("D", d), field("A", a), field("B", b), field("c", c)),
    complaint.element,
    button("Apply", apply, { class: "primary" }),
  );
}
