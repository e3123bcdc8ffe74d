import { type Child, h } from "./dom.js";
import { iconButton } from "./icons.js";

/** Opens a modal dialog, which leaves the page when it closes. */
export function showDialog(title: string, ...content: Child[]): HTMLDialogElement {
  const heading = h(
    "div",
    { class: "dialog-title" },
    h("h2", {}, title),
    iconButton("close", "Close", () => dialog.close()),
  );
  const dialog = h("dialog", { "aria-label": title }, heading, ...content);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
