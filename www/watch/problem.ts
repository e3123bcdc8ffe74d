/** The problem's own settings. */
import type { Edit, RegularizerKind } from "../../js/api/types.js";
import type { Session } from "../core/session.js";
import type { Importer } from "../dialogs/import.js";
import { showMatrices } from "../dialogs/matrices.js";
import { AGAINST_HELP } from "../parts/choice.js";
import { Sliders } from "../parts/slider.js";
import { button, field, fill, h, type Option, select } from "../ui/dom.js";
import { ErrorMessage } from "../ui/notice.js";

interface Menu {
  key: string;
  name: string;
  options: Option[];
  chosen: string;
  edit(option: string): Edit;
}

function menusOf({ description: { menus, regularizer } }: Session): Menu[] {
  const own = menus.map((menu): Menu => ({ ...menu, edit: (option) => ({ kind: "choose", menu: menu.key, option }) }));
  if (!regularizer) return own;
  const edit = (name: string): Edit => ({ kind: "regularizer", name: name as RegularizerKind });
  return [{ key: "regularizer", name: "Regularizer", options: regularizer[1], chosen: regularizer[0], edit }, ...own];
}

function buildMenus(session: Session, errorMessage: ErrorMessage): HTMLElement {
  const holder = h("div");
  const build = ({ key, name, options, edit }: Menu): HTMLElement => {
    const element = select(options, { id: key });
    element.addEventListener("change", async () => {
      await errorMessage.attempt(() => session.edit(edit(element.value)));
      await session.settled();
      update();
    });
    const row = field(name, element);
    if (key === "against") [row.dataset.help, element.dataset.focusHelp] = [AGAINST_HELP, AGAINST_HELP];
    return row;
  };
  const update = (): void => {
    const menus = menusOf(session);
    const signature = JSON.stringify(menus.map(({ key, options }) => [key, options]));
    if (holder.dataset.signature !== signature) fill(holder, ...menus.map(build));
    holder.dataset.signature = signature;
    for (const [i, element] of holder.querySelectorAll("select").entries()) element.value = menus[i]?.chosen ?? "";
  };
  session.changed.listen(update);
  return holder;
}

/** The expressions of a signal of the kind `formula`, one to a line. */
function buildExpressions(session: Session): HTMLElement {
  const box = h("textarea", { id: "expressions", spellcheck: "false", autocapitalize: "off" });
  const errorMessage = new ErrorMessage();
  const holder = h(
    "div",
    {},
    h("label", { for: "expressions" }, "d(t), one component to a line"),
    box,
    errorMessage.element,
  );
  box.addEventListener("change", () => {
    const components = box.value.split("\n").filter((line) => line.trim() !== "");
    void errorMessage.attempt(() => session.edit({ kind: "signal", components }));
  });
  let shown = "";
  session.changed.listen(() => {
    const { problem } = session.scenario;
    const lines =
      problem.kind === "least-squares" && problem.signal.kind === "formula" ? problem.signal.components : [];
    holder.hidden = lines.length === 0;
    // A line with a mistake in it outlives changes to other controls.
    if (shown === lines.join("\n")) return;
    shown = lines.join("\n");
    [box.value, box.rows] = [shown, Math.min(lines.length + 1, 8)];
    errorMessage.clear();
  });
  return holder;
}

/** `elsewhere` are the keys of sliders that the page shows beside Ts. */
export function buildProblem(session: Session, importer: Importer, elsewhere: string[]): HTMLElement {
  const [errorMessage, sliders] = [new ErrorMessage(), new Sliders(session)];
  const matrices = button("Edit D, A, B, c", () => showMatrices(session));
  session.changed.listen(() => {
    sliders.update(
      session.description.controls
        .filter(({ key, letter }) => key !== "ts" && !elsewhere.includes(key) && !letter)
        .map((control) => [control, null]),
    );
    const { kind } = session.scenario.problem;
    matrices.hidden = kind !== "least-squares" && kind !== "formula";
    matrices.textContent = kind === "formula" ? "Edit the constraint" : "Edit D, A, B, c";
    errorMessage.clear();
  });
  const buttons = h(
    "div",
    { class: "row" },
    matrices,
    button("Use your data", () => importer.show()),
  );
  return h(
    "div",
    { id: "problem", class: "settings" },
    buildMenus(session, errorMessage),
    errorMessage.element,
    buildExpressions(session),
    sliders.element,
    buttons,
  );
}
