import { escapeRegExp } from "../core/words";

/**
 * Whether a CommonJS file was compiled from a module with a default export, and so keeps that in `exports.default`.
 * `possible` is for a bundle, in which the mark and the default may belong to a module inside it.
 */
export type DefaultMark = "certain" | "possible" | "none";

const SETS_MARK = /["']__esModule["']\s*,|\b__esModule["']?\]?\s*(?:=(?!=)|:\s*(?:true|!0|\{))/;
const SETS_DEFAULT =
  /(?:\.default|\[["']default["']\])\s*=(?!=)|[{,]\s*["']?default["']?\s*:|,\s*["']default["']\s*,\s*[({f]|\bget default\b/;
const DEFAULT = String.raw`(?:\.default|\[["']default["']\])`;
const REPLACED_BY_DEFAULT = new RegExp(
  String.raw`\bmodule\.exports\s*=\s*(?:exports\s*=\s*)?(?:Object\.assign\()?[\w$.]+${DEFAULT}|${DEFAULT}\s*=\s*(?:module\.)?exports\b(?![.[]|\s*=)|["']default["'],\s*\{\s*value:\s*(?:module\.)?exports\s*[,}]`,
);
/** How esbuild and swc list a module's exports. */
const EXPORT_LISTS = [
  /^__export\([\w$]+, \{\r?\n((?:[ \t].*\r?\n)*)\}\);\r?\nmodule\.exports = __toCommonJS/m,
  /^_export\(exports, \{\r?\n((?:[ \t].*\r?\n)*)\}\);/m,
];

/** `names` are those that the lexer found in this very file. */
export function findDefaultMark(text: string, names: readonly string[]): DefaultMark {
  if (!text.includes("__esModule") || !SETS_MARK.test(text) || REPLACED_BY_DEFAULT.test(text)) return "none";
  const replacements = [...text.matchAll(/\bmodule\.exports\s*=(?!=)\s*(?:exports\s*=\s*)?([\w$]*)/g)];
  const isOwnDefault = (name: string): boolean =>
    name !== "" && new RegExp(String.raw`default["'\]]*\s*[=:]\s*${escapeRegExp(name)}(?![\w$.([])`).test(text);
  if (replacements.some(([, name]) => isOwnDefault(name!))) return "none";

  const list = EXPORT_LISTS.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);
  if (list !== undefined) return /^\s*(?:default:|get default\b)/m.test(list) ? "certain" : "none";
  if (names.includes("__esModule") && replacements.length === 0) return names.includes("default") ? "certain" : "none";
  if (!SETS_DEFAULT.test(text)) return "none";
  // As in `module.exports = { __esModule: true, default: a }`.
  return names.includes("__esModule") && names.includes("default") && replacements.every(([, name]) => name === "")
    ? "certain"
    : "possible";
}
