/** Which keys a figure keeps. Slides cannot see that a control in its shadow tree has the focus. */
import { passToHost, turnsSlide } from "../ui/slide-keys.js";

/** Whether the focused control has its own use for this key. */
function isTaken(control: Element, { key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (ctrlKey || metaKey || altKey) return false;
  if (control.matches("[type=range]")) return /^(Arrow|Home$|End$)/.test(key);
  if (control.matches(".quiz")) return key === "ArrowUp" || key === "ArrowDown";
  if (control.matches("[type=radio]")) return /^(Arrow| $)/.test(key);
  return control.matches("button, a") && (key === "Enter" || key === " ");
}

export function shareKeys(root: ShadowRoot, signal: AbortSignal): void {
  for (const name of ["keydown", "keyup", "keypress"]) {
    const keep = (event: Event): void => {
      if (root.activeElement && isTaken(root.activeElement, event as KeyboardEvent)) event.stopPropagation();
    };
    root.addEventListener(name, keep, { signal });
  }
  // A slide that has been turned takes the focus with it, so the control is noted before the page has its turn.
  const turn = (event: KeyboardEvent): void => {
    const control = root.activeElement;
    if (!(control instanceof HTMLElement) || !turnsSlide(event)) return;
    const afterPage = (): void => {
      const isPassedOn = parent !== window && !event.defaultPrevented;
      if (isPassedOn || control.matches("[type=range]")) event.preventDefault();
      control.blur();
      if (isPassedOn) passToHost(event);
    };
    addEventListener("keydown", (later) => later === event && afterPage(), { once: true, signal });
  };
  root.addEventListener("keydown", (event) => turn(event as KeyboardEvent), { signal });
}
