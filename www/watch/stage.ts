/** The animation: which panels show, and the one loop that draws them. */
import { toJson } from "../../js/api/boundary.js";
import type { Panel, Viewpoint } from "../../js/api/types.js";
import { whileBusy, yieldToBrowser } from "../core/busy.js";
import type { Page } from "../core/page.js";
import type { Painter } from "../core/painter.js";
import type { Player } from "../core/player.js";
import type { Pool } from "../core/pool.js";
import type { Session } from "../core/session.js";
import { FASTEST_CLOCK, SPEEDS } from "../core/speed.js";
import type { Exports } from "../dialogs/export.js";
import { alternatives } from "../parts/alternatives.js";
import { measureNote, measureSwitch } from "../parts/measure.js";
import { METRIC_NOTES, metricMenu, metricOf } from "../parts/metric.js";
import { type Figure, Plot } from "../parts/plot.js";
import { button, byId, h, setHidden, setText } from "../ui/dom.js";

import { BoundPanel } from "./bound.js";
import type { Drawer } from "./drawer.js";
import { ErrorCursor } from "./error-cursor.js";
import { Ghosts } from "./ghosts.js";
import { Narration } from "./narration.js";
import { Panels } from "./panels.js";
import { Scene } from "./scene.js";
import { Standings } from "./standings.js";
import { Transport } from "./transport.js";

/** Milliseconds between updates of the text while playing, which keeps the numbers readable. */
const TEXT_INTERVAL = 120;
/** And between those of the text alternatives, which take longer still to hear. */
const WORDS_INTERVAL = 1000;

/** Milliseconds for which the picture before a change stays up at most. */
const HOLD = 300;

