/** How strongly the curves that the last change replaced still show. They stay for a while, and then fade. */
import type { Session } from "../core/session.js";

/** Milliseconds at full strength, and for each step of the fading. Each step redraws the plot's backdrop. */
const [STAY, STEP, STEPS] = [4000, 250, 6];

export class Ghosts {
  strength = 0;
  #timer = 0;

  constructor(session: Session, redraw: () => void) {
    const fade = (): void => {
      this.strength = Math.max(0, Math.round(this.strength * STEPS - 1) / STEPS);
      if (this.strength > 0) this.#timer = window.setTimeout(fade, STEP);
      redraw();
    };
    let text = "";
    session.changed.listen(() => {
      // Selecting a method brings no ghost back.
      if (session.text === text) return;
      [text, this.strength] = [session.text, 1];
      clearTimeout(this.#timer);
      this.#timer = window.setTimeout(fade, STAY);
    });
  }
}
