/** Shows the article. It is fetched when it is first read, and a reader who comes back to it finds their place. */
import { whileBusy } from "../core/busy.js";
import type { Page } from "../core/page.js";
import { byId } from "../ui/dom.js";
import { notify } from "../ui/notice.js";
import { recall, remember } from "../ui/storage.js";

export function offerArticle(page: Page, startLessons: () => void): void {
  let [asked, shown, place] = [false, false, Number(recall("place", "sessionStorage") ?? 0)];
  const make = async (): Promise<void> => {
    const before = place;
    await (await import("./article.js")).build(byId("article"), page, startLessons);
    // After a reload, the place is there only once the figures have their heights.
    if (shown && scrollY === 0) scrollTo(0, before);
  };
  addEventListener("pagehide", () => remember("place", String(place), "sessionStorage"));
  addEventListener("scroll", () => {
    if (shown) place = scrollY;
  });
  page.changed.listen(() => {
    if (page.reading === shown) return;
    shown = page.reading;
    if (!asked) whileBusy(make).catch(() => notify("The article could not be fetched. Load the page again."));
    asked = true;
    scrollTo(0, shown ? place : 0);
  });
}
