/** Timing, and the rows of the report. */

/** @typedef {{work: string, measured: string, target: string, met: boolean}} Row */

/** @param {number[]} values @param {number} share */
export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))] ?? Number.NaN;
}

/**
 * The median seconds of each task. They take turns, so that a slow spell of the machine hits all alike.
 * @template {string} Name @param {Record<Name, () => unknown>} tasks @returns {Record<Name, number>}
 */
export function medians(tasks, rounds = 7) {
  const entries = /** @type {[Name, () => unknown][]} */ (Object.entries(tasks));
  const seconds = entries.map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round <= rounds; round++) {
    for (const [i, [, task]] of entries.entries()) {
      const start = performance.now();
      task();
      // The first round warms the compiler up.
      if (round > 0) seconds[i]?.push((performance.now() - start) / 1000);
    }
  }
  return /** @type {Record<Name, number>} */ (
    Object.fromEntries(entries.map(([name], i) => [name, quantile(seconds[i] ?? [], 0.5)]))
  );
}

/** @param {number} value */
export const figure = (value) => String(Number(value.toPrecision(3)));

/**
 * @param {string} work @param {number} value @param {"at least" | "at most"} side @param {number} target
 * @param {string} unit @param {string} [detail] @returns {Row}
 */
export function row(work, value, side, target, unit, detail) {
  const measured = `${figure(value)}${unit}${detail ? ` (${detail})` : ""}`;
  return {
    work,
    measured,
    target: `${side} ${target}${unit}`,
    met: side === "at least" ? value >= target : value <= target,
  };
}
