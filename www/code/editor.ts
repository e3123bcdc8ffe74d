/** A box of CodeMirror for one phase of a program. This file is fetched when the first is opened. */
import { autocompletion, type Completion, type CompletionContext, snippetCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { StateEffect, StateField, Transaction } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  hoverTooltip,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { h } from "../ui/dom.js";

/** A name that a program is given, its arguments if it is a function, and what it is. */
export type Given = [name: string, parameters: string, meaning: string];

export const signature = ([name, parameters]: Given): string => (parameters ? `${name}(${parameters})` : name);

const KEYWORD = /^(let|const|if|else|for|in|while|loop|break|continue|return|true|false)\b/;

function colouring(given: Given[]): StreamLanguage<{ depth: number }> {
  return StreamLanguage.define({
    startState: () => ({ depth: 0 }),
    indent: ({ depth }, line, { unit }) => unit * Math.max(depth - Number(/^\s*\}/.test(line)), 0),
    token(stream, state) {
      if (stream.match(/^\/\/.*/)) return "comment";
      if (stream.match(/^\d+(\.\d+)?(e[+-]?\d+)?/i)) return "number";
      if (stream.match(KEYWORD)) return "keyword";
      if (stream.match(/^\w+/)) return given.some(([name]) => name === stream.current()) ? "builtin" : null;
      const sign = stream.next();
      state.depth += Number(sign === "{") - Number(sign === "}");
      return null;
    },
    languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*\}$/ },
  });
}

const STYLES = HighlightStyle.define([
  { tag: tags.comment, class: "remark" },
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.standard(tags.variableName), class: "given" },
]);

const setFault = StateEffect.define<DecorationSet>();
const fault = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, change) => change.effects.find((effect) => effect.is(setFault))?.value ?? marks.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

function completions(given: Given[]): (context: CompletionContext) => { from: number; options: Completion[] } | null {
  const option = (entry: Given): Completion => {
    const [label, parameters, detail] = entry;
    const blanks = parameters.replace(/\w+/g, (name) => `#{${name}}`);
    return parameters
      ? snippetCompletion(`${label}(${blanks})`, { label, displayLabel: signature(entry), detail })
      : { label, detail };
  };
  const options = given.map(option);
  return (context) => {
    const word = context.matchBefore(/\b[a-z]\w*/i);
    const line = context.state.doc.lineAt(context.pos);
    const before = line.text.slice(0, (word?.from ?? context.pos) - line.from);
    // One letter is most often a whole name, and a name after `let` is a new one.
    const isWanted = word !== null && word.text.length > 1 && !/\/\/|\b(let|for)\s+$/.test(before);
    if (!context.explicit && !isWanted) return null;
    // Only names that start so are offered, so that Enter after a name of one's own stays a new line.
    const typed = word?.text ?? "";
    const fitting = options.filter(({ label }) => label.startsWith(typed) && (context.explicit || label !== typed));
    return { from: word?.from ?? context.pos, options: fitting };
  };
}

export class CodeBox {
  readonly #view: EditorView;

  /** `onTyped` is called after each change that the user makes. */
  constructor(parent: HTMLElement, label: string, hint: string, given: Given[], onTyped: () => void) {
    const explain = hoverTooltip(({ state }, at) => {
      const word = state.wordAt(at);
      const entry = word && given.find(([name]) => name === state.sliceDoc(word.from, word.to));
      if (!word || !entry) return null;
      const dom = h("p", { class: "meaning" }, h("code", {}, signature(entry)), ` ${entry[2]}`);
      return { pos: word.from, end: word.to, above: true, create: () => ({ dom }) };
    });
    this.#view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label }),
        placeholder(hint),
        colouring(given),
        syntaxHighlighting(STYLES),
        bracketMatching(),
        indentOnInput(),
        autocompletion({ override: [completions(given)], icons: false }),
        explain,
        fault,
        EditorView.updateListener.of(({ transactions }) => {
          if (transactions.some((change) => change.docChanged && !change.annotation(Transaction.remote))) onTyped();
        }),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  replace(insert: string, canBeUndone: boolean): void {
    if (insert === this.text) return;
    const annotations = [Transaction.remote.of(true), Transaction.addToHistory.of(canBeUndone)];
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert }, annotations });
  }

  /** Marks some characters and their line, or with nothing clears that. */
  mark(span?: readonly [number, number]): void {
    const [from = 0, to = 0] = span?.map((count) => [...this.text].slice(0, count).join("").length) ?? [];
    const marks = [
      Decoration.line({ class: "faulty" }).range(this.#view.state.doc.lineAt(from).from),
      ...(to > from ? [Decoration.mark({ class: "fault" }).range(from, to)] : []),
    ];
    this.#view.dispatch({ effects: setFault.of(span ? Decoration.set(marks, true) : Decoration.none) });
  }
}
