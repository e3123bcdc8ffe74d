/** Keyboard shortcuts, and the list of them. */
import { type Page, VIEWS } from "./core/page.js";
import type { Player } from "./core/player.js";
import type { Undo } from "./core/undo.js";
import { showDialog } from "./ui/dialog.js";
import { h } from "./ui/dom.js";
import { passToHost, turnsSlide } from "./ui/slide-keys.js";
import type { Stage } from "./watch/stage.js";

const SHORTCUTS: [keys: string, action: string][] = [
  ["Space", "Play or pause"],
  ["← →", "One step back or on; with Shift, ten"],
  ["R", "Restart"],
  ["− +", "Slower or faster"],
  ["I", "Step inside this sample, or leave it"],
  ["L", "Steer the target, or stop"],
  ["B", "Show or hide the bound"],
  ["M", "Measure errors at the sample, or when ready"],
  ["1 2 3 4", "Watch, Explore, Learn, Reproduce"],
  ["P", "Presentation mode. Esc leaves it"],
  ["T", "Light or dark"],
  ["?", "This list"],
  ["Tab", "The next control. Arrows move a slider, a handle in the scene, or the cursor in a study's plot"],
  ["Ctrl+Z Ctrl+Shift+Z", "Undo and redo. So do the browser's back and forward"],
];

export function showShortcuts(): void {
  const row = ([keys, action]: [string, string]): HTMLElement =>
    h("tr", {}, h("th", { scope: "row" }, ...keys.split(" ").map((key) => h("kbd", {}, key))), h("td", {}, action));
  showDialog("Keyboard shortcuts", h("table", { class: "shortcuts" }, h("tbody", {}, ...SHORTCUTS.map(row))));
}

/** Whether a dialog or the focused element has its own use for this key. */
function isTaken({ key, target }: KeyboardEvent): boolean {
  const within = (selector: string): boolean => target instanceof Element && target.closest(selector) !== null;
  // A dialog loses the focus when the control that has it is removed.
  if (document.querySelector("dialog[open]")) return true;
  if (key === "Escape") return false;
  if (within("textarea, [contenteditable], select, input:not([type=range], [type=radio], [type=checkbox])"))
    return true;
  return key === " " ? within("button, summary, input:not([type=range])") : key.startsWith("Arrow") && within("input");
}

/** The box that holds typing which has not been entered. */
let typedIn: EventTarget | null = null;

/** Whether there is a dialog, or text whose own typing can be undone. */
function isEditing(event: KeyboardEvent): boolean {
  const { target } = event;
  const isSettled = target instanceof Element && target.matches("select, .number") && target !== typedIn;
  return document.querySelector("dialog[open]") !== null || (isTaken(event) && !isSettled);
}

export function listenToKeys(page: Page, player: Player, stage: Stage, undo: Undo): void {
  const playback: Record<string, (far: boolean) => void> = {
    " ": () => player.toggle(),
    arrowleft: (far) => player.step(far ? -10 : -1),
    arrowright: (far) => player.step(far ? 10 : 1),
    r: () => player.seek(0),
    "-": () => player.changeSpeed(-1),
    "+": () => player.changeSpeed(1),
    "=": () => player.changeSpeed(1),
    i: () => stage.scene.toggleInside(),
    l: () => stage.scene.toggleSteering(),
    b: () => {
      const second = page.embedded && page.wanted.includes("magnifier") ? "magnifier" : undefined;
      if (document.body.dataset.layout !== "strip") stage.drawer.show(stage.drawer.open === "bound" ? second : "bound");
    },
    m: () => page.set({ measure: page.measure === "ready" ? "sample" : "ready" }),
  };
  const anywhere: Record<string, () => void> = {
    escape: () => {
      if (page.showsStage && (stage.scene.steering || player.wantsInside)) stage.scene.leaveModes();
      else if (page.presenting) page.togglePresenting();
    },
    p: () => page.togglePresenting(),
    t: () => page.toggleTheme(),
    "?": showShortcuts,
    ...Object.fromEntries(page.embedded ? [] : VIEWS.map((view, i) => [i + 1, () => page.set({ view })])),
  };
  const commands: Record<string, (shift: boolean) => void> = {
    z: (shift) => undo.move(shift ? 1 : -1),
    y: () => undo.move(1),
  };
  for (const name of ["input", "change", "focusout"]) {
    document.addEventListener(name, ({ target }) => {
      typedIn = name === "input" ? target : null;
    });
  }
  document.addEventListener("keydown", (event) => {
    if (page.embedded && parent !== window && turnsSlide(event)) {
      event.preventDefault();
      return passToHost(event);
    }
    const [key, command] = [event.key.toLowerCase(), event.ctrlKey || event.metaKey];
    if (event.defaultPrevented || event.altKey || (command ? isEditing(event) : isTaken(event))) return;
    const action = command ? commands[key] : (anywhere[key] ?? (page.showsStage ? playback[key] : undefined));
    if (!action) return;
    event.preventDefault();
    action(event.shiftKey);
  });
}
