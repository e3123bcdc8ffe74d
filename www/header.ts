/** The top bar: the problem, the views and the actions. */
import * as wasm from "#wasm";
import type { Preset } from "../js/api/types.js";
import { openingMeasure, type Page, VIEWS } from "./core/page.js";
import type { Player } from "./core/player.js";
import type { Router } from "./core/router.js";
import type { Session } from "./core/session.js";
import type { Undo } from "./core/undo.js";
import type { Exports } from "./dialogs/export.js";
import type { Importer } from "./dialogs/import.js";
import type { LessonEditor } from "./dialogs/lesson-editor.js";
import { showShare } from "./dialogs/share.js";
import { showShortcuts } from "./keys.js";
import { button, byId, h } from "./ui/dom.js";
import { iconButton } from "./ui/icons.js";

interface Parts {
  page: Page;
  session: Session;
  player: Player;
  router: Router;
  exports: Exports;
  importer: Importer;
  undo: Undo;
  editor: LessonEditor;
}

function buildPresets({ page, session, player, undo }: Parts): void {
  const presets = (wasm.presets() as Preset[]).filter(({ group }) => group);
  const select = byId<HTMLSelectElement>("preset");
  const own = h("option", { value: "", disabled: true });
  const groups = [...new Set(presets.map(({ group }) => group))].map((label) =>
    h(
      "optgroup",
      { label },
      ...presets.filter(({ group }) => group === label).map(({ name, title }) => h("option", { value: name }, title)),
    ),
  );
  select.append(own, ...groups);
  select.addEventListener("change", async () => {
    const scenario = wasm.preset(select.value);
    if (page.view === "learn" || page.view === "reproduce") page.set({ view: "watch" });
    if (!(await session.open(scenario))) return;
    undo.markOrigin();
    page.set({ measure: openingMeasure(session.scenario) });
    player.setOpeningSpeed(page.measure);
    player.seek(0);
  });
  session.changed.listen(() => {
    const preset = presets.find(({ title }) => title === session.scenario.title);
    own.textContent = session.scenario.title ?? "Your scenario";
    own.hidden = preset !== undefined;
    select.value = preset?.name ?? "";
  });
}

export function buildHeader(parts: Parts): void {
  const { page, session, router, exports, importer, editor } = parts;
  buildPresets(parts);
  const views = VIEWS.map((view) => button(view.charAt(0).toUpperCase() + view.slice(1), () => page.set({ view })));
  byId("views").append(...views);
  byId("purpose").append(
    "When the optimum keeps moving, should an algorithm predict where it goes, or just correct after each new sample? ",
    button("Learn why it matters →", () => page.set({ view: "learn" }), { class: "quiet" }),
  );
  const present = iconButton("present", "Presentation mode", () => page.togglePresenting());
  byId("actions").append(
    button("Open", () => importer.show()),
    button("Share", () => void showShare(page, router, session, exports, editor)),
    button("Export", () => exports.show()),
    present,
    iconButton("theme", "Switch between light and dark", () => page.toggleTheme()),
    iconButton("help", "Keyboard shortcuts", showShortcuts),
  );
  const update = (): void => {
    for (const [i, tab] of views.entries()) tab.setAttribute("aria-current", String(VIEWS[i] === page.view));
    present.setAttribute("aria-pressed", String(page.presenting));
  };
  page.changed.listen(update);
  page.restyled.listen(update);
  update();
}
