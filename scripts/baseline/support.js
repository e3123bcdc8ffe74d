/** Asks MDN's compatibility data whether the browsers of the baseline have a feature. */
import { createRequire } from "node:module";
import { atLeast } from "../lib/versions.js";

/** @typedef {{feature: string, line: number}} Use A feature is a path in MDN's data, such as "api.URL.origin". */

/** @type {Record<string, any>} */
const data = createRequire(import.meta.url)("@mdn/browser-compat-data");

/** @param {string} feature @returns {Record<string, any> | undefined} */
function entry(feature) {
  return feature.split(".").reduce((node, key) => (node && Object.hasOwn(node, key) ? node[key] : undefined), data);
}

/** @param {string} feature */
export const isKnown = (feature) => entry(feature)?.__compat !== undefined;

/** The features directly below a path. @param {string} path */
export const below = (path) => Object.keys(entry(path) ?? {}).map((name) => `${path}.${name}`);

/**
 * What each browser that lacks the feature would need: "Chrome 110", or "not in Safari".
 * @param {string} feature @param {Record<string, string>} baseline @returns {string[]}
 */
export function shortfalls(feature, baseline) {
  const support = entry(feature)?.__compat?.support;
  if (!support) return [];
  return Object.entries(baseline).flatMap(([browser, oldest]) => {
    /** @type {import("@mdn/browser-compat-data").SimpleSupportStatement[]} */
    const statements = [support[browser.toLowerCase()]].flat();
    const spans = statements
      // Vite adds the prefixes that CSS needs.
      .filter((span) => !span.flags && !span.alternative_name && (!span.prefix || feature.startsWith("css.")))
      .map((span) => ({ from: String(span.version_added).replace("≤", ""), until: span.version_removed }))
      .filter(({ from }) => /^\d/.test(from));
    const lasting = spans.find(({ until }) => !until);
    if (!lasting) return [`not in ${browser}`];
    const covered = spans.some(({ from, until }) => atLeast(oldest, from) && !(until && atLeast(oldest, until)));
    return covered ? [] : [`${browser} ${lasting.from}`];
  });
}
