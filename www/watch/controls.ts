/** The main sliders, and the settings in the drawer. */
import { CodePanel } from "../code/panel.js";
import type { Page } from "../core/page.js";
import type { Session } from "../core/session.js";
import type { Undo } from "../core/undo.js";
import type { Importer } from "../dialogs/import.js";
import { MAIN_KEYS, NOISE_KEYS, type Slider, Sliders, sliderFor } from "../parts/slider.js";
import { button, byId, h, setHidden, setText } from "../ui/dom.js";

import { buildCost } from "./cost.js";
import type { Drawer } from "./drawer.js";
import { buildMethods } from "./methods.js";
import { buildProblem } from "./problem.js";

function buildSliders(session: Session, keys: string[]): HTMLElement {
  const sliders = new Sliders(session);
  const last = new Map<string, Parameters<Slider["update"]>[0]>();
  session.changed.listen(() => {
    // A main slider that no method has stays in its place, disabled.
    const entry = (key: string): Parameters<Slider["update"]>[] => {
      const [found, earlier] = [sliderFor(session, key), last.get(key)];
      if (found) last.set(key, found[0]);
      return found ? [found] : earlier && MAIN_KEYS.includes(key) ? [[earlier, null, { disabled: true }]] : [];
    };
    sliders.update(keys.flatMap(entry));
  });
  sliders.element.classList.add("roomy");
  sliders.element.id = "main-sliders";
  return sliders.element;
}

export function buildControls(page: Page, session: Session, importer: Importer, drawer: Drawer, undo: Undo): void {
  const { embedded, wanted } = page;
  const [[cost, showCost], problem, controls] = [
    buildCost(session),
    h("div", { class: "scrolling" }, buildProblem(session, importer, embedded ? [] : NOISE_KEYS)),
    byId("controls"),
  ];
  const caveat = h("p", { id: "caveat", class: "caveat" });
  const code = new CodePanel(page, session);
  const editAsCode = (): void => {
    if (page.view === "explore") page.set({ view: "watch" });
    drawer.toggle("code");
  };
  drawer.add("methods", h("div", { class: "scrolling" }, buildMethods(session, editAsCode)));
  drawer.add("code", code.element);
  drawer.changed.listen(() => drawer.open === "code" && code.open());
  drawer.add("problem", problem);
  controls.append(caveat, buildSliders(session, embedded ? wanted : [...MAIN_KEYS, ...NOISE_KEYS]));
  const help = "Return to the scenario as it was opened. Ctrl+Z undoes one change";
  if (!embedded) byId("more").append(button("Reset", () => void undo.reset(), { id: "reset", "data-help": help }));
  const showIfSeen = (): void => {
    if (session.text && (cost.parentElement === controls || drawer.open === "problem")) showCost();
  };
  drawer.changed.listen(showIfSeen);
  session.changed.listen(() => {
    setText(caveat, session.description.notice ?? "");
    // A cost that is there to be typed is not put away.
    const home = (embedded ? wanted.includes("cost") : session.scenario.problem.kind === "formula")
      ? controls
      : problem;
    if (cost.parentElement !== home) home.prepend(cost);
    showIfSeen();
    setHidden(controls, home !== controls && !controls.querySelector(".slider"));
  });
  if (!embedded) return;
  byId("transport").hidden = !wanted.includes("playback");
  byId("scene").classList.toggle("bare", !wanted.includes("tools"));
}
