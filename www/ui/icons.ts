/** Icons, and methods' markers. */
import * as wasm from "#wasm";
import { button, h } from "./dom.js";

const PATHS = {
  play: "M7 4.5v15l12-7.5z",
  pause: "M8 5v14M16 5v14",
  back: "M7 5v14M18 5.5v13L9.5 12z",
  on: "M17 5v14M6 5.5v13l8.5-6.5z",
  restart: "M4 4v5h5M4.5 9A8 8 0 1 1 4 13",
  close: "M6 6l12 12M18 6 6 18",
  present: "M3 4h18v12H3zM12 16v4M8 20h8",
  theme: "M20 14A8.5 8.5 0 1 1 10 4a7 7 0 0 0 10 10z",
  help: "M8.5 8.5a3.5 3.5 0 1 1 5 3.2c-1 .5-1.5 1.2-1.5 2.3M12 18.5v.1",
};

export function icon(name: keyof typeof PATHS): SVGElement {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag)) as [
    SVGElement,
    SVGElement,
  ];
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", PATHS[name]);
  svg.append(path);
  return svg;
}

export function iconButton(name: keyof typeof PATHS, label: string, action: () => void): HTMLButtonElement {
  return button(icon(name), action, { class: "icon", "aria-label": label, "data-help": label });
}

const swatches = new Map<number, HTMLElement>();

/** The marker that the plots draw for a style, in both themes; the style sheet shows one. */
export function swatch(style: number): HTMLElement {
  const image = (dark: boolean): HTMLElement =>
    h("img", {
      class: dark ? "if-dark" : "if-light",
      alt: "",
      src: `data:image/svg+xml,${encodeURIComponent(wasm.swatch(style, dark))}`,
    });
  const made = swatches.get(style) ?? h("span", { class: "swatch" }, image(false), image(true));
  swatches.set(style, made);
  return made.cloneNode(true) as HTMLElement;
}
