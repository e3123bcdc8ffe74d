/** Opening users' files: a scenario, or tables that become the signal. Nothing leaves the browser. */

import { MOST_BYTES, tooLarge } from "../../js/api/boundary.js";
import type { ProblemKind } from "../../js/api/types.js";
import { whileBusy } from "../core/busy.js";
import { parsedObject } from "../core/json.js";
import type { Lesson } from "../core/lesson.js";
import { readerModule } from "../core/module.js";
import { openingMeasure, type Page } from "../core/page.js";
import { helperWorker, Remote, unlessStopped } from "../core/remote.js";
import type { Session } from "../core/session.js";
import { startOf } from "../question/link.js";
import { showDialog } from "../ui/dialog.js";
import { button, field, fill, h } from "../ui/dom.js";
import { dismissNotice, ErrorMessage } from "../ui/notice.js";
import { Signal } from "../ui/signal.js";
import { sendable } from "../worker/sent-file.js";
import type { TableReading } from "../worker/services.js";
import { checkedLesson } from "./lesson-editor.js";
import { TableForm } from "./table-options.js";
import { columnChoice, preview, rawLines, SHOWN } from "./table-preview.js";
import { type Prepared, prepare } from "./workbooks.js";

/** Whether the first character is a brace, in any Unicode encoding. */
async function isScenario(file: File): Promise<boolean> {
  const start = await file
    .slice(0, 256)
    .arrayBuffer()
    .catch(() => new ArrayBuffer(0));
  const first = new Uint8Array(start).find((byte) => byte > 32 && byte < 128);
  // A list is no scenario, and the table reader says what to do with it.
  return first === 123 || (file.name.endsWith(".json") && first !== 91);
}

export class Importer {
  /** A file has become the scenario. */
  readonly opened = new Signal();
  readonly #page: Page;
  readonly #session: Session;
  readonly #errorMessage = new ErrorMessage("file");
  readonly #form = new TableForm(() => this.#read());
  readonly #list = h("div", { class: "row" });
  readonly #columns = h("div");
  readonly #status = h("p", { class: "waiting", role: "status" });
  readonly #preview = h("div", { id: "preview" });
  readonly #details: HTMLElement;
  readonly #uses: HTMLElement;
  readonly #content: HTMLElement[];
  #dialog: HTMLDialogElement | undefined;
  #files: File[] = [];
  #chosen: string[] | undefined;
  #readings = 0;
  /** Holds the table that was read last. */
  readonly #reader = new Remote(readerModule);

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

