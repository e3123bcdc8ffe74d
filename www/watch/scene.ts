/** The scene's card: its caption, its tools, and the handles that can be dragged. */

import type { Camera, Handle } from "../../js/api/types.js";
import type { Page } from "../core/page.js";
import type { Player } from "../core/player.js";
import type { Session } from "../core/session.js";
import type { Plot } from "../parts/plot.js";
import { button, byId, h, setHidden, setText } from "../ui/dom.js";
import { ErrorMessage } from "../ui/notice.js";
import { arrowMove, type Pixel, toPoint } from "../ui/pointer.js";
import { about } from "./about.js";
import { Links } from "./links.js";
import { canSteer, Steering } from "./steering.js";

const HANDLES: Record<Handle, string> = { start: "Starting point", place: "Place of the set", size: "Size of the set" };

export class Scene {
  readonly #page: Page;
  readonly #session: Session;
  readonly #player: Player;
  readonly #plot: Plot;
  readonly #steering: Steering;
  readonly #links: Links;
  readonly #errorMessage = new ErrorMessage();
  readonly #caption = h("p", { class: "caption" });
  readonly #inside = button("Step inside", () => this.toggleInside(), {
    "data-help": "Walk through one sample of the selected method in slow motion",
  });
  readonly #steerButton = button("Steer the target", () => this.toggleSteering(), {
    "data-help": "Your pointer becomes the data, and the methods chase it",
  });
  readonly #grips = new Map<Handle, HTMLElement>();
  #about = "";
  #dragCamera: Camera | undefined;

  constructor(page: Page, session: Session, player: Player, plot: Plot) {
    [this.#page, this.#session, this.#player, this.#plot] = [page, session, player, plot];
    this.#steering = new Steering(session, player, plot, this.#errorMessage);
    for (const handle of Object.keys(HANDLES) as Handle[]) this.#grips.set(handle, this.#grip(handle));
    this.#links = new Links(session, this.#errorMessage);
    plot.element.append(...this.#grips.values(), this.#links.element);
    const tools = h("div", { class: "tools" }, this.#inside, this.#steerButton);
    byId("scene").append(
      h("div", { class: "heading" }, this.#caption, tools),
      this.#errorMessage.element,
      plot.element,
    );
    session.changed.listen(() => {
      this.#errorMessage.clear();
      this.#about = about(session);
    });
    page.changed.listen(() => page.view !== "watch" && this.#steering.stop());
  }

  get steering(): boolean {
    return this.#steering.camera !== undefined;
  }

  /** The view must hold still while the pointer changes the problem. */
  get heldCamera(): Camera | undefined {
    return this.#dragCamera ?? this.#steering.camera;
  }

  get #canSteer(): boolean {
    return this.#page.view === "watch" && canSteer(this.#session);
  }

  /** A program's steps are its own, and cannot be shown. */
  get #canStepInside(): boolean {
    const { runPlots, scenario, focus } = this.#session;
    return runPlots.stepsInside && (this.#player.wantsInside || !scenario.methods[focus]?.program);
  }

  toggleInside(): void {
    if (!this.#canStepInside) return;
    this.#steering.stop();
    this.#player.setInside(!this.#player.wantsInside);
  }

  toggleSteering(): void {
    if (this.steering) this.#steering.stop(this.#steerButton);
    else if (this.#canSteer && !this.#player.wantsInside) this.#steering.start();
  }

  leaveModes(): void {
    this.#steering.stop();
    if (this.#player.wantsInside) this.#player.setInside(false);
  }

  tick(seconds: number): void {
    this.#steering.tick(seconds);
  }

  /** A button over the handle that the module draws, for the pointer and the keyboard alike. */
  #grip(handle: Handle): HTMLElement {
    const grip = h("button", {
      type: "button",
      class: "grip",
      "data-handle": handle,
      "aria-label": `${HANDLES[handle]}. Drag it, or use the arrow keys`,
      hidden: true,
    });
    const move = (pixel: Pixel): void => {
      const camera = this.#dragCamera;
      if (camera)
        void this.#errorMessage.attempt(() =>
          this.#session.edit({ kind: "drag", handle, to: toPoint(camera, pixel) }, true),
        );
    };
    let held = false;
    const hold = (): void => {
      if (!held) this.#dragCamera = this.#plot.drawn.camera ?? undefined;
      held = true;
    };
    const release = (): void => {
      if (!held) return;
      held = false;
      this.#dragCamera = undefined;
      this.#session.commit();
      this.#player.moved.emit();
    };
    grip.addEventListener("pointerdown", ({ pointerId }) => {
      grip.setPointerCapture(pointerId);
      hold();
    });
    grip.addEventListener(
      "pointermove",
      (event) => grip.hasPointerCapture(event.pointerId) && move(this.#plot.locate(event)),
    );
    grip.addEventListener("keydown", (event) => {
      const to = arrowMove(event, this.#plot.drawn.handles.find(([other]) => other === handle)?.[1]);
      if (!to) return;
      hold();
      move(to);
    });
    for (const event of ["lostpointercapture", "keyup", "blur"]) grip.addEventListener(event, release);
    return grip;
  }

  update(): void {
    const { description } = this.#session;
    const inside = this.#player.inside !== undefined;
    const stepping = inside ? `Inside one sample of ${description.labels[this.#session.focus]}.` : undefined;
    setText(this.#caption, this.#steering.instruction ?? stepping ?? this.#about);
    setHidden(this.#inside, !this.#canStepInside || this.steering);
    setHidden(this.#steerButton, !this.#canSteer || inside);
    setText(this.#inside, inside ? "Back to the run" : "Step inside");
    setText(this.#steerButton, this.steering ? "Stop and replay" : "Steer the target");
    this.#links.update(this.#plot.drawn.links, this.#page.zoom);
    for (const [handle, grip] of this.#grips) {
      const at =
        this.steering || this.#page.view === "learn"
          ? undefined
          : this.#plot.drawn.handles.find(([other]) => other === handle)?.[1];
      setHidden(grip, !at);
      if (at) grip.style.translate = `${at[0] * this.#page.zoom}px ${at[1] * this.#page.zoom}px`;
    }
  }
}
