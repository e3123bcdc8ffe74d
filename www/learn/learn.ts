/** The Learn view after its article: which lesson is open, the way from one to the next, and the recap. */
import { ForetrackError, toJson } from "../../js/api/boundary.js";
import { offerArticle } from "../article/offer.js";
import { whileBusy } from "../core/busy.js";
import { type Lesson, type Question, START } from "../core/lesson.js";
import type { Page } from "../core/page.js";
import type { Player } from "../core/player.js";
import { helperWorker } from "../core/remote.js";
import type { Session } from "../core/session.js";
import { welcomesMotion } from "../core/speed.js";
import type { LessonEditor } from "../dialogs/lesson-editor.js";
import { checkQuestion } from "../question/check.js";
import { prose } from "../question/prose.js";
import { button, byId, fill, h, type Option, select, setOptions } from "../ui/dom.js";
import { notify } from "../ui/notice.js";
import type { Stage } from "../watch/stage.js";
import { Bookmark } from "./bookmark.js";
import { Card, typeset } from "./card.js";
import { ourStops, type Stop, stopsOf } from "./course.js";

export class Learn {
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  readonly #stage: Stage;
  readonly #bookmark: Bookmark;
  readonly #editor: LessonEditor;
  readonly #picker = select([], { id: "lesson-picker", "aria-label": "Lesson" });
  readonly #body = h("div", { class: "scrolling stack", tabindex: 0, role: "group", "aria-label": "The lesson" });

  readonly #ours = ourStops();
  /** A lesson that is not ours, and the stops of that or else of ours. */
  #own: Lesson | undefined;
  #stops = this.#ours;
  /** The stop that is on screen, if the view is. */
  #shown: number | undefined;
  #beginning: number | undefined;
  /** The lesson that was last on screen, where the article leads back to. */
  #last = 0;
  #card: Card | undefined;

