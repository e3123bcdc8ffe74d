/** Opening users' files: a scenario, or tables that become the signal. Nothing leaves the browser. */
import * as wasm from "#wasm";
import { call, ForetrackError, MOST_BYTES, toJson, tooLarge, transcode } from "../../js/api/boundary.js";
import type { Purpose, TableOptions } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import type { Session } from "../core/session.js";
import { showDialog } from "../ui/dialog.js";
import { button, field, fill, h, select } from "../ui/dom.js";
import { Complaint, dismissNotice } from "../ui/notice.js";
import { columnChoice, preview } from "./table-preview.js";

interface Loaded {
  name: string;
  bytes: Uint8Array;
}

/** Whether the first character is a brace, in any Unicode encoding. */
function isScenario({ name, bytes }: Loaded): boolean {
  return name.endsWith(".json") || bytes.subarray(0, 256).find((byte) => byte > 32 && byte < 128) === 123;
}

export class Importer {
  readonly #page: Page;
  readonly #session: Session;
  readonly #complaint = new Complaint();
  readonly #settings = {
    standardise: select(
      [
        ["", "No"],
        ["global", "One scale for all"],
        ["columns", "Each column"],
      ],
      { id: "standardise" },
    ),
    delimiter: select([
      ["", "Detect"],
      ["comma", "Comma"],
      ["semicolon", "Semicolon"],
      ["tab", "Tab"],
      ["space", "Spaces"],
      ["pipe", "Bar"],
    ]),
    decimal: select([
      ["", "Detect"],
      ["point", "Point"],
      ["comma", "Comma"],
    ]),
    dates: select([
      ["", "Detect"],
      ["day-first", "Day first"],
      ["month-first", "Month first"],
    ]),
  };
  readonly #encoding = h("input", { type: "text", placeholder: "Detect" });
  readonly #missing = h("input", { id: "missing", type: "text", placeholder: "such as -200" });
  readonly #list = h("div", { class: "row" });
  readonly #columns = h("div");
  readonly #preview = h("div", { id: "preview" });
  readonly #details: HTMLElement;
  readonly #uses: HTMLElement;
  readonly #content: HTMLElement[];
  #dialog: HTMLDialogElement | undefined;
  #files: Loaded[] = [];
  #chosen: string[] | undefined;
  #table: wasm.Imported | undefined;

  constructor(page: Page, session: Session) {
    [this.#page, this.#session] = [page, session];
    const picker = h("input", { id: "files", type: "file", multiple: true });
    picker.addEventListener("change", async () => {
      await this.take([...(picker.files ?? [])]);
      picker.value = "";
    });
    const paste = h("textarea", {
      id: "paste",
      rows: 2,
      placeholder: "Or paste a table or a scenario here",
      "aria-label": "Paste a table or a scenario",
    });
    paste.addEventListener("input", () => {
      this.#files = this.#files.filter(({ name }) => name !== "pasted text");
      void this.take(paste.value.trim() ? [new File([paste.value], "pasted text")] : []);
    });
    const { standardise, delimiter, decimal, dates } = this.#settings;
    const names = {
      Standardise: standardise,
      "Missing value": this.#missing,
      Delimiter: delimiter,
      "Decimal mark": decimal,
      Dates: dates,
      Encoding: this.#encoding,
    };
    const settings = h(
      "div",
      { class: "form" },
      ...Object.entries(names).map(([name, control]) => field(name, control)),
    );
    settings.addEventListener("change", () => this.#read());
    const use = (label: string, purpose: Purpose): HTMLElement =>
      button(label, () => this.#use(purpose), { class: "primary" });
    this.#uses = h(
      "div",
      { class: "row uses", hidden: true },
      use("Track it by least squares", "least-squares"),
      use("Learn a graph from it", "graph"),
    );
    this.#details = h("div", { class: "stack", hidden: true }, this.#list, settings, this.#columns);
    const about =
      "Drop or pick a scenario, or tables with a row for each sample. Several station files merge on their time column, and a table of stations gives them coordinates. Files never leave this browser.";
    this.#content = [
      h("p", {}, about),
      h("div", { class: "sources" }, field("Files", picker), paste),
      this.#details,
      this.#complaint.element,
      this.#preview,
      this.#uses,
    ];
  }

  show(): void {
    if (this.#dialog?.open) return;
    this.#dialog = showDialog("Open", ...this.#content);
    this.#dialog.classList.add("wide");
  }

  async take(files: File[]): Promise<void> {
    this.show();
    const load = async (file: File): Promise<Loaded | ForetrackError> => {
      if (file.size > MOST_BYTES) return tooLarge(file.name);
      return file.arrayBuffer().then(
        (buffer) => ({ name: file.name, bytes: new Uint8Array(buffer) }),
        () => new ForetrackError(file.name, "cannot be read"),
      );
    };
    const results = await Promise.all(files.map(load));
    const loaded: Loaded[] = [];
    const usable = this.#complaint.attempt(() => {
      for (const result of results) {
        if (result instanceof ForetrackError) throw result;
        loaded.push(result);
      }
    });
    if (!usable) return;
    const scenario = loaded.find(isScenario);
    if (scenario) return this.#open(() => wasm.tidy(wasm.decode(scenario.bytes)));
    this.#files = [...this.#files.filter(({ name }) => loaded.every((file) => file.name !== name)), ...loaded];
    this.#chosen = undefined;
    this.#read();
  }

  #open(scenario: () => string): void {
    if (!this.#complaint.attempt(() => this.#session.open(call(scenario)))) return;
    if (this.#page.view === "learn") this.#page.set({ view: "watch" });
    dismissNotice();
    this.#dialog?.close();
  }

  #use(purpose: Purpose): void {
    const title = this.#files.map(({ name }) => name).join(", ");
    this.#open(() => this.#table?.adopt(this.#session.text, toJson(purpose), title) ?? "");
    // The next files start a new table.
    if (this.#dialog?.open) return;
    [this.#files, this.#chosen] = [[], undefined];
    this.#read();
  }

  #read(): void {
    const remove = (file: Loaded): void => {
      [this.#files, this.#chosen] = [this.#files.filter((other) => other !== file), undefined];
      this.#read();
    };
    fill(
      this.#list,
      ...this.#files.map((file) =>
        button(`${file.name} ×`, () => remove(file), { class: "chip", "aria-label": `Remove ${file.name}` }),
      ),
    );
    const given = Object.entries(this.#settings).filter(([, control]) => control.value !== "");
    const missing = this.#missing.value.split(/[;\s]+/).filter(Boolean);
    const options: TableOptions = {
      ...Object.fromEntries(given.map(([name, control]) => [name, control.value])),
      missing,
      columns: this.#chosen,
    };
    const files = new wasm.Files();
    this.#table?.free();
    this.#table = undefined;
    this.#complaint.attempt(() => {
      for (const { name, bytes } of this.#files) files.add(name, transcode(bytes, this.#encoding.value.trim()));
      if (this.#files.length > 0) this.#table = call(() => files.read(toJson(options)));
    });
    files.free();
    const table = this.#table as wasm.Imported | undefined;
    this.#details.hidden = this.#files.length === 0;
    this.#uses.hidden = !table;
    fill(this.#preview, ...(table ? preview(table) : []));
    // The boxes stay while the user ticks them, even through a choice that is refused.
    if (this.#chosen) return;
    const choose = (names: string[]): void => {
      this.#chosen = names;
      this.#read();
    };
    fill(this.#columns, table && columnChoice(table.available(), this.#files.length > 1, choose));
  }
}

/** Lets files be dropped, and tables pasted, anywhere on the page. */
export function acceptFiles(importer: Importer): void {
  document.addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  document.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    void importer.take(files);
  });
  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (target instanceof Element && target.closest("input, textarea")) return;
    const text = clipboardData?.getData("text/plain") ?? "";
    if (/\n.|^\s*\{/.test(text)) void importer.take([new File([text], "pasted text")]);
  });
}
