/** Saving the scenario, the results and the plots as files. */
import { collect, toJson } from "../../js/api/boundary.js";
import type { Sheet } from "../../js/api/types.js";
import { whileBusy, yieldToBrowser } from "../core/busy.js";
import { helperWorker } from "../core/remote.js";
import type { Session } from "../core/session.js";
import type { Figure } from "../parts/plot.js";
import { showDialog } from "../ui/dialog.js";
import { button, h } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { notify } from "../ui/notice.js";
import { type Playback, showAnimation } from "./animation.js";

/** What a view offers for export: a plot, its numbers, or both. */
export interface Offer {
  name: string;
  figure?: Figure;
  csv?: () => Promise<BlobPart[] | undefined>;
  /** For a scene: how it is being played. */
  playback?: Playback;
}

/** Figures have one size and a white ground, whatever the window and the theme are. */
const PAPER: Sheet = { width: 720, height: 420, dark: false, export: true };
const PNG_SCALE = 3;

function buttons({ name, figure, csv }: Offer): HTMLElement[] {
  const actions: Record<string, (() => void) | undefined> = {
    SVG: figure && (() => download(name, "svg", new Blob([figure.svg(toJson(PAPER))], { type: "image/svg+xml" }))),
    PNG:
      figure &&
      (() => {
        const canvas = h("canvas", { width: PNG_SCALE * PAPER.width, height: PNG_SCALE * PAPER.height });
        figure.draw(canvas, toJson(PAPER));
        canvas.toBlob((blob) => blob && download(name, "png", blob));
      }),
    // The byte-order mark makes spreadsheets read Greek letters and accents as UTF-8.
    CSV:
      csv &&
      (async () => {
        const pieces = await whileBusy(csv);
        if (pieces) download(name, "csv", new Blob(["\ufeff", ...pieces], { type: "text/csv" }));
      }),
  };
  return Object.entries(actions).flatMap(([format, save]) =>
    save ? [button(format, save, { "aria-label": `${name} as ${format}` })] : [],
  );
}

export class Exports {
  readonly #session: Session;
  readonly #sources: (() => Offer[])[] = [];

  constructor(session: Session) {
    this.#session = session;
  }

  /** `source` gives what its view offers at the moment. */
  offer(source: () => Offer[]): void {
    this.#sources.push(source);
  }

  async saveScenario(): Promise<void> {
    await this.#session.settled();
    download("scenario", "json", await whileBusy(() => helperWorker.ask("scenarioFile", this.#session.text)));
  }

  /** The samples computed so far, written a few at a time so that the page keeps answering. */
  async #results(): Promise<BlobPart[] | undefined> {
    const [{ runPlots, text }, pieces] = [this.#session, [] as BlobPart[]];
    for (let k = 0, end = runPlots.reached + 1; k < end; await yieldToBrowser()) {
      if (this.#session.text !== text)
        return void notify("The scenario changed before its results were saved. Export them again.");
      pieces.push(
        new Blob(
          collect((sink) => {
            k = runPlots.csv(k, end, sink);
          }),
        ),
      );
    }
    return pieces;
  }

  show(): void {
    const row = (name: string, ...actions: HTMLElement[]): HTMLElement => h("li", {}, h("span", {}, name), ...actions);
    const results: Offer = {
      name: this.#session.finished ? "Results" : "Results so far",
      csv: () => this.#results(),
    };
    const offers = [results, ...this.#sources.flatMap((source) => source())];
    const scenario = row(
      "Scenario",
      button("JSON", () => this.saveScenario(), { "aria-label": "Scenario as JSON" }),
    );
    const playback = offers.find((offer) => offer.playback)?.playback;
    const animate = (): void => {
      dialog.close();
      if (playback) showAnimation(this.#session, playback);
    };
    const animation = playback && row("Animation", button("GIF or video…", animate));
    const dialog = showDialog(
      "Export",
      h("ul", { class: "exports" }, scenario, animation, ...offers.map((offer) => row(offer.name, ...buttons(offer)))),
    );
  }
}
