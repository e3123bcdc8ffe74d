/** The user's own scenario, kept while a lesson borrows the stage. It outlasts a reload. */
import { matrixNames } from "../../js/api/matrix-names.js";
import type { Measure } from "../../js/api/types.js";
import { archive, retrieve } from "../core/archive.js";
import { whileBusy } from "../core/busy.js";
import { shapeOf } from "../core/matrices.js";
import type { Page } from "../core/page.js";
import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import { notify } from "../ui/notice.js";
import { recall, remember } from "../ui/storage.js";

interface Kept {
  text: string;
  focus: number;
  measure: Measure;
  k: number;
  speed: number;
  playing: boolean;
}

export class Bookmark {
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  #kept = recall("own", "sessionStorage");

  constructor(page: Page, session: Session, player: Player) {
    [this.#page, this.#session, this.#player] = [page, session, player];
  }

  /** With `lasting`, its tables are archived too. */
  keep(lasting = false): void {
    const [{ text, focus }, { wantedK: k, speed, playing }] = [this.#session, this.#player];
    this.#kept = JSON.stringify({ text, focus, measure: this.#page.measure, k, speed, playing } satisfies Kept);
    remember("own", this.#kept, "sessionStorage");
    if (lasting) void archive(text);
  }

  restore(): Promise<void> {
    return whileBusy(async () => {
      if (!this.#kept) return;
      const [{ text, focus, measure, k, speed, playing }, borrowed] = [
        JSON.parse(this.#kept) as Kept,
        this.#session.text,
      ];
      if (!matrixNames(text).every(shapeOf)) {
        await retrieve(text);
        await this.#session.settled();
      }
      if (this.#session.text !== borrowed || !(await this.#session.open(text, focus))) return;
      this.#page.set({ measure });
      this.#player.speed = speed;
      this.#player.seek(k);
      this.#player.play(playing);
    }).catch((error: Error) => notify(`Your own scenario cannot be brought back: ${error.message}.`));
  }
}
