/** Lists the features that a style sheet uses. Nesting and ranges in media queries are left to Vite to rewrite. */
import { parse, walk } from "css-tree";
import { below, isKnown } from "./support.js";

/** Units that MDN lists as a family. @type {[RegExp, string][]} */
const UNITS = [
  [/^dv.+/, "viewport_percentage_units_dynamic"],
  [/^lv.+/, "viewport_percentage_units_large"],
  [/^sv.+/, "viewport_percentage_units_small"],
  [/^cq.+/, "container_query_length_units"],
];

/** What a browser can ignore at no cost: a font has fallbacks, and the rest only restyle its own controls. */
const HARMLESS = /^css\.(properties\.(font-family|scrollbar-width)|selectors\.-(webkit|moz)-)/;

/** Functions are listed alone, or under the type that they give. */
const TYPES = ["css.types", ...below("css.types")];

/**
 * Where MDN might list what a node uses, likeliest first.
 * @param {import("css-tree").CssNode} node @param {import("css-tree").WalkContext} context @returns {string[]}
 */
function pathsOf(node, { atrule, declaration }) {
  const [rule, property] = [`css.at-rules.${atrule?.name}`, `css.properties.${declaration?.property}`];
  switch (node.type) {
    case "Atrule":
      return [`css.at-rules.${node.name}`];
    case "Feature":
      return [`${rule}.${node.name}`];
    case "PseudoClassSelector":
    case "PseudoElementSelector":
      return [`css.selectors.${node.name}`];
    case "Declaration":
      return [`${rule}.${node.property}`, `css.properties.${node.property}`];
    case "Identifier":
      return [`${property}.${node.name}`];
    case "Function":
      return [`${property}.${node.name}`, ...TYPES.map((type) => `${type}.${node.name}`)];
    case "Dimension":
      return [`css.types.length.${UNITS.find(([family]) => family.test(node.unit))?.[1] ?? node.unit}`];
    default:
      return [];
  }
}

/** @param {string} text @returns {import("./support.js").Use[]} */
export function styleUses(text) {
  /** @type {import("./support.js").Use[]} */
  const uses = [];
  walk(parse(text, { positions: true, parseCustomProperty: true }), function (node) {
    if (node.type === "Atrule" && node.name === "supports") return walk.skip;
    const feature = pathsOf(node, this).find(isKnown);
    if (feature && !HARMLESS.test(feature)) uses.push({ feature, line: node.loc?.start.line ?? 1 });
    return undefined;
  });
  return uses;
}
