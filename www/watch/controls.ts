/** The column of controls: the cost, the four main sliders, the methods and the problem. */
import type { Page } from "../core/page.js";
import type { Session } from "../core/session.js";
import type { Importer } from "../dialogs/import.js";
import { MAIN_KEYS, type Slider, Sliders, sliderFor } from "../parts/slider.js";
import { byId, h } from "../ui/dom.js";
import { Tabs } from "../ui/tabs.js";
import { buildCost } from "./cost.js";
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

export function buildControls(page: Page, session: Session, importer: Importer): void {
  const [cost, methods, problem] = [buildCost(session), buildMethods(session), buildProblem(session, importer)];
  if (!page.embedded) {
    const tabs = new Tabs("Settings", ["Methods", "Problem"], [methods, problem]);
    byId("controls").append(
      cost,
      buildSliders(session, MAIN_KEYS),
      tabs.element,
      h("div", { class: "scrolling" }, methods, problem),
    );
    return;
  }
  const wanted = (page.query.get("controls") ?? [...MAIN_KEYS, "playback"].join()).split(",");
  const blocks = Object.entries({ cost, sliders: buildSliders(session, wanted), methods, problem });
  byId("controls").append(
    ...blocks.filter(([name]) => name === "sliders" || wanted.includes(name)).map(([, block]) => block),
  );
  byId("controls").hidden = wanted.every((name) => ["", "playback", "tools"].includes(name));
  byId("transport").hidden = !wanted.includes("playback");
  byId("scene").classList.toggle("bare", !wanted.includes("tools"));
}
