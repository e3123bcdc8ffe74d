/** What was read from a user's table, before it is used. */

import { button, h } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import type { TableReading } from "../worker/services.js";

export const SHOWN = { rows: 8, lines: 80, columns: 40, choices: 1000 };

/** The file as it is. Pressing a line's number makes it the header. */
export function rawLines(
  name: string,
  lines: string[],
  header: number,
  setHeader: (line: number) => void,
): HTMLElement {
  const row = (text: string, i: number): HTMLElement => {
    const number = button(String(i + 1), () => setHeader(i + 1), {
      class: "line-number",
      tabindex: -1,
      "aria-label": `Make line ${i + 1} the header`,
      "aria-pressed": String(i + 1 === header),
    });
    return h("div", {}, number, h("code", {}, text));
  };
  return h(
    "section",
    { id: "raw" },
    h("h3", {}, `In ${name}`),
    h(
      "div",
      { class: "lines", tabindex: 0, role: "group", "aria-label": "The first lines of the file" },
      ...lines.map(row),
    ),
  );
}

export function preview({ table, length }: TableReading): HTMLElement[] {
  const { columns, rows, notes, coordinates } = table;
  const head = h("tr", {}, ...columns.slice(0, SHOWN.columns).map((name) => h("th", { scope: "col" }, name)));
  const body = rows.map((row) =>
    h("tr", {}, ...row.slice(0, SHOWN.columns).map((value) => h("td", {}, String(Number(value.toPrecision(6)))))),
  );
  return [
    h(
      "section",
      {},
      h(
        "h3",
        {},
        `Read: ${counted(length, "row")} of ${counted(columns.length, "column")}${coordinates ? ", with coordinates" : ""}`,
      ),
      h(
        "div",
        { class: "sheet", tabindex: 0, role: "group", "aria-label": "The first rows" },
        h("table", {}, h("thead", {}, head), h("tbody", {}, ...body)),
      ),
    ),
    h(
      "ul",
      { class: "notes", tabindex: 0, "aria-label": "Notes on what was skipped or filled" },
      ...notes.map((note) => h("li", {}, note)),
    ),
  ];
}

/** A box for each column. Where merged files share a column's name, one box stands for all of them. */
export function columnChoice(
  available: [name: string, kept: boolean][],
  merged: boolean,
  choose: (names: string[]) => void,
): HTMLElement {
  const groups = new Map<string, [string, boolean][]>();
  for (const column of available) {
    const key = merged ? (column[0].split(": ").at(-1) ?? "") : column[0];
    groups.set(key, [...(groups.get(key) ?? []), column]);
  }
  const entries = [...groups].slice(0, SHOWN.choices);
  const boxes = entries.map(([, columns]) =>
    h("input", { type: "checkbox", checked: columns.some(([, kept]) => kept) }),
  );
  const report = (): void =>
    choose(entries.filter((_, i) => boxes[i]?.checked).flatMap(([, columns]) => columns.map(([name]) => name)));
  const setAll = (checked: boolean) => (): void => {
    for (const box of boxes) box.checked = checked;
    report();
  };
  const legend = h(
    "legend",
    {},
    "Columns ",
    button("all", setAll(true), { class: "quiet" }),
    button("none", setAll(false), { class: "quiet" }),
  );
  const choice = h(
    "fieldset",
    { id: "columns", class: "checks" },
    legend,
    ...entries.map(([name], i) => h("label", {}, boxes[i], name)),
  );
  choice.addEventListener("change", report);
  return choice;
}
