/** The keys of a presenter's remote control, PageUp and PageDown, which must reach the slides. */

const TURNS: Record<string, [keyCode: number, method: string]> = { PageUp: [33, "prev"], PageDown: [34, "next"] };

export const turnsSlide = ({ key }: KeyboardEvent): boolean => Object.hasOwn(TURNS, key);

/**
 * Passes such a key on to the page that holds this one in a frame, and gives it the focus. A page of another origin
 * cannot be sent a key, and is sent the message that reveal.js takes.
 */
export function passToHost({ key }: KeyboardEvent): void {
  const [keyCode, method] = TURNS[key] ?? [];
  if (frameElement) {
    const keys = { key, code: key, keyCode, which: keyCode, bubbles: true, cancelable: true };
    (frameElement as HTMLElement).blur();
    for (const name of ["keydown", "keyup"])
      frameElement.ownerDocument.body.dispatchEvent(new KeyboardEvent(name, keys));
  } else parent.postMessage(JSON.stringify({ method, args: [] }), "*");
  parent.focus();
}
