/** Text that is made to be copied: links and markup. */
import { button, h } from "../ui/dom.js";

/** This page's address, without its query or its state. */
export const pageAddress = (): string => location.href.replace(/[?#].*/s, "");

/** Whether only this computer can reach that address. */
export const isLocal = (): boolean =>
  location.protocol === "file:" || ["localhost", "127.0.0.1"].includes(location.hostname);

/** What to say after a link, if so. */
export const reach = (): string =>
  isLocal()
    ? " This address is on your computer; on another copy of Foretrack, add the part from # onwards to its address."
    : "";

export function copyable(label: string, box: HTMLInputElement | HTMLTextAreaElement): HTMLElement {
  const copy = button(
    "Copy",
    async () => {
      box.select();
      // The clipboard is refused on insecure pages. The text is then at least selected.
      copy.textContent = await Promise.resolve()
        .then(() => navigator.clipboard.writeText(box.value))
        .then(
          () => "Copied",
          () => "Press Ctrl+C",
        );
    },
    { class: "primary", "aria-label": `Copy the ${label}` },
  );
  box.setAttribute("aria-label", `The ${label}`);
  return h("div", { class: "copyable" }, box, copy);
}
