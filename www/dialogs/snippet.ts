/** The markup of a `<foretrack-figure>` that shows what is on screen. */
import * as wasm from "#wasm";
import type { Range } from "../../js/api/types.js";
import type { Lesson } from "../core/lesson.js";
import type { Page } from "../core/page.js";
import type { Session } from "../core/session.js";
import { sliderFor } from "../parts/slider.js";
import { isLocal } from "./copyable.js";

/** In pixels: what a slide of 960 × 700 has under a title. */
export const SLIDE_HEIGHT = 560;

/** In single quotes, so that JSON stays readable. Users' text cannot end the attribute, nor be taken for a page's own TeX or Markdown. */
function attribute([name, value]: [string, string | number | undefined]): string {
  if (value === undefined) return "";
  const text = String(value).replace(/[&'<>$`]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return text.includes('"') ? ` ${name}='${text}'` : ` ${name}="${text}"`;
}

function rangeText({ parameter, from, to, count, values }: Range): string {
  if (values) return `${parameter}=${values}`;
  return from === undefined || to === undefined
    ? parameter
    : `${parameter}=${[from, to, count ?? []].flat().join(":")}`;
}

/** `ticked` are the keys chosen for the frame, and `base` is this page's address. */
export function snippet(
  { view, place, measure }: Page,
  session: Session,
  ticked: string[],
  base: string,
  look: { fits: boolean; ranks: boolean },
): string {
  const sweep = view === "explore" && place.study?.kind === "sweep" ? place.study.x : undefined;
  const panels = [
    "scene",
    // On a slide the timeline would leave the scene too small.
    ...(measure === "ready" && !look.fits ? ["timeline"] : []),
    "error",
    ...ticked.filter((key) => key === "magnifier"),
  ];
  const attributes = {
    panels: sweep ? undefined : panels.join(),
    sweep: sweep && rangeText(sweep),
    processor: sweep && "own",
    controls: ticked.filter((key) => key !== sweep?.parameter && sliderFor(session, key)).join(),
    measure,
    metric: place.metric && session.scenario.measures?.includes(place.metric) ? place.metric : undefined,
    focus: session.focus,
    bounds: ticked.includes("bound") ? "" : undefined,
    height: look.fits ? SLIDE_HEIGHT : undefined,
    standings: look.ranks ? undefined : "none",
    scenario: wasm.unpack(session.text),
  };
  return markup(attributes, base);
}

export function lessonSnippet(lesson: Lesson, base: string): string {
  return markup({ height: SLIDE_HEIGHT, lesson: JSON.stringify(lesson) }, base);
}

function markup(attributes: Record<string, string | number | undefined>, base: string): string {
  const script = attribute(["src", new URL("figure.js", base).href]);
  // The script may be copied away from the laboratory.
  const all = { lab: isLocal() ? "none" : base, ...attributes };
  return `<script${script}></script>\n<foretrack-figure${Object.entries(all).map(attribute).join("")}></foretrack-figure>`;
}
