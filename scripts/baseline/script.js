/** Lists the built-ins and Web APIs that TypeScript files use. Types tell `Array.at` from a method of our own. */
import * as ast from "typescript/unstable/ast";
import { API } from "typescript/unstable/sync";
import { isKnown } from "./support.js";

/** @typedef {import("typescript/unstable/ast").Node} Node */
/** @typedef {import("typescript/unstable/sync").Checker} Checker */
/** @typedef {import("typescript/unstable/sync").Type} Type */
/** @typedef {import("typescript/unstable/sync").Symbol} Declared */

/** Where MDN keeps an interface or a global. */
const SECTIONS = ["javascript.builtins", "javascript.builtins.Intl", "api", "webassembly.api"];

/** MDN's names for TypeScript's. @type {[RegExp, string][]} */
const RENAMES = [
  [/^Readonly|Constructor$/, ""],
  [/^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/, "TypedArray"],
  [/^IteratorObject$/, "Iterator"],
  [/^(globalThis|window|self)$/, "Window"],
];

/** @param {Declared | undefined} symbol */
const isBuiltIn = (symbol) => symbol?.declarations.some(({ path }) => /\/lib\.[\w.]+\.d\.ts$/.test(path));

/** The names of a type and all that it extends, nearest first. @param {Type | undefined} type @returns {string[]} */
function lineage(type) {
  if (!type) return [];
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes().flatMap(lineage);
  const declared = type.isTypeReference() ? type.getTarget() : type;
  const bases = declared.isClassOrInterface() ? (declared.getBaseTypes() ?? []) : [];
  return [declared.getSymbol()?.name ?? "", ...bases.flatMap(lineage)];
}

/** @param {string[]} owners @param {string} member */
function memberPaths(owners, member) {
  const names = owners.flatMap((owner) => [owner, ...RENAMES.map(([from, to]) => owner.replace(from, to))]);
  return [...new Set(names)].flatMap((name) => {
    if (name === "WebAssembly") return [`webassembly.api.${member}`];
    const paths = SECTIONS.map((section) => `${section}.${name}.${member}`);
    return name === "Window" ? [...paths, ...globalPaths(member)] : paths;
  });
}

/** @param {string} name */
const globalPaths = (name) => [`javascript.builtins.${name}`, `api.${name}`, `api.Window.${name}`];

/** @param {Checker} checker @param {Node} node */
function typeOf(checker, node) {
  const type = checker.getTypeAtLocation(node);
  return type && checker.getApparentType(checker.getNonNullableType(type) ?? type);
}

/** Where MDN might list a member of an object. @param {Checker} checker @param {Node} object @param {string} name */
function ofMember(checker, object, name) {
  const type = typeOf(checker, object);
  if (!type || !isBuiltIn(checker.getPropertyOfType(type, name))) return [];
  // The types of `URL` and its like have no name.
  const holder = checker.getSymbolAtLocation(object);
  const statics = holder && isBuiltIn(holder) ? [holder.name] : [];
  const event = name.replace(/^on(.+)/, "$1_event");
  return [...memberPaths(statics, `${name}_static`), ...memberPaths([...lineage(type), ...statics], event)];
}

/** Where MDN might list what a node uses, likeliest first. @param {Checker} checker @param {Node} node */
function pathsOf(checker, node) {
  const { parent } = node;
  if (ast.isStringLiteral(node)) {
    if (ast.isElementAccessExpression(parent)) return ofMember(checker, parent.expression, node.text);
    if (!ast.isCallExpression(parent) || parent.arguments[0] !== node) return [];
    const callee = parent.expression;
    if (!/\baddEventListener$/.test(callee.getText())) return [];
    const owners = ast.isPropertyAccessExpression(callee) ? lineage(typeOf(checker, callee.expression)) : ["Window"];
    return memberPaths(owners, `${node.text}_event`);
  }
  if (!ast.isIdentifier(node)) return [];
  if (ast.isPropertyAccessExpression(parent) && parent.name === node) {
    return ofMember(checker, parent.expression, node.text);
  }
  if (ast.isBindingElement(parent) && (parent.propertyName ?? parent.name) === node) {
    return ast.isObjectBindingPattern(parent.parent) ? ofMember(checker, parent.parent, node.text) : [];
  }
  const paths = globalPaths(node.text).filter(isKnown);
  return paths.length > 0 && isBuiltIn(checker.getResolvedSymbol(node)) && !isKey(node) ? paths : [];
}

/** Whether a name labels something of ours, as in `{ scheduler: 1 }`. @param {Node} node */
function isKey(node) {
  return "name" in node.parent && node.parent.name === node && !ast.isShorthandPropertyAssignment(node.parent);
}

/** @param {Node} node */
function leavesNoCode(node) {
  return ast.isInterfaceDeclaration(node) || (ast.isTypeNode(node) && !ast.isExpressionWithTypeArguments(node));
}

/**
 * @param {string} config The tsconfig.json that includes the files. @param {string[]} files
 * @returns {Map<string, import("./support.js").Use[]>}
 */
export function scriptUses(config, files) {
  const api = new API();
  try {
    const [project] = api.updateSnapshot({ openProjects: [config] }).getProjects();
    return new Map(
      files.map((file) => {
        const source = project?.program.getSourceFile(file);
        if (!project || !source) throw new Error(`${config} does not include ${file}.`);
        /** @type {import("./support.js").Use[]} */
        const uses = [];
        /** @param {Node} node */
        const visit = (node) => {
          if (leavesNoCode(node)) return;
          const feature = pathsOf(project.checker, node).find(isKnown);
          if (feature) uses.push({ feature, line: source.getLineAndCharacterOfPosition(node.getStart()).line + 1 });
          node.forEachChild(visit);
        };
        source.forEachChild(visit);
        return [file, uses];
      }),
    );
  } finally {
    api.close();
  }
}
