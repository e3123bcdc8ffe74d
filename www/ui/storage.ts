/** What the browser remembers. Storage is refused in some frames and private windows, which is no reason to stop. */

/** For good, or until the tab is closed. */
type Span = "localStorage" | "sessionStorage";

export function recall(key: string, span: Span = "localStorage"): string | undefined {
  try {
    return window[span].getItem(`foretrack-${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: string | undefined, span: Span = "localStorage"): void {
  try {
    if (value === undefined) window[span].removeItem(`foretrack-${key}`);
    else window[span].setItem(`foretrack-${key}`, value);
  } catch {
    // It then lasts as long as the page.
  }
}
