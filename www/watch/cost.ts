/** The cost as typeset mathematics, with the box for typing one and the sliders of its free letters. */
import type { Session } from "../core/session.js";
import { listTerms, typeset } from "../parts/maths.js";
import { Sliders } from "../parts/slider.js";
import { fill, h } from "../ui/dom.js";
import { addSymbols } from "../ui/glossary.js";
import { ErrorMessage } from "../ui/notice.js";

/** Milliseconds without a key before a typed cost is tried. */
const TYPING_PAUSE = 450;

function buildEditor(session: Session): HTMLElement {
  const input = h("textarea", {
    id: "cost",
    rows: 2,
    spellcheck: "false",
    autocapitalize: "off",
    "aria-label": "Cost f(x, t)",
  });
  const [errorMessage, pointer] = [new ErrorMessage(), h("code", { class: "pointer" })];
  let timer = 0;
  /** Costs that were sent from the box and are not answered yet. An answer must not overwrite newer typing. */
  let unanswered = 0;
  const submit = async (): Promise<void> => {
    clearTimeout(timer);
    const [{ problem }, text] = [session.scenario, input.value];
    const same = problem.kind !== "formula" || (problem.cost === text && unanswered === 0);
    unanswered++;
    await errorMessage.attempt(() => same || session.edit({ kind: "cost", text }));
    if (--unanswered > 0) return;
    input.setAttribute("aria-invalid", String(errorMessage.error !== undefined));
    const span = errorMessage.error?.span;
    const part = (from: number, to: number): string => [...text].slice(Math.max(0, from), to).join("");
    fill(
      pointer,
      ...(span ? [part(span[0] - 30, span[0]), h("mark", {}, part(...span) || " "), part(span[1], span[1] + 30)] : []),
    );
  };
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = window.setTimeout(submit, TYPING_PAUSE);
  });
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    void submit();
  });
  const editor = h("div", { class: "editor" }, input, pointer, errorMessage.element);
  let shown: string | undefined;
  session.changed.listen(() => {
    const { problem } = session.scenario;
    const cost = problem.kind === "formula" ? problem.cost : undefined;
    editor.hidden = cost === undefined;
    // A draft with a mistake in it outlives changes to other controls.
    if (cost === shown) return;
    shown = cost;
    if (unanswered === 0 && input.value !== cost) input.value = cost ?? "";
    errorMessage.clear();
    fill(pointer);
    input.removeAttribute("aria-invalid");
  });
  return editor;
}

/** `show` typesets it, which is put off while it is out of sight. */
export function buildCost(session: Session): [element: HTMLElement, show: () => void] {
  const [objective, condition, terms] = [h("div"), h("div"), h("div", { class: "terms" })];

  const letters = new Sliders(session);
  letters.element.id = "letters";
  session.changed.listen(() => {
    addSymbols(session.description.symbols);
    letters.update(session.description.controls.filter(({ letter }) => letter).map((control) => [control, null]));
    letters.element.hidden = !letters.element.hasChildNodes();
  });
  const show = (): void => {
    const { tex, dual } = session.description;
    typeset(objective, tex[0] ?? "");
    typeset(condition, tex[1] ?? "");
    const more = session.scenario.problem.kind === "formula" ? ["x", "t"] : dual ? ["w"] : [];
    listTerms(terms, tex.join(), [...more, "optimum", "k"]);
  };
  const formula = h(
    "div",
    { id: "formula", class: "formula", tabindex: 0, role: "group", "aria-label": "The problem" },
    objective,
    condition,
  );
  return [h("div", { class: "cost" }, buildEditor(session), formula, letters.element, terms), show];
}
