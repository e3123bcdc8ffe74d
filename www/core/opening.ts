/** What the page opens on. */

/** When ready, the second of its methods is the best that does not extrapolate the cost. */
export const OPENING_PRESET = "wall";

/** That of an embed or a figure that names none. Other people's pages rely on it. */
export const EMBEDDED_PRESET = "orbit";
