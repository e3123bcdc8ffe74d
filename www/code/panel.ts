/** The selected method as a program: a box for each phase, its sliders, and examples to start from. */
import * as wasm from "#wasm";
import { ForetrackError } from "../../js/api/boundary.js";
import type { Example, Method, Program } from "../../js/api/types.js";
import { whileBusy } from "../core/busy.js";
import { openingMeasure, type Page } from "../core/page.js";
import type { Session } from "../core/session.js";
import { Sliders } from "../parts/slider.js";
import { button, fill, h, type Option, select, setHidden, setText } from "../ui/dom.js";
import { counted } from "../ui/format.js";
import { swatch } from "../ui/icons.js";
import { ErrorMessage } from "../ui/notice.js";
import type { CodeBox, Given } from "./editor.js";

/** Milliseconds without a key before a program is tried. */
const TYPING_PAUSE = 600;

const PHASES = [
  { key: "start", name: "Starting", when: "once", hint: "// empty: a let here lasts for the whole run" },
  { key: "predict", name: "Predicting", when: "while waiting", hint: "// empty: nothing is done while waiting" },
  {
    key: "correct",
    name: "Correcting",
    when: "when the sample arrives",
    hint: "// empty: try x = x - r * grad(f, x);",
  },
] as const;

const SYNTAX =
  "Write let y = …; for a variable, for i in 0..Nc { … } for a loop, if a < b { … } else { … } for a choice, and a**b for a power.";

type Texts = [string, string, string];
type Box = (typeof PHASES)[number] & Record<"holder" | "budget" | "fault", HTMLElement>;

const textsOf = (program: Program | null | undefined): Texts => PHASES.map(({ key }) => program?.[key] ?? "") as Texts;

