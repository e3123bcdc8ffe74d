/** The user's say in how a table is read. */
import { ForetrackError } from "../../js/api/boundary.js";
import type { Interpretation, TableOptions } from "../../js/api/types.js";
import { field, h, type Option, select, setOptions } from "../ui/dom.js";

const DETECT: Option = ["", "Detect"];

export class TableForm {
  readonly element: HTMLElement;
  readonly #menus = {
    time: select([DETECT], { id: "time-column" }),
    order: select([DETECT, ["file", "As in the file"], ["reversed", "Reversed"], ["time", "Sorted by time"]], {
      id: "row-order",
    }),
    shape: select([DETECT, ["rows", "Row per sample"], ["long", "Long"], ["across", "Time across"]], { id: "shape" }),
    standardise: select(
      [
        ["", "No"],
        ["global", "One scale for all"],
        ["columns", "Each column"],
      ],
      { id: "standardise" },
    ),
    delimiter: select([
      DETECT,
      ["comma", "Comma"],
      ["semicolon", "Semicolon"],
      ["tab", "Tab"],
      ["space", "Spaces"],
      ["pipe", "Bar"],
    ]),
    decimal: select([DETECT, ["point", "Point"], ["comma", "Comma"]]),
    dates: select([DETECT, ["day-first", "Day first"], ["month-first", "Month first"], ["year-first", "Year first"]]),
  };
  readonly #header = h("input", { id: "header-line", type: "text", placeholder: "Detect", title: "0 for none" });
  readonly #missing = h("input", { id: "missing", type: "text", placeholder: "such as -200" });
  readonly #encoding = h("input", { type: "text", placeholder: "Detect" });
  readonly #sheet = select([DETECT], { id: "sheet" });
  readonly #resample = h("input", { id: "resample", type: "checkbox" });
  readonly #sheetField = field("Sheet", this.#sheet);
  readonly #offer = h(
    "label",
    { class: "tick", hidden: true },
    this.#resample,
    "The steps of time are uneven: resample them, from the past only",
  );

  constructor(changed: () => void) {
    const { time, order, shape, standardise, delimiter, decimal, dates } = this.#menus;
    const form = (fields: Record<string, HTMLElement>, ...more: HTMLElement[]): HTMLElement =>
      h("div", { class: "form" }, ...Object.entries(fields).map(([name, control]) => field(name, control)), ...more);
    const layout = { "Header line": this.#header, "Time column": time, Order: order, Shape: shape };
    const cells = {
      Standardise: standardise,
      "Missing value": this.#missing,
      Delimiter: delimiter,
      "Decimal mark": decimal,
      Dates: dates,
      Encoding: this.#encoding,
    };
    this.element = h("div", { class: "stack" }, form({ ...layout, ...cells }, this.#sheetField), this.#offer);
    this.element.addEventListener("change", changed);
  }

  get encoding(): string {
    return this.#encoding.value.trim();
  }

  get sheet(): string {
    return this.#sheet.value;
  }

  options(columns: string[] | undefined): TableOptions {
    const header = this.#header.value.trim().replace(/^none$/i, "0");
    if (!/^\d{0,7}$/.test(header)) throw new ForetrackError("Header line", "must be a line's number, or 0 for none");
    const given = Object.entries(this.#menus).filter(([, menu]) => menu.value !== "");
    return {
      ...Object.fromEntries(given.map(([name, menu]) => [name, menu.value])),
      header: header ? Number(header) : undefined,
      missing: this.#missing.value.split(/[;\s]+/).filter(Boolean),
      resample: this.#resample.checked,
      columns,
    };
  }

  setHeader(line: number): void {
    this.#header.value = String(line);
  }

  /** Forgets what was said of one file's layout, which another need not share. */
  reset(): void {
    const { time, order, shape } = this.#menus;
    for (const control of [time, order, shape, this.#header, this.#sheet]) control.value = "";
    this.#resample.checked = false;
  }

  /** Offers what the files have. A refused reading leaves the choice of time as it was. */
  offer(sheets: string[], reading: Interpretation | undefined): void {
    const named = (names: string[]): Option[] => names.slice(0, 200).map((name) => [name, name]);
    setOptions(this.#sheet, [DETECT, ...named(sheets)], this.#sheet.value);
    this.#sheetField.hidden = sheets.length < 2;
    if (reading)
      setOptions(this.#menus.time, [DETECT, ["none", "None"], ...named(reading.names)], this.#menus.time.value);
    this.#offer.hidden = !reading?.uneven && !this.#resample.checked;
  }
}
