/** One tooltip, for any element with `data-help`, on hover and on keyboard focus. */
import { byId } from "./dom.js";

let owner: Element | undefined;

/** Shows the tooltip above a box, or below it where there is no room. */
export function showTooltip(
  content: (Node | string)[],
  box: { left: number; right: number; top: number; bottom: number },
): void {
  const tooltip = byId("tooltip");
  tooltip.replaceChildren(...content);
  tooltip.hidden = false;
  const { offsetWidth, offsetHeight } = tooltip;
  const left = Math.max(
    6,
    Math.min((box.left + box.right - offsetWidth) / 2, document.documentElement.clientWidth - offsetWidth - 6),
  );
  const top = box.top - offsetHeight - 8;
  tooltip.style.translate = `${Math.round(left)}px ${Math.round(top < 4 ? box.bottom + 8 : top)}px`;
}

export function hideTooltip(): void {
  byId("tooltip").hidden = true;
  owner?.removeAttribute("aria-describedby");
  owner = undefined;
}

/** Moves the tooltip off the text of the side cards: beside the card or, without room there, below a lesson's control. */
function keepClear(element: Element): void {
  const [tooltip, box] = [byId("tooltip"), element.getBoundingClientRect()];
  const card = element.closest("#side > .card")?.getBoundingClientRect();
  if (card && card.right + 14 + tooltip.offsetWidth < document.documentElement.clientWidth) {
    const top = Math.min(box.top, document.documentElement.clientHeight - tooltip.offsetHeight - 6);
    tooltip.style.translate = `${Math.round(card.right + 8)}px ${Math.round(top)}px`;
  } else if (element.closest("#lesson")) {
    const { bottom } = (element.closest(".slider") ?? element).getBoundingClientRect();
    tooltip.style.translate = `${Math.round(tooltip.getBoundingClientRect().left)}px ${Math.round(bottom + 8)}px`;
  }
}

function explain(target: EventTarget | null, attribute: string): void {
  const element = target instanceof Element ? target.closest(`[data-help], [${attribute}]`) : null;
  if (element === owner) return;
  if (owner) hideTooltip();
  const help = element?.getAttribute("data-help") ?? element?.getAttribute(attribute);
  if (!element || !help || element.closest("dialog")) return;
  showTooltip([help], element.getBoundingClientRect());
  keepClear(element);
  element.setAttribute("aria-describedby", "tooltip");
  owner = element;
}

/** `data-focus-help` is for controls that a tooltip would cover while the pointer works them. */
export function startTooltips(): void {
  document.addEventListener("pointerover", ({ target, buttons, pointerType }) => {
    if (buttons === 0 || pointerType === "touch") explain(target, "data-help");
  });
  document.addEventListener("focusin", ({ target }) => {
    if (target instanceof Element && target.matches(":focus-visible")) explain(target, "data-focus-help");
  });
  document.addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.closest("button:not(.term)")) hideTooltip();
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hideTooltip());
  for (const event of ["focusout", "input", "wheel", "touchmove"])
    document.addEventListener(event, hideTooltip, { passive: true });
}
