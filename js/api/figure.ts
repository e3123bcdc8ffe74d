/** The types of `foretrack/figure`, which defines `<foretrack-figure>`. docs/figures.md describes the attributes. */
/// <reference lib="dom" preserve="true" />

export type FigureState = "computing" | "playing" | "still" | "failed";

/** As a template writes them. */
export interface FigureAttributes {
  /** A preset's name. */
  preset?: string;
  /** The address of the file of a scenario or a lesson. */
  src?: string;
  /** A scenario as JSON. Beside `preset` or `src`, the top-level fields to replace. */
  scenario?: string;
  /** Such as `scene,error`. */
  panels?: string;
  /** Such as `order,nc@0,ts=0.1:1`. */
  controls?: string;
  /** What the sweep varies, such as `ts=0.05:1:7`. */
  sweep?: string;
  /** With `own`, each run of the sweep has the processor that it would have alone. */
  processor?: "shared" | "own";
  measure?: "sample" | "ready";
  metric?: "gap" | "regret" | "residual";
  /** The method whose prediction and bound are drawn, from 0. */
  focus?: number | `${number}`;
  /** The sample that it opens on. */
  at?: number | `${number}`;
  /** Of playback; 0 is a still picture. */
  speed?: number | `${number}`;
  /** If present, the theorem's bounds are drawn. */
  bounds?: "" | true;
  /** In pixels. A height from a style sheet is fitted too. */
  height?: number | `${number}`;
  /** With `none`, the methods are named but not ranked. */
  standings?: "table" | "none";
  /** A lesson as JSON, whose questions it asks. */
  lesson?: string;
  theme?: "light" | "dark";
  /** The laboratory's address, or `none`. */
  lab?: string;
}

/** It is set up by its attributes, and has no properties for them. */
export interface FigureElement extends HTMLElement {
  /** `state` is there while the figure is in a document. */
  readonly dataset: DOMStringMap & { state?: FigureState };
}

declare global {
  interface HTMLElementTagNameMap {
    "foretrack-figure": FigureElement;
  }
}
