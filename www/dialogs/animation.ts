/** Saving the scene as it plays, as a GIF or a video. The encoders are fetched when they are first needed. */
import { ForetrackError } from "../../js/api/boundary.js";
import type { Viewpoint } from "../../js/api/types.js";
import { type Clip, type Encode, Frames } from "../animation/frames.js";
import { whileBusy, yieldToBrowser } from "../core/busy.js";
import type { Session } from "../core/session.js";
import { showDialog } from "../ui/dialog.js";
import { button, field, fill, h, setHidden, setText } from "../ui/dom.js";
import { download } from "../ui/download.js";
import { ErrorMessage } from "../ui/notice.js";
import { numberBox, readNumber } from "../ui/number-box.js";

/** Where the page's playhead is, and the samples that it plays in a second. */
export interface Playback {
  view: Viewpoint;
  rate: number;
}

const LONGEST = 60;

interface Format {
  perSecond: number;
  scale: number;
  encoder(): Promise<Encode>;
}

const GIF: Format = { perSecond: 20, scale: 1, encoder: async () => (await import("../animation/gif.js")).encodeGif };
const VIDEO: Format = {
  perSecond: 30,
  scale: 1.5,
  encoder: async () => (await import("../animation/video.js")).encodeVideo,
};

export function showAnimation(session: Session, { view, rate }: Playback): void {
  const [seconds, withError, dark] = [
    numberBox("seconds"),
    h("input", { type: "checkbox" }),
    h("input", { type: "checkbox" }),
  ];
  const [preview, about, errorMessage] = [
    h("div"),
    h("p", { class: "aside", role: "status" }),
    new ErrorMessage("file"),
  ];
  const [bar, { text }] = [h("progress", { "aria-label": "Frames encoded" }), session];
  let job = new AbortController();
  const first = numberBox("first-sample");
  [first.value, seconds.value] = [String(Math.floor(view.playhead)), "10"];

  /** It starts earlier than is asked if the run would end first. */
  const clip = (): Clip => {
    const [wanted, { steps }] = [readNumber(seconds.value), session.scenario];
    if (!(wanted >= 0.1 && wanted <= LONGEST)) throw new ForetrackError("Seconds", `must be from 0.1 to ${LONGEST}`);
    const [span, from] = [Math.min(wanted * rate, steps), readNumber(first.value, true)];
    if (!(from >= 0 && from <= steps)) throw new ForetrackError("From sample", `must be from 0 to ${steps}`);
    const playhead = Math.floor(Math.min(from, steps - span));
    return {
      view: { ...view, playhead },
      rate,
      seconds: span / rate,
      withError: withError.checked,
      dark: dark.checked,
    };
  };
  const showPreview = (): void => {
    const chosen = clip();
    const [frames, from] = [new Frames(session.runPlots, chosen, 1, 1.5), chosen.view.playhead];
    frames.draw(0);
    Object.assign(frames.canvas, { id: "animation-preview", role: "img", ariaLabel: "Its first frame" });
    fill(preview, frames.canvas);
    setText(about, `Samples ${from} to ${Math.round(from + chosen.seconds * rate)}, at the page's speed.`);
  };
  const encode = async ({ perSecond, scale, encoder }: Format, signal: AbortSignal): Promise<void> => {
    const frames = new Frames(session.runPlots, clip(), perSecond, scale);
    const between = async (frame: number): Promise<void> => {
      bar.value = frame / frames.count;
      await yieldToBrowser();
      signal.throwIfAborted();
      if (session.text !== text) throw new ForetrackError("The scenario", "has changed. Export it again");
    };
    // The scene's frame and the magnifier are fitted to the whole run.
    while (session.computing) await between(0).then(() => new Promise((resolve) => setTimeout(resolve, 50)));
    const { blob, extension } = await (await encoder())(frames, between);
    signal.throwIfAborted();
    download(session.scenario.title ?? "animation", extension, blob);
    setText(about, `Saved: ${frames.count} frames, ${(blob.size / 1e6).toFixed(1)} MB.`);
  };
  const save = async (format: Format): Promise<void> => {
    job = new AbortController();
    const { signal } = job;
    const attempt = (): Promise<void> =>
      encode(format, signal).catch((error: Error) => {
        if (!signal.aborted)
          throw error instanceof ForetrackError
            ? error
            : new ForetrackError("The animation", `could not be made: ${error.message}`);
      });
    showWork(true);
    await whileBusy(() => errorMessage.attempt(attempt));
    showWork(false);
  };
  const saveGif = button("Save a GIF", () => save(GIF), { class: "primary" });
  // beyond-baseline: without it, no video is offered.
  const canEncode = "VideoEncoder" in window;
  const actions = h(
    "div",
    { class: "row" },
    saveGif,
    canEncode
      ? button("Save a video", () => save(VIDEO))
      : h("span", { class: "aside" }, "This browser cannot encode a video."),
  );
  const cancel = button("Cancel", () => job.abort());
  const progress = h("div", { class: "progress", hidden: true }, bar, cancel);
  const options = h(
    "fieldset",
    { class: "checks" },
    field("From sample", first),
    field("Seconds", seconds),
    h("label", {}, withError, "With the error plot"),
    h("label", {}, dark, "Dark"),
  );
  const showWork = (isWorking: boolean): void => {
    options.disabled = isWorking;
    setHidden(actions, isWorking);
    setHidden(progress, !isWorking);
    (isWorking ? cancel : saveGif).focus();
  };
  options.addEventListener("change", () => errorMessage.attempt(showPreview));
  showPreview();
  const dialog = showDialog("Animation", preview, options, about, errorMessage.element, actions, progress);
  dialog.classList.add("wide");
  dialog.addEventListener("close", () => job.abort());
}