export class CodePanel {
  readonly element: HTMLElement;
  readonly #session: Session;
  readonly #examples: Example[] = wasm.programExamples();
  readonly #phases = PHASES.map((phase) => ({
    ...phase,
    holder: h("div", { class: "code", "data-phase": phase.key }),
    budget: h("span", { class: "aside" }),
    fault: h("p", { class: "error-message", role: "alert", hidden: true }),
  }));
  readonly #who = h("span");
  readonly #name = h("input", { id: "method-name", type: "text", maxlength: 200, "aria-label": "The method's name" });
  readonly #note = h("p", { class: "aside" });
  readonly #source = h("span");
  readonly #credit: HTMLElement;
  readonly #sliders: Sliders;
  readonly #errorMessage = new ErrorMessage();
  readonly #reference = h("dl", { class: "given-names" });
  readonly #back = button("Back to a built-in method", () => this.#dropProgram(), { class: "quiet" });
  #boxes: CodeBox[] = [];
  #loading: Promise<void> | undefined;
  /** The style of the method on screen, and its texts as the scenario has them. */
  #shown: { style: number; texts: string } | undefined;
  /** What has been typed and not taken, by the method's style. */
  readonly #drafts = new Map<number, Texts>();
  /** Those that have been tried. */
  readonly #refused = new Set<number>();
  /** The last value of each parameter, by the method's style, for a name that leaves the text and comes back. */
  readonly #values = new Map<number, Record<string, number>>();
  /** The style of the method whose texts the boxes hold. */
  #held: number | undefined;
  #timer = 0;
  #endWait = (): void => {};

  constructor(page: Page, session: Session) {
    this.#session = session;
    this.#sliders = new Sliders(session);
    const examples = select([["", "Examples…"], ...this.#examples.map(({ name }): Option => [name, name])], {
      id: "examples",
      "aria-label": "Examples",
    });
    examples.addEventListener("change", () => {
      const name = examples.value;
      examples.value = "";
      this.#forgetDraft();
      void this.#errorMessage.attempt(() => session.edit({ kind: "example", method: session.focus, name }));
    });
    const watch = async (): Promise<void> => {
      if (!(await session.open(wasm.preset(this.#example?.preset ?? "")))) return;
      page.set({ view: "watch", measure: openingMeasure(session.scenario) });
    };
    this.#credit = h("p", { class: "aside" }, this.#source, button("Open its own race", watch, { class: "quiet" }));
    this.#name.addEventListener("change", () =>
      this.#change((method) => (method.label = this.#name.value.trim() || undefined)),
    );
    const phase = ({ name, when, budget, holder, fault }: Box): HTMLElement =>
      h("section", {}, h("h3", {}, name, h("span", {}, `, ${when}`), budget), holder, fault);
    this.element = h(
      "div",
      { id: "code", class: "scrolling stack" },
      h("div", { class: "row" }, this.#who, this.#name, examples),
      this.#note,
      this.#credit,
      this.#errorMessage.element,
      ...this.#phases.map(phase),
      this.#sliders.element,
      h(
        "details",
        {},
        h("summary", {}, "What a program is given"),
        h("p", { class: "aside" }, SYNTAX),
        this.#reference,
      ),
      this.#back,
    );
    session.opened.listen(() => {
      this.#forgetDraft();
      this.#drafts.clear();
      this.#values.clear();
      this.#held = undefined;
    });
    session.changed.listen(() => this.#update());
  }

  /** Fetches the editor, the first time. */
  open(): void {
    this.#loading ??= whileBusy(async () => {
      const { CodeBox, signature } = await import("./editor.js");
      const given: Given[] = wasm.givenNames();
      this.#boxes = this.#phases.map(
        ({ holder, name, hint }) => new CodeBox(holder, name, hint, given, () => this.#typed()),
      );
      fill(
        this.#reference,
        ...given.flatMap((entry) => [h("dt", {}, h("code", {}, signature(entry))), h("dd", {}, entry[2])]),
      );
      this.#update();
    }).catch(() => {
      this.#loading = undefined;
      void this.#errorMessage.attempt(() => {
        throw new ForetrackError("The editor", "could not be fetched. Check the connection, and load the page again");
      });
    });
  }

  get #method(): Method {
    return this.#session.scenario.methods[this.#session.focus] as Method;
  }

  get #example(): Example | undefined {
    return this.#examples.find(({ name }) => this.#method.program && name === this.#method.label);
  }

  #change(mutate: (method: Method) => unknown): void {
    const session = this.#session;
    void this.#errorMessage.attempt(() =>
      session.change(session.focus, ({ methods }, selected) => void mutate(methods[selected] as Method)),
    );
  }

  #dropProgram(): void {
    this.#forgetDraft();
    this.#change((method) => Object.assign(method, { program: undefined, label: undefined }));
  }

  #forgetDraft(): void {
    clearTimeout(this.#timer);
    this.#endWait();
    this.#drafts.delete(this.#shown?.style ?? -1);
    this.#shown = undefined;
  }

  #typed(): void {
    const style = this.#shown?.style ?? -1;
    this.#drafts.set(style, this.#boxes.map(({ text }) => text) as Texts);
    this.#refused.delete(style);
    clearTimeout(this.#timer);
    const ended = this.#endWait;
    // The page is busy from the key to the answer.
    void whileBusy(() => new Promise<void>((end) => (this.#endWait = end)));
    ended();
    this.#timer = window.setTimeout(() => void this.#submit(style).finally(this.#endWait), TYPING_PAUSE);
  }

  async #submit(style: number): Promise<void> {
    const [session, texts] = [this.#session, this.#drafts.get(style)];
    const method = session.scenario.methods.findIndex((_, m) => session.style(m) === style);
    if (!texts || method < 0) return;
    this.#refused.delete(style);
    const isLatest = (): boolean => this.#drafts.get(style) === texts;
    try {
      const values = this.#values.get(style) ?? {};
      if (!(await session.edit({ kind: "program", method, texts, values })) || !isLatest()) return;
      this.#drafts.delete(style);
      this.#showFault();
    } catch (error) {
      if (!(error instanceof ForetrackError)) throw error;
      if (isLatest()) this.#refused.add(style);
      if (isLatest() && this.#shown?.style === style) this.#showFault(error);
    }
  }

  /** Under the box that it is in, or with nothing clears that. */
  #showFault(error?: ForetrackError): void {
    const at = this.#phases.findIndex(({ key }) => error?.field.endsWith(`program.${key}`));
    const reason = error?.message
      .slice(error.field.length + 2)
      .replace(/^line/, "Line")
      .replace(/^(makes|leaves)/, "This $1");
    for (const [i, { fault }] of this.#phases.entries()) {
      setText(fault, i === at ? `${reason}. The race shows the last program that ran.` : "");
      setHidden(fault, i !== at);
      this.#boxes[i]?.mark(i === at ? error?.span : undefined);
    }
    void this.#errorMessage.attempt(() => {
      if (error && at < 0) throw error;
    });
  }

  #update(): void {
    if (this.#boxes.length === 0) return;
    const racing = this.#session.scenario.methods.map((_, m) => this.#session.style(m));
    for (const kept of [this.#drafts, this.#values])
      for (const style of kept.keys()) if (!racing.includes(style)) kept.delete(style);
    const [{ description, focus }, method] = [this.#session, this.#method];
    const [program, style, refusal] = [
      description.programs[focus],
      this.#session.style(focus),
      description.refusesPrograms,
    ];
    const [texts, before] = [textsOf(program), this.#shown];
    this.#shown = { style, texts: JSON.stringify(texts) };
    // A draft with a mistake in it outlives changes to other controls, and a visit to another method.
    if (before?.style !== style || (before.texts !== this.#shown.texts && !this.#drafts.has(style))) {
      const draft = this.#drafts.get(style);
      for (const [i, box] of this.#boxes.entries()) {
        const text = (draft ?? texts)[i] ?? "";
        // A blank box is not saved, and is left as it was typed.
        if (text !== "" || box.text.trim() !== "") box.replace(text, this.#held === style);
      }
      this.#held = style;
      this.#showFault();
    }
    this.#values.set(style, { ...this.#values.get(style), ...program?.parameters });
    // A draft that was refused may run now, with more steps, say.
    if (this.#drafts.has(style) && this.#refused.has(style)) void this.#submit(style);
    fill(this.#who, swatch(style));
    if (document.activeElement !== this.#name) this.#name.value = method.label ?? "";
    this.#name.placeholder = description.labels[focus] ?? "";
    const { np = 0, nc = 0 } = description.methodWork[focus] ?? {};
    for (const [i, { budget, holder }] of this.#phases.entries()) {
      setText(budget, ["", `Np: ${counted(np, "paid call")}`, `Nc: ${counted(nc, "paid call")}`][i] ?? "");
      setHidden(holder.parentElement as HTMLElement, refusal !== null);
    }
    setText(this.#note, note(method, program, refusal));
    setHidden(this.#credit, !this.#example);
    setText(this.#source, `${this.#example?.source}. `);
    setHidden(this.#back, !method.program);
    // A program's own parameters come first, since the main sliders have the others.
    const controls = (description.methodControls[focus] ?? []).filter(({ key }) => method.program && key !== "order");
    const own = controls.filter(({ name }) => name in (program?.parameters ?? {}));
    this.#sliders.update([...new Set([...own, ...controls])].map((control) => [control, focus]));
  }
}

function note(method: Method, program: Program | null | undefined, refusal: string | null): string {
  if (refusal) return `A program cannot run on ${refusal}. Choose another problem.`;
  if (method.program)
    return "Each grad, value, hess, H * v and solve is a paid call: one step on the clock. A new name gets a slider.";
  if (program)
    return "This program takes the method’s own steps. Edit it, and the race follows. A new name gets a slider.";
  return "No program takes the same steps as this method. Write one in its place, or start from an example.";
}