    const use = (label: string, purpose: ProblemKind): HTMLElement =>
      button(label, () => this.#use(purpose), { class: "primary" });
    this.#uses = h(
      "div",
      { class: "row uses", hidden: true },
      use("Track it by least squares", "least-squares"),
      use("Learn a graph from it", "graph"),
      use("Meet it as a demand", "dispatch"),
    );
    this.#details = h("div", { class: "stack", hidden: true }, this.#list, this.#form.element, this.#columns);
    const about =
      "Drop or pick a scenario, a lesson, or tables as text or .xlsx. Several station files merge on their time column, and a table of stations gives them coordinates. Files never leave this browser.";
    this.#content = [
      h("p", {}, about),
      h("div", { class: "sources" }, field("Files", picker), paste),
      this.#details,
      this.#status,
      this.#errorMessage.element,
      this.#preview,
      this.#uses,
    ];
  }

  show(): void {
    if (this.#dialog?.open) return;
    this.#dialog = showDialog("Open", ...this.#content);
    this.#dialog.classList.add("wide");
  }

  take(files: File[]): Promise<void> {
    this.show();
    return whileBusy(async () => {
      const large = files.find(({ size }) => size > MOST_BYTES);
      if (large) return void this.#errorMessage.attempt(() => Promise.reject(tooLarge(large.name)));
      const scenario = files[(await Promise.all(files.map(isScenario))).indexOf(true)];
      if (scenario)
        return void (await this.#open(async () => helperWorker.ask("readScenario", await sendable(scenario))));
      this.#files = [...this.#files.filter(({ name }) => files.every((file) => file.name !== name)), ...files];
      this.#chosen = undefined;
      await this.#read();
    });
  }

  /** Says what is going on, if it takes long enough for the style sheet to show it. */
  #attempt(doing: string, job: () => Promise<boolean>): Promise<boolean> {
    const words = h("span", {}, doing);
    fill(this.#status, words);
    return whileBusy(() => this.#errorMessage.attempt(job)).finally(() => words.remove());
  }

  async #open(make: () => Promise<{ scenario: string } | { lesson: string } | undefined>): Promise<boolean> {
    let lesson: Lesson | undefined;
    const open = async (): Promise<boolean> => {
      const made = await make();
      if (made && "lesson" in made) lesson = await checkedLesson(parsedObject("lesson", made.lesson));
      return made !== undefined && ("lesson" in made || this.#session.open(made.scenario));
    };
    if (!(await this.#attempt("Setting up…", open))) return false;
    const view = this.#page.view === "learn" ? "watch" : this.#page.view;
    this.#page.set(lesson ? startOf(lesson) : { view, measure: openingMeasure(this.#session.scenario) });
    if (!lesson) this.opened.emit();
    dismissNotice();
    this.#dialog?.close();
    return true;
  }

  async #use(purpose: ProblemKind): Promise<void> {
    const title = this.#files.map(({ name }) => name).join(", ");
    if (!(await this.#open(() => this.#reader.ask("adoptTable", purpose, title).catch(unlessStopped)))) return;
    // The next files start a new table.
    [this.#files, this.#chosen] = [[], undefined];
    await this.#read();
  }

  async #read(): Promise<void> {
    const remove = (file: File): void => {
      [this.#files, this.#chosen] = [this.#files.filter((other) => other !== file), undefined];
      void this.#read();
    };
    fill(
      this.#list,
      ...this.#files.map((file) =>
        button(`${file.name} ×`, () => remove(file), { class: "chip", "aria-label": `Remove ${file.name}` }),
      ),
    );

    // A reading that is under way is out of date, and a table that is not needed any more takes memory.
    if (this.#reader.busy || this.#files.length === 0) this.#reader.stop();
    this.#details.hidden = this.#files.length === 0;
    if (this.#files.length === 0) this.#form.reset();
    const reading = ++this.#readings;
    let table: TableReading | undefined;
    let [prepared, lines]: [Prepared[], string[]] = [[], []];
    await this.#attempt("Reading…", async () => {
      const { sheet, encoding } = this.#form;
      prepared = await Promise.all(this.#files.map((file) => prepare(file, sheet)));
      const start = prepared[0] && (await sendable(prepared[0].file, 2 ** 17));
      const sent = await Promise.all(prepared.map(async ({ file, sheet }) => ({ file: await sendable(file), sheet })));
      if (!start || reading !== this.#readings) return true;
      lines =
        (await this.#reader
          .ask("firstLines", start, prepared[0]?.sheet ? "" : encoding, SHOWN.lines)
          .catch(unlessStopped)) ?? [];
      if (reading !== this.#readings) return true;
      table = await this.#reader
        .ask("readTable", sent, this.#form.options(this.#chosen), encoding, SHOWN.rows)
        .catch(unlessStopped);
      return table !== undefined;
    });
    if (reading !== this.#readings) return;
    this.#uses.hidden = !table;
    const setHeader = (line: number): void => {
      this.#form.setHeader(line);
      this.#chosen = undefined;
      void this.#read();
    };
    this.#form.offer(prepared[0]?.sheets ?? [], table?.reading);
    fill(
      this.#preview,
      lines.length > 0 && rawLines(prepared[0]?.file.name ?? "", lines, table?.reading.header ?? 0, setHeader),
      ...(table ? preview(table) : []),
    );
    const marked = this.#preview.querySelector<HTMLElement>("[aria-pressed=true]");
    marked?.closest(".lines")?.scrollTo(0, marked.offsetTop - 40);
    // The boxes stay while the user ticks them, even through a choice that is refused.
    // Nor are they replaced by the same ones, which would lose a click that is under way.
    const signature = this.#chosen ? "" : JSON.stringify([table?.available, this.#files.length]);
    const same = signature === this.#columns.dataset.signature;
    this.#columns.dataset.signature = signature;
    if (this.#chosen || same) return;
    const choose = (names: string[]): void => {
      this.#chosen = names;
      void this.#read();
    };
    fill(this.#columns, table && columnChoice(table.available, this.#files.length > 1, choose));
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
