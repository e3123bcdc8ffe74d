/** Whether the page round a figure is dark, however the page brings that about. */
import { h } from "../ui/dom.js";

/** Red, green, blue and opacity of any CSS colour, up to 255. */
function channels(colour: string): number[] {
  const context = h("canvas", { width: 1, height: 1 }).getContext("2d", { willReadFrequently: true });
  if (!context) return [0, 0, 0, 0];
  context.fillStyle = colour;
  context.fillRect(0, 0, 1, 1);
  return [...context.getImageData(0, 0, 1, 1).data];
}

const isLight = ([red = 0, green = 0, blue = 0]: number[]): boolean => 0.3 * red + 0.59 * green + 0.11 * blue > 140;

/** Light text means a dark page, and otherwise the nearest ground decides. Undefined for a page that sets neither. */
export function isPageDark(element: Element): boolean | undefined {
  if (isLight(channels(getComputedStyle(element).color))) return true;
  for (let at: Element | undefined = element; at; at = at.parentElement ?? (at.getRootNode() as ShadowRoot).host) {
    const ground = channels(getComputedStyle(at).backgroundColor);
    if (Number(ground[3]) > 127) return !isLight(ground);
  }
  return undefined;
}

/** An empty element that takes the page's text colour, and says when that changes. figure.css gives it a transition. */
export function colourWatcher(onChange: () => void): HTMLElement {
  const element = h("span", { class: "page-colour" });
  element.addEventListener("transitionend", (event) => {
    event.stopPropagation();
    onChange();
  });
  return element;
}