export class Stage {
  readonly scene: Scene;
  readonly drawer: Drawer;
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  readonly #plots: Record<"scene" | "timeline" | "error" | "magnifier" | "aside", Plot>;
  readonly #panels: Panels;
  readonly #painter: Painter | undefined;
  readonly #cursor: ErrorCursor;
  readonly #transport: Transport;
  readonly #bound: BoundPanel;
  readonly #ghosts: Ghosts;
  readonly #texts: { update(): void }[];
  readonly #asideTitle = h("p", { class: "caption" });
  readonly #errorNote = h("p", { class: "caption" });
  readonly #slower = button(
    "slow down",
    () => {
      this.#player.speed = this.#clockSpeed ?? this.#player.speed;
    },
    {
      class: "quiet",
      hidden: true,
      "data-help": "At this speed the timeline stands still. Slow playback down to watch it run",
    },
  );
  #frameDue = false;
  #lastFrame: number | undefined;
  #lastText = 0;
  #lastWords = 0;
  #lastChange = 0;
  /** When the oldest change that the scene does not show was made. */
  #heldSince: number | undefined;
  #changeDue = false;
  #allBounds = false;

  constructor(
    page: Page,
    session: Session,
    player: Player,
    exports: Exports,
    drawer: Drawer,
    pool: Pool,
    painter?: Painter,
  ) {
    this.#painter = painter;
    [this.#page, this.#session, this.#player, this.drawer] = [page, session, player, drawer];
    const redraw = (): void => this.#requestFrame();
    const plot = (): Plot => new Plot(page, redraw, painter);
    this.#plots = { scene: plot(), timeline: plot(), error: plot(), magnifier: plot(), aside: plot() };
    this.#panels = new Panels(session);
    this.scene = new Scene(page, session, player, this.#plots.scene);
    this.#cursor = new ErrorCursor(this.#plots.error, page, session, player, redraw);
    this.#transport = new Transport(session, player);
    this.#bound = new BoundPanel(page, session, redraw);
    this.#ghosts = new Ghosts(session, redraw);
    drawer.add("magnifier", h("div", { class: "magnifier" }, this.#plots.magnifier.element));
    drawer.add("bound", this.#bound.element);
    byId("timeline").append(this.#plots.timeline.element, this.#slower);
    byId("errors").append(
      h("div", { class: "heading" }, measureSwitch(page, metricMenu(page, session)), this.#errorNote),
      this.#plots.error.element,
    );
    byId("aside").append(this.#asideTitle, this.#plots.aside.element);
    this.#texts = [new Standings(page, session, player, pool), this.#bound, new Narration(session, player)];
    player.moved.listen(redraw);
    let opened = false;
    session.opened.listen(() => {
      opened = true;
    });
    session.changed.listen(() => {
      [this.#lastChange, this.#changeDue, this.#panels.together] = [performance.now(), true, !opened];
      this.#heldSince ??= this.#lastChange;
      byId("stage").style.setProperty("--methods", String(session.scenario.methods.length));
      opened = false;
    });
    session.progressed.listen(() => {
      // A run that has just begun or ended is drawn at once, and is then ready when the frame starts.
      if (this.#changeDue || !session.computing) void this.#drawSoon();
      else if (session.settingUp || performance.now() - this.#lastText > TEXT_INTERVAL) redraw();
    });
    for (const signal of [page.changed, session.changed, drawer.changed]) signal.listen(() => this.#refresh());
    const names = {
      scene: "Scene",
      timeline: "Timeline",
      error: "Error plot",
      magnifier: "Magnifier",
      dual: "Dual variable",
      weights: "Learned weights",
    };
    exports.offer(() => {
      const panels: Panel[] = page.showsStage
        ? ["scene", "timeline", "error", "magnifier", ...[this.#aside() ?? []].flat()]
        : [];
      return panels.map((panel) => ({
        name: names[panel],
        figure: this.#figure(panel),
        playback: panel === "scene" ? { view: JSON.parse(this.#view(panel)), rate: player.rate } : undefined,
      }));
    });
  }

  /** For a lesson that compares the bounds. */
  showAllBounds(all: boolean): void {
    this.#allBounds = all;
    this.#requestFrame();
  }

  /** The highest speed at which the timeline runs. */
  get #clockSpeed(): number | undefined {
    const { rate, speed } = this.#player;
    return SPEEDS.filter((other) => (rate / speed) * other <= FASTEST_CLOCK).at(-1);
  }

  /** The panel beside the error plot. */
  #aside(): "dual" | "weights" | undefined {
    const { scenario, description, focus } = this.#session;
    const adaptive = scenario.methods.map(({ predictor, program }) => predictor.kind === "adaptive" && !program);
    if (description.dual && !adaptive[focus]) return "dual";
    return adaptive.includes(true) ? "weights" : undefined;
  }

  #view(panel: Panel): string {
    const { inside, playhead, wantedPlayhead, playing, rate } = this.#player;
    const clockRuns = panel === "timeline" && playing && rate <= FASTEST_CLOCK;
    // The error plot is painted again only when its cursor has moved to another sample, or by a pixel of the screen.
    const grain = Math.max(1, Math.floor(this.#session.scenario.steps / this.#plots.error.pixels.width));
    const cursor = playing ? grain * Math.floor(wantedPlayhead / grain) : wantedPlayhead;
    return JSON.stringify({
      playhead: panel === "error" ? cursor : panel === "timeline" && !clockRuns ? 0 : playhead,
      focus: this.#session.focus,
      hover: panel === "error" ? (this.#cursor.k ?? null) : null,
      camera: this.scene.heldCamera ?? null,
      stage: inside?.stage ?? null,
      measure: this.#page.measure,
      metric: metricOf(this.#page, this.#session),
      allBounds: this.#bound.showsAll || this.#allBounds,
      ghosts: panel === "error" ? this.#ghosts.strength : 0,
      clockRuns,
      magnified: true,
    } satisfies Viewpoint);
  }

  #figure(panel: Panel): Figure {
    return {
      draw: (canvas, sheet) => this.#session.runPlots.draw(canvas, sheet, toJson(panel), this.#view(panel)),
      svg: (sheet) => this.#session.runPlots.svg(sheet, toJson(panel), this.#view(panel)),
    };
  }

  #refresh(): void {
    this.#lastText = this.#lastWords = Number.NEGATIVE_INFINITY;
    this.#requestFrame();
  }

  async #drawSoon(): Promise<void> {
    this.#changeDue = false;
    this.#refresh();
    this.#panels.together &&= performance.now() - this.#lastChange < HOLD;
    if (!this.#panels.together) return;
    // By then the worker has been asked for more.
    await yieldToBrowser();
    if (this.#frameDue && this.#page.showsStage && !this.#player.playing) this.#drawPlots(performance.now());
  }

  /** False while some wait: for their turn, or for the new run to have more to show. */
  #drawPlots(now: number): boolean {
    const [player, session, plots, aside] = [this.#player, this.#session, this.#plots, this.#aside()];
    const held =
      session.computing &&
      (session.nearEnd || player.playhead < player.wantedPlayhead) &&
      this.#heldSince !== undefined &&
      now - this.#heldSince < HOLD;
    if (!held) this.#heldSince = undefined;
    const wanted: [Plot, Panel][] = [
      [plots.error, "error"],
      [plots.timeline, "timeline"],
    ];
    if (!held) wanted.push([plots.scene, "scene"], [plots.magnifier, "magnifier"]);
    if (!held && aside) wanted.push([plots.aside, aside]);
    return (
      this.#panels.draw(
        wanted.map(([plot, panel]) => [plot, panel, this.#view(panel)]),
        now,
      ) && !held
    );
  }

  #requestFrame(): void {
    if (this.#frameDue || !this.#session.text) return;
    this.#frameDue = true;
    requestAnimationFrame((now) => this.#frame(now));
  }

  #frame(now: number): void {
    const [player, plots, aside] = [this.#player, this.#plots, this.#aside()];
    const running = this.#page.showsStage && (player.playing || this.scene.steering);
    const seconds = Math.min(0.1, (now - (this.#lastFrame ?? now)) / 1000);
    this.#lastFrame = running ? now : undefined;
    if (running) {
      player.tick(seconds);
      this.scene.tick(seconds);
    }
    this.#frameDue = false;
    if (!this.#page.showsStage) return;
    setHidden(byId("narration"), !player.inside);
    for (const id of ["timeline", "errors"]) setHidden(byId(id), player.inside !== undefined);
    setHidden(byId("aside"), player.inside !== undefined || !aside);
    if (!this.#drawPlots(now)) {
      this.#requestFrame();
      void whileBusy(() => new Promise(requestAnimationFrame));
      return;
    }
    this.scene.update();
    this.#transport.update();
    setHidden(this.#slower, !player.playing || player.rate <= FASTEST_CLOCK || this.#clockSpeed === undefined);
    if (!running || player.inside || now - this.#lastText > TEXT_INTERVAL) {
      this.#lastText = now;
      for (const text of this.#texts) text.update();
    }
    if (!running || now - this.#lastWords > WORDS_INTERVAL) {
      this.#lastWords = now;
      const words = alternatives(this.#session, player.k, this.#page.measure);
      const metric = metricOf(this.#page, this.#session);
      if (metric) words.error = `Each method's ${metric}, on a logarithmic scale. ${METRIC_NOTES[metric]}`;
      setText(this.#errorNote, metric ? METRIC_NOTES[metric] : measureNote(this.#session.scenario, this.#page.measure));
      for (const name of ["scene", "timeline", "error", "magnifier"] as const) plots[name].describe(words[name]);
      plots.aside.describe(words[aside ?? "dual"]);
      setText(
        this.#asideTitle,
        aside === "weights" ? "The adaptive predictor is ours. The paper's theorem does not cover it." : "",
      );
    }
    if (running) this.#requestFrame();
    else this.#painter?.finish();
  }
}
