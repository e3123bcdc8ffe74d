/** The Learn view: guess, move a control, and read the answer from the run. */
import * as wasm from "#wasm";
import { toJson } from "../../js/api/boundary.js";
import type { Scenario } from "../../js/api/types.js";
import { whileBusy } from "../core/busy.js";
import type { Page } from "../core/page.js";
import { type Player, welcomesMotion } from "../core/player.js";
import { clerk } from "../core/remote.js";
import type { Session } from "../core/session.js";
import { Sliders, sliderFor } from "../parts/slider.js";
import { button, byId, fill, h, select, setText } from "../ui/dom.js";
import { addMethod } from "../watch/methods.js";
import type { Stage } from "../watch/stage.js";
import { LESSONS, type Lesson, type Reading } from "./lessons.js";

function scenarioOf(lesson: Lesson): Scenario {
  const scenario: Scenario = JSON.parse(wasm.preset(lesson.preset));
  lesson.prepare(scenario);
  return { ...scenario, title: lesson.title };
}

async function firstReading(lesson: Lesson): Promise<Reading> {
  const scenario = scenarioOf(lesson);
  return { scenario, methods: await clerk.ask("summarise", toJson(scenario)) };
}

export class Learn {
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  readonly #stage: Stage;
  readonly #picker = select(
    LESSONS.map(({ name, title }, i) => [name, `${i + 1}. ${title}`]),
    { id: "lesson-picker", "aria-label": "Lesson" },
  );
  readonly #body = h("div", { class: "scrolling stack" });
  #shown: Lesson | undefined;
  #refresh = (): void => {};

  constructor(page: Page, session: Session, player: Player, stage: Stage) {
    [this.#page, this.#session, this.#player, this.#stage] = [page, session, player, stage];
    this.#picker.addEventListener("change", () => this.#begin(this.#picker.selectedIndex));
    byId("lesson").append(this.#picker, this.#body);
    page.changed.listen(() => this.#arrive());
    session.progressed.listen(() => this.#refresh());
  }

  async #begin(index: number): Promise<void> {
    const lesson = LESSONS[index] as Lesson;
    this.#stage.scene.leaveModes();
    if (!(await this.#session.open(toJson(scenarioOf(lesson))))) return;
    this.#player.seek(0);
    this.#player.play(welcomesMotion());
    this.#shown = undefined;
    this.#page.set({ lesson: lesson.name });
  }

  /** A link or the history may bring a lesson's scenario with it, already changed. */
  #arrive(): void {
    if (this.#page.view !== "learn") return;
    const index = Math.max(
      0,
      LESSONS.findIndex(({ name }) => name === this.#page.place.lesson),
    );
    const lesson = LESSONS[index] as Lesson;
    if (this.#session.scenario.title !== lesson.title || this.#page.place.lesson !== lesson.name)
      void this.#begin(index);
    else if (lesson !== this.#shown) this.#build(lesson, index);
  }

  #build(lesson: Lesson, index: number): void {
    const [session, { key, min, max, goal }] = [this.#session, lesson.control];
    let start: Reading | undefined;
    void whileBusy(async () => {
      start = await firstReading(lesson);
      this.#refresh();
    });
    this.#shown = lesson;
    this.#picker.value = lesson.name;
    this.#stage.closeup.select(lesson.showsBound ? 1 : 0);
    const radios = lesson.options.map((_, value) => h("input", { type: "radio", name: "guess", value }));
    const question = h(
      "fieldset",
      { class: "question" },
      h("legend", {}, lesson.question),
      ...lesson.options.map((option, i) => h("label", {}, radios[i], option)),
    );
    const sliders = new Sliders(session);
    sliders.element.classList.add("roomy");
    const setGoal = (): Promise<boolean> =>
      session.edit({ kind: "set", key, value: goal, method: sliderFor(session, key)?.[1] ?? null });
    const task = h(
      "p",
      { class: "task" },
      h("b", {}, lesson.task),
      button("Do it for me", setGoal, { class: "quiet" }),
    );
    const [verdict, reading, finaleReading] = [
      h("b", { id: "verdict" }),
      h("p", { id: "reading" }),
      h("p", { id: "finale" }),
    ];
    const invite = button("Add the adaptive predictor", () => addMethod(session, lesson.finale?.predictor));
    const answer = h(
      "div",
      { id: "answer", class: "answer stack", "aria-live": "polite" },
      reading,
      h("p", {}, verdict, lesson.moral),
    );
    if (lesson.finale) answer.append(h("p", {}, lesson.finale.invitation), invite, finaleReading);
    const next =
      index + 1 < LESSONS.length && button("Next lesson →", () => this.#begin(index + 1), { class: "primary" });
    const navigation = h(
      "div",
      { class: "row" },
      button("Start again", () => this.#begin(index)),
      next,
    );
    fill(this.#body, h("p", {}, lesson.introduction), question, task, sliders.element, answer, navigation);
    this.#body.scrollTop = 0;

    let revealDue = false;
    this.#refresh = () => {
      const entry = sliderFor(session, key);
      if (this.#page.view !== "learn" || session.scenario.title !== lesson.title || !entry) return;
      const [control, ...rest] = entry;
      sliders.update([[{ ...control, min, max }, ...rest]]);
      if (!session.finished || !start) return;
      const now: Reading = { scenario: session.scenario, methods: session.summaries };
      answer.hidden = now.methods.every(({ asymptotic }, m) => asymptotic === start?.methods[m]?.asymptotic);
      const guess = radios.findIndex((radio) => radio.checked);
      setText(
        verdict,
        `${guess < 0 ? "The answer" : guess === lesson.right ? "You were right" : "Not as you guessed"}: ${lesson.options[lesson.right]?.replace(/^[A-Z](?=[a-z])/, (c) => c.toLowerCase())}. `,
      );
      setText(reading, lesson.reading(now, start));
      invite.hidden = now.scenario.methods.at(-1)?.predictor.kind === lesson.finale?.predictor.kind;
      setText(finaleReading, invite.hidden ? (lesson.finale?.reading(now) ?? "") : "");
      if (revealDue && !answer.hidden) answer.scrollIntoView({ block: "nearest" });
      revealDue &&= answer.hidden;
    };
    question.addEventListener("change", this.#refresh);
    // Only once the slider is let go, since scrolling would move it from under the pointer.
    const reveal = async (): Promise<void> => {
      await session.settled();
      revealDue = true;
      this.#refresh();
    };
    sliders.element.addEventListener("change", reveal);
    for (const action of [task, invite]) action.addEventListener("click", reveal);
    answer.hidden = true;
    this.#refresh();
  }
}
