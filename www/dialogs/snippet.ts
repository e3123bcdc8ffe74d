/** The markup of a `<foretrack-figure>` that shows what is on screen. */
import * as wasm from "#wasm";
import type { Range } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import type { Session } from "../core/session.js";
import { sliderFor } from "../parts/slider.js";

/** In single quotes, so that JSON stays readable. Users' text cannot end the attribute. */
function attribute([name, value]: [string, string | number | undefined]): string {
  if (value === undefined) return "";
  const text = String(value).replace(/[&'<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return text.includes('"') ? ` ${name}='${text}'` : ` ${name}="${text}"`;
}

function rangeText({ parameter, from, to, count, values }: Range): string {
  if (values) return `${parameter}=${values}`;
  return from === undefined || to === undefined
    ? parameter
    : `${parameter}=${[from, to, count ?? []].flat().join(":")}`;
}

/** `ticked` are the keys chosen for the frame, and `base` is this page's address. */
export function snippet({ view, place, measure }: Page, session: Session, ticked: string[], base: string): string {
  const sweep = view === "explore" && place.study?.kind === "sweep" ? place.study.x : undefined;
  const panels = [
    "scene",
    ...(measure === "ready" ? ["timeline"] : []),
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
    scenario: wasm.unpack(session.text),
  };
  const script = attribute(["src", new URL("figure.js", base).href]);
  return `<script${script}></script>\n<foretrack-figure${Object.entries(attributes).map(attribute).join("")}></foretrack-figure>`;
}
