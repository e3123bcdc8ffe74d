/** Play, pause, step, restart, scrub and speed. */

import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import { SPEEDS } from "../core/speed.js";
import { byId, fill, h, select, setText } from "../ui/dom.js";
import { whole } from "../ui/format.js";
import { GLOSSARY } from "../ui/glossary.js";
import { icon, iconButton } from "../ui/icons.js";

export class Transport {
  readonly #session: Session;
  readonly #player: Player;
  readonly #play: HTMLButtonElement;
  readonly #scrub = h("input", { id: "scrub", type: "range", min: 0, "aria-label": "Sample" });
  readonly #speed = select(
    SPEEDS.map((speed) => [String(speed), speed < 1 ? `1/${1 / speed}×` : `${speed}×`]),
    { id: "speed", "aria-label": "Speed" },
  );
  readonly #position = h("span", { id: "position", "data-help": GLOSSARY.k?.[1] });

  constructor(session: Session, player: Player) {
    [this.#session, this.#player] = [session, player];
    this.#play = iconButton("play", "Play", () => player.toggle());
    this.#play.classList.add("primary");
    this.#scrub.addEventListener("input", () => {
      const k = this.#scrub.valueAsNumber;
      if (player.playing) player.play(false);
      player.seek(k);
    });
    this.#scrub.addEventListener("change", () => player.settled.emit());
    this.#speed.addEventListener("change", () => {
      player.speed = Number(this.#speed.value);
    });
    byId("transport").append(
      iconButton("restart", "Restart", () => player.seek(0)),
      iconButton("back", "Step back", () => player.step(-1)),
      this.#play,
      iconButton("on", "Step on", () => player.step(1)),
      this.#scrub,
      this.#position,
      this.#speed,
    );
  }

  update(): void {
    const [{ playing, k, speed }, { scenario, runPlots, finished, settingUp }] = [this.#player, this.#session];
    const label = playing ? "Pause" : "Play";
    if (this.#play.getAttribute("aria-label") !== label) {
      this.#play.setAttribute("aria-label", label);
      this.#play.dataset.help = label;
      fill(this.#play, icon(playing ? "pause" : "play"));
    }
    if (this.#scrub.max !== String(scenario.steps)) this.#scrub.max = String(scenario.steps);
    if (this.#scrub.valueAsNumber !== k) this.#scrub.valueAsNumber = k;
    if (this.#speed.value !== String(speed)) this.#speed.value = String(speed);
    const computed = settingUp
      ? " (setting up…)"
      : finished
        ? ""
        : ` (${Math.floor((100 * runPlots.reached) / scenario.steps)}% computed)`;
    setText(this.#position, `k = ${whole(k)}${computed}`);
  }
}
