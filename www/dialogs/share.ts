/** A link to the present state, and the markup that puts it in another page. */
import { whileBusy } from "../core/busy.js";
import type { Page } from "../core/page.js";
import type { Router } from "../core/router.js";
import type { Session } from "../core/session.js";
import { scenarioControls } from "../parts/choice.js";
import { MAIN_KEYS } from "../parts/slider.js";
import { showDialog } from "../ui/dialog.js";
import { button, h } from "../ui/dom.js";
import { copyable, pageAddress, reach } from "./copyable.js";
import type { Exports } from "./export.js";
import type { LessonEditor } from "./lesson-editor.js";
import { SLIDE_HEIGHT, snippet } from "./snippet.js";

const BLOCKS = {
  playback: "Playback",
  tools: "Step inside and steer",
  cost: "The cost",
  methods: "Method editor",
  problem: "Problem settings",
  magnifier: "Magnifier",
  bound: "Bound",
};

function embedding(page: Page, session: Session, fragment: string, base: string): HTMLElement[] {
  const controls = [...scenarioControls(session.description), ...session.description.methodControls.flat()];
  const sliders = new Map(controls.map(({ key, name }) => [key, key === "against" ? "What errors are to" : name]));
  const rank = (key: string): number => (MAIN_KEYS.includes(key) ? MAIN_KEYS.indexOf(key) : MAIN_KEYS.length);
  const choices = [...Object.entries(BLOCKS), ...[...sliders].sort(([a], [b]) => rank(a) - rank(b))];
  const boxes = choices.map(([value]) =>
    h("input", { type: "checkbox", value, checked: value === "playback" || MAIN_KEYS.includes(value) }),
  );
  const markup = h("textarea", { id: "embed", readonly: true, rows: 3 });
  const figure = h("textarea", { id: "snippet", readonly: true, rows: 3 });
  const [fits, ranks] = [
    h("input", { type: "checkbox", checked: true }),
    h("input", { type: "checkbox", checked: true }),
  ];
  const look = h(
    "div",
    { class: "checks" },
    h("label", {}, fits, "Fit a slide"),
    h("label", {}, ranks, "Show the standings"),
  );
  const update = (): void => {
    const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
    const src = `${base}?embed&controls=${ticked}#${fragment}`;
    figure.value = snippet(page, session, ticked, base, { fits: fits.checked, ranks: ranks.checked });
    markup.value = h("iframe", { src, width: 960, height: SLIDE_HEIGHT, title: "Foretrack" }).outerHTML;
  };
  const picker = h(
    "fieldset",
    { class: "checks" },
    h("legend", {}, "Controls to show"),
    ...choices.map(([, name], i) => h("label", {}, boxes[i], name)),
  );
  for (const boxes of [picker, look]) boxes.addEventListener("change", update);
  update();
  return [
    h("h3", {}, "Embed in a slide or a course page"),
    picker,
    h("p", { class: "aside" }, "The laboratory, in a frame:"),
    copyable("embedding markup", markup),
    h(
      "p",
      { class: "aside" },
      "Or a live figure within your own text, with the settings ticked above. It needs figure.js, which the hosted site and the package have:",
    ),
    look,
    copyable("figure's markup", figure),
  ];
}

export async function showShare(
  page: Page,
  router: Router,
  session: Session,
  exports: Exports,
  editor: LessonEditor,
): Promise<void> {
  const ask = button("Ask a question", () => {
    ask.closest("dialog")?.close();
    editor.ask();
  });
  const asking =
    !page.reading &&
    h(
      "div",
      { class: "row" },
      ask,
      h("span", { class: "aside" }, "Your class guesses, moves a slider, and then reads your explanation."),
    );
  const [fragment, base] = [await whileBusy(() => router.fragment()), pageAddress()];
  if (fragment === undefined) {
    const save = button("Save the scenario as a file", () => exports.saveScenario(), { class: "primary" });
    showDialog(
      "Share",
      h("p", {}, "This scenario is too large for a link. Send it as a file, which Open reads back."),
      save,
      asking,
    );
    return;
  }
  showDialog(
    "Share",
    h("p", {}, `This link holds everything on screen, and gives the same numbers anywhere.${reach()}`),
    copyable("link", h("input", { id: "link", type: "text", readonly: true, value: `${base}#${fragment}` })),
    asking,
    ...(page.reading ? [] : embedding(page, session, fragment, base)),
  );
}
