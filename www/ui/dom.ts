/** Building elements. Strings become text nodes, so users' text is never read as markup. */

type Attributes = Record<string, string | number | boolean | undefined>;
export type Child = Node | string | undefined | false;

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

/** Replaces an element's children. */
export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function button(label: Child, action: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = h("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/** Sets text without touching the page if it is the same. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Hides or shows without touching the page if that is so already. */
export function setHidden(element: HTMLElement, hidden: boolean): void {
  if (element.hidden !== hidden) element.hidden = hidden;
}

export type Option = [value: string, label: string];

export function setOptions(select: HTMLSelectElement, options: Option[], value: string): void {
  if (select.dataset.options !== options.join()) {
    select.dataset.options = options.join();
    fill(select, ...options.map(([value, label]) => h("option", { value }, label)));
  }
  select.value = value;
}

export function select(options: Option[], attributes: Attributes = {}): HTMLSelectElement {
  const element = h("select", attributes);
  setOptions(element, options, options[0]?.[0] ?? "");
  return element;
}

/** A control under or beside its name. */
export function field(name: Child, control: HTMLElement): HTMLLabelElement {
  return h("label", { class: "field" }, h("span", {}, name), control);
}

/** A symbol such as `T_s`, with its subscript lowered. */
export function symbol(text: string): HTMLElement {
  const [base = "", subscript] = text.split("_");
  return h("var", {}, base, subscript && h("sub", {}, subscript));
}