  constructor(page: Page, session: Session, player: Player, stage: Stage, editor: LessonEditor) {
    this.#editor = editor;
    [this.#page, this.#session, this.#player, this.#stage] = [page, session, player, stage];
    this.#bookmark = new Bookmark(page, session, player);
    this.#picker.addEventListener("change", () =>
      this.#picker.value ? this.#begin(this.#picker.selectedIndex - 1) : page.set({ lesson: undefined }),
    );
    offerArticle(page, () => this.#begin(this.#last));
    byId("lesson").append(this.#picker, this.#body);
    page.changed.listen(() => (page.place.lesson === undefined ? this.#leave() : this.#arrive()));
    // A link or the history may bring a lesson at any moment.
    for (const signal of [page.changed, session.committed])
      signal.listen(
        () => page.place.lesson === undefined && session.text && this.#onStage < 0 && this.#bookmark.keep(),
      );
    session.progressed.listen(() => this.#shown === this.#onStage && this.#card?.refresh());
  }

  /** The stop whose scenario is open, or -1. */
  get #onStage(): number {
    return this.#stops.findIndex(({ titles }) => titles.includes(this.#session.scenario.title ?? ""));
  }

  #setLesson(own: Lesson | undefined): void {
    [this.#own, this.#stops] = [own, own ? stopsOf(own) : this.#ours];
  }

  /** Whether a question of someone's own can be asked. If not, it says why and leaves the lesson. */
  async #canAsk(index: number): Promise<boolean> {
    const question = this.#own?.questions[index];
    try {
      if (question)
        await whileBusy(() => checkQuestion(question, index, (...args) => helperWorker.ask("describe", ...args)));
      return true;
    } catch (error) {
      if (!(error instanceof ForetrackError)) throw error;
      notify(`This question cannot be asked. ${error.message}.`);
      this.#page.set({ view: "watch" });
      return false;
    }
  }

  #begin(index: number): void {
    this.#stage.scene.leaveModes();
    this.#beginning = index;
    // A change that is on its way is part of the user's own scenario.
    this.#session.afterChanges(() => this.#beginning === index && void this.#open(index));
  }

  async #open(index: number): Promise<void> {
    const stop = this.#stops[index] as Stop;
    if (this.#shown === undefined) this.#bookmark.keep(true);
    this.#shown ??= -1;
    if (this.#own && !((await this.#canAsk(index)) && this.#beginning === index)) return;
    const { scenario, measure } = stop.open();
    const opened = await this.#session.open(toJson({ ...scenario, title: stop.titles[0] }));
    if (this.#beginning !== index) return;
    this.#beginning = undefined;
    if (!opened) return;
    this.#player.seek(0);
    this.#player.setOpeningSpeed(measure);
    this.#player.play(welcomesMotion());
    this.#shown = -1;
    this.#page.set({ lesson: stop.name, own: this.#own, measure });
  }

  /** A link or the history may bring a lesson's scenario with it, already changed. */
  #arrive(): void {
    const { lesson = "", own } = this.#page.place;
    const isStart = lesson.startsWith(START);
    const isAnother = own !== this.#own && (isStart || JSON.stringify(own) !== JSON.stringify(this.#own));
    if (isAnother) {
      this.#setLesson(own);
      [this.#shown, this.#beginning] = [this.#shown === undefined ? undefined : -1, undefined];
    }
    const named = this.#stops.findIndex(({ name }) => name === lesson);
    if (named >= 0 && named === this.#onStage) {
      if (named === this.#shown) return;
      if (!isAnother || !own) this.#build(named);
      else
        void this.#canAsk(named).then(
          (can) => can && own === this.#own && named === this.#onStage && this.#build(named),
        );
    } else if (this.#beginning === undefined) {
      const wanted = isStart ? Number(lesson.slice(START.length)) : named;
      this.#begin(this.#stops[wanted] ? wanted : 0);
    }
  }

  #leave(): void {
    const borrowed = this.#shown !== undefined && (this.#onStage >= 0 || this.#beginning !== undefined);
    [this.#shown, this.#beginning, this.#card] = [undefined, undefined, undefined];
    this.#setLesson(undefined);
    this.#stage.showAllBounds(false);
    if (!borrowed) return;
    this.#stage.scene.leaveModes();
    void this.#bookmark.restore();
  }

  /** Makes the lesson's scenario the user's own. */
  async #adoptScenario(): Promise<void> {
    const title = `From the lesson “${this.#session.scenario.title?.slice(0, 170)}”`;
    if (await this.#session.open(toJson({ ...this.#session.scenario, title }), this.#session.focus))
      this.#page.set({ view: "watch" });
  }

  get #questions(): Question[] {
    return this.#stops.flatMap((stop) => stop.open().question ?? []);
  }

  #recap(): HTMLElement[] {
    const questions = this.#questions;
    const guesses = questions.map((_, i) => this.#stops[i]?.guess.choice);
    const guessed = guesses.filter((guess) => typeof guess === "number").length;
    const right = questions.filter(({ answer }, i) => guesses[i] === answer).length;
    const item = ({ summary, title }: Question, index: number): HTMLElement =>
      h(
        "li",
        {},
        ...prose(summary ?? title, typeset),
        button("Revisit", () => this.#begin(index), { class: "quiet", "aria-label": `Revisit lesson ${index + 1}` }),
      );
    return [
      h("ol", { id: "recap" }, ...questions.map(item)),
      h(
        "p",
        { hidden: this.#own !== undefined },
        "The clock, aiming ahead and spans are ours, and not the paper's. Only the lesson on its theorem takes its parameters from the paper.",
      ),
      h("p", { hidden: guessed === 0 }, `You guessed ${right} of ${guessed} right.`),
      h(
        "div",
        { class: "row" },
        button("Go to the laboratory", () => this.#page.set({ view: "watch" }), { class: "primary" }),
        button("Copy and change", () => this.#editor.copy({ ...this.#own, questions }), { class: "quiet" }),
      ),
    ];
  }

  #navigation(index: number): HTMLElement {
    const next = this.#stops[index + 1];
    const onward = next?.name === "recap" ? "Recap →" : `Next ${this.#own ? "question" : "lesson"} →`;
    return h(
      "div",
      { class: "row onward" },
      next && button(onward, () => this.#begin(index + 1), { class: "next" }),
      button("Start again", () => this.#begin(index), { class: "quiet" }),
      button("Open in Watch", () => this.#adoptScenario(), {
        class: "quiet",
        "data-help": "Go on with this scenario, with every control",
      }),
    );
  }

  #build(index: number): void {
    const stop = this.#stops[index] as Stop;
    const { question } = stop.open();
    [this.#shown, this.#last] = [index, question && !this.#own ? index : 0];
    setOptions(
      this.#picker,
      [["", "The article"], ...this.#stops.map(({ name, label }): Option => [name, label])],
      stop.name,
    );
    this.#stage.drawer.show(question?.panel);
    this.#stage.showAllBounds(question?.allBounds === true);
    this.#card = question && new Card(question, stop.guess, this.#session, this.#player);
    if (question && this.#card) {
      const copy = button(
        "Copy and change",
        () => this.#editor.copy(this.#own ?? { questions: [question] }, this.#own ? index : 0),
        {
          class: "quiet",
          "data-help": "Make a question of your own from this one. It shows the answer.",
        },
      );
      fill(this.#body, ...this.#card.elements, copy, this.#navigation(index));
    } else fill(this.#body, ...this.#recap());
    this.#body.scrollTop = 0;
    if (!this.#page.embedded) this.#picker.scrollIntoView({ block: "start" });
    this.#card?.refresh();
  }
}
