/** The Learn view after its article: which lesson is open, the way from one to the next, and the recap. */
import * as wasm from "#wasm";
import { toJson } from "../../js/api/boundary.js";
import { offerArticle } from "../article/offer.js";
import type { Page } from "../core/page.js";
import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import { welcomesMotion } from "../core/speed.js";
import { button, byId, fill, h, type Option, select } from "../ui/dom.js";
import type { Stage } from "../watch/stage.js";
import { Bookmark } from "./bookmark.js";
import { Card, scenarioOf } from "./card.js";
import { guessAt } from "./guesses.js";
import type { Lesson } from "./lesson.js";
import { LESSONS } from "./lessons.js";

const RECAP = { name: "recap", title: "What prediction buys", formerTitle: undefined };
const STOPS = [...LESSONS, RECAP];

export class Learn {
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  readonly #stage: Stage;
  readonly #bookmark: Bookmark;
  readonly #picker = select(
    [
      ["", "The article"],
      ...STOPS.map(({ name, title }, i): Option => [name, i < LESSONS.length ? `${i + 1}. ${title}` : "Recap"]),
    ],
    { id: "lesson-picker", "aria-label": "Lesson" },
  );
  readonly #body = h("div", { class: "scrolling stack", tabindex: 0, role: "group", "aria-label": "The lesson" });

  /** The stop that is on screen, if the view is. */
  #shown: number | undefined;
  #beginning: number | undefined;
  /** The lesson that was last on screen, where the article leads back to. */
  #last = 0;
  #card: Card | undefined;

  constructor(page: Page, session: Session, player: Player, stage: Stage) {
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
    return STOPS.findIndex(({ title, formerTitle }) =>
      [title, formerTitle ?? title].includes(this.#session.scenario.title ?? ""),
    );
  }

  #begin(index: number): void {
    this.#stage.scene.leaveModes();
    this.#beginning = index;
    // A change that is on its way is part of the user's own scenario.
    this.#session.afterChanges(() => this.#beginning === index && void this.#open(index));
  }

  async #open(index: number): Promise<void> {
    const lesson = LESSONS[index];
    if (this.#shown === undefined) this.#bookmark.keep(true);
    this.#shown ??= -1;
    const scenario = lesson ? scenarioOf(lesson) : { ...JSON.parse(wasm.preset("wall")), title: RECAP.title };
    const opened = await this.#session.open(toJson(scenario));
    if (this.#beginning !== index) return;
    this.#beginning = undefined;
    if (!opened) return;
    const measure = lesson ? (lesson.measure ?? "sample") : "ready";
    this.#player.seek(0);
    this.#player.setOpeningSpeed(measure);
    this.#player.play(welcomesMotion());
    this.#shown = -1;
    this.#page.set({ lesson: STOPS[index]?.name, measure });
  }

  /** A link or the history may bring a lesson's scenario with it, already changed. */
  #arrive(): void {
    const named = STOPS.findIndex(({ name }) => name === this.#page.place.lesson);
    if (named >= 0 && named === this.#onStage) {
      if (named !== this.#shown) this.#build(named);
    } else if (this.#beginning === undefined) this.#begin(Math.max(0, named));
  }

  #leave(): void {
    const borrowed = this.#shown !== undefined && (this.#onStage >= 0 || this.#beginning !== undefined);
    [this.#shown, this.#beginning, this.#card] = [undefined, undefined, undefined];
    this.#stage.showAllBounds(false);
    if (!borrowed) return;
    this.#stage.scene.leaveModes();
    void this.#bookmark.restore();
  }

  /** Makes the lesson's scenario the user's own. */
  async #adoptScenario(): Promise<void> {
    const title = `From the lesson “${this.#session.scenario.title}”`;
    if (await this.#session.open(toJson({ ...this.#session.scenario, title }), this.#session.focus))
      this.#page.set({ view: "watch" });
  }

  #recap(): HTMLElement[] {
    const guessed = LESSONS.filter((lesson) => typeof guessAt(lesson) === "number");
    const right = guessed.filter((lesson) => guessAt(lesson) === lesson.right);
    const item = ({ gist }: Lesson, index: number): HTMLElement =>
      h(
        "li",
        {},
        gist,
        button("Revisit", () => this.#begin(index), { class: "quiet", "aria-label": `Revisit lesson ${index + 1}` }),
      );
    return [
      h("ol", { id: "recap" }, ...LESSONS.map(item)),
      h(
        "p",
        {},
        "The clock, aiming ahead and spans are ours, and not the paper's. Only the lesson on its theorem takes its parameters from the paper.",
      ),
      h("p", { hidden: guessed.length === 0 }, `You guessed ${right.length} of ${guessed.length} right.`),
      h(
        "div",
        { class: "row" },
        button("Go to the laboratory", () => this.#page.set({ view: "watch" }), { class: "primary" }),
      ),
    ];
  }

  #build(index: number): void {
    const lesson = LESSONS[index];
    [this.#shown, this.#last, this.#picker.selectedIndex] = [index, lesson ? index : 0, index + 1];
    this.#stage.drawer.show(lesson?.panel);
    this.#stage.showAllBounds(lesson?.allBounds === true);
    this.#card = lesson && new Card(lesson, this.#session, this.#player);
    const navigation = h(
      "div",
      { class: "row onward" },
      button(index + 1 < LESSONS.length ? "Next lesson →" : "Recap →", () => this.#begin(index + 1), { class: "next" }),
      button("Start again", () => this.#begin(index), { class: "quiet" }),
      button("Open in Watch", () => this.#adoptScenario(), {
        class: "quiet",
        "data-help": "Go on with this scenario, with every control",
      }),
    );
    fill(this.#body, ...(this.#card ? [...this.#card.elements, navigation] : this.#recap()));
    this.#body.scrollTop = 0;
    if (!this.#page.embedded) this.#picker.scrollIntoView({ block: "start" });
    this.#card?.refresh();
  }
}
