// Whether declarations tell the truth about the code that Node loads in their place.
import type { Node } from "@babel/types";
import { isClass } from "../../ast/nodes";
import { findReferences } from "../../ast/references";
import { declarationOf } from "../../ast/scope";
import { dottedName, isFunction, unwrap } from "../../ast/walk";
import { declarationExtensionOf } from "../../core/extensions";
import type { Loader } from "../../core/sites";
import { isRelative } from "../../core/specifiers";
import { count, escapeRegExp } from "../../core/words";
import type { CommonJsExports } from "../../node/commonjs-exports";
import type { Linker } from "../linker";
import { quote, type Finding } from "../problems";
import { formatOfTypes, type DeclaredExports } from "./declared";

/** What a user gets for one specifier and one loader. The paths are real. */
export interface TypedEntry {
  specifier: string;
  loader: Loader;
  code: string;
  types: string;
}

const FORMAT_NAMES = { module: "an ES module", commonjs: "CommonJS" };
const NAMES_SHOWN = 3;

/** `show` shortens a path. Each finding is about the declaration. */
export function compareTypes(
  linker: Linker,
  entry: TypedEntry,
  declared: DeclaredExports,
  show: (file: string) => string,
): Finding[] {
  const { specifier, loader, code, types } = entry;
  const format = linker.formatOf(code);
  if (format !== "module" && format !== "commonjs") return [];
  const claimed = formatOfTypes(linker.fileSystem, types);
  const [from, file] = [quote(specifier), show(code)];

  function checkFormat(): Finding | undefined {
    if (claimed === format || !declared.isModule()) return undefined;
    const effect =
      format === "module"
        ? "types a default import as the whole module"
        : "refuses `require`, or allows a default import that Node does not give";
    const message = `For \`${loader}\` of ${from}, these types are ${FORMAT_NAMES[claimed]}, but ${file} is ${FORMAT_NAMES[format as typeof claimed]}. A user's TypeScript ${effect}.`;
    const isDetected = formatOfTypes(linker.fileSystem, code) !== format;
    const suggestion = isDetected
      ? `Name the code .mjs and its types .d.mts, or set "type": "module".`
      : `Put a ${declarationExtensionOf(code)} beside that file, and let \`types\` name it under \`${loader}\`.`;
    return { code: "types-format", message, suggestion };
  }

  function checkDefault(): Finding | undefined {
    if (!declared.assigned && !declared.names.has("default")) return undefined;
    const commonJs = linker.commonJsExportsOf(code);
    const report = (message: string, suggestion: string): Finding => ({ code: "types-default", message, suggestion });
    if (declared.assigned === "callable" && commonJs?.defaultMark === "certain") {
      const message = `These types use \`export =\`, but ${file} sets \`exports.default\`. A call of ${from} compiles, and then throws.`;
      return report(message, "Declare it with `export default`.");
    }
    if (commonJs?.defaultMark === "certain" || (!commonJs && linker.surelyExports(code, "default"))) return undefined;
    if (declared.kindOf("default") === "type" || (format === "commonjs" && claimed === "module")) return undefined;
    if (!commonJs) {
      if (format !== "module" || linker.resolveExport(code, "default") !== "missing") return undefined;
      const message = `These types have a default export, and ${file} has none. A default import of ${from} compiles, and then fails in Node.`;
      return report(message, "Export it in the code, or take it out of the types.");
    }
    const place = findDefault(linker, commonJs, declared);
    const remedy = "Declare it with `export =`.";
    if (place === "whole") {
      const message = `These types have \`export default\`, but ${file} puts that value in \`module.exports\` itself. A user's TypeScript refuses to use the default import of ${from} in an ES module.`;
      return report(message, remedy);
    }
    const message = `These types have a default export, and ${file} sets no \`exports.default\`. A user's TypeScript asks for \`.default\` on ${from}, which is undefined.`;
    return place === "absent" ? report(message, remedy) : undefined;
  }

  function checkValues(): Finding | undefined {
    // `require` gives all of `module.exports`, whatever Node's lexer sees.
    const isMissing = (name: string): boolean =>
      !linker.surelyExports(code, name) &&
      declared.kindOf(name) !== "type" &&
      linker.resolveExport(code, name) === "missing" &&
      !(loader === "require" && linker.commonJsExportsOf(code)?.mayHide(name));
    const missing = [...declared.names].filter((name) => name !== "default" && isMissing(name));
    if (missing.length === 0) return undefined;
    const rest = missing.length > NAMES_SHOWN ? ` and ${count(missing.length - NAMES_SHOWN, "other name")}` : "";
    const names =
      missing
        .slice(0, NAMES_SHOWN)
        .map((name) => quote(name))
        .join(", ") + rest;
    const isHidden = linker.commonJsExportsOf(code)?.mayHide(missing[0]!);
    const cause = isHidden ? `Node cannot see in the CommonJS of ${file}` : `${file} does not export`;
    const message = `These types declare ${names}, which ${cause}. Such an import from ${from} compiles, and then fails in Node.`;
    const suggestion = isHidden
      ? "Assign each as `exports.name = …`, or give `import` an ES module."
      : "Export it in the code, or take it out of the types.";
    return { code: "types-missing-export", message, suggestion };
  }

  return [checkFormat(), checkDefault(), checkValues()].flatMap((found) =>
    found ? { ...found, severity: "warning" } : [],
  );
}

const SETS_DEFAULT =
  /(?:\.default|\[["']default["']\])\s*=(?!=)|[{,]\s*["']?default["']?\s*[:,}]|\b(?:get|static) default\b/;
/** What a compiler wraps each `require` in. */
const INTEROP_HELPER = /\?\s*[\w$]+(?:\.default)?\s*:\s*\{\s*["']?default/g;

/**
 * Where CommonJS keeps the value that its types call the default: as `module.exports` itself, or nowhere. Nothing if it
 * is in `exports.default` alone, or if reading cannot tell.
 */
function findDefault(
  linker: Linker,
  { files, names }: CommonJsExports,
  declared: DeclaredExports,
): "whole" | "absent" | undefined {
  const texts = files.map((file) => linker.fileSystem.readText(file) ?? "");
  const replacement = files
    .filter((_, index) => /\bmodule\.exports\s*=/.test(texts[index]!))
    .map((file) => findReplacement(linker, file))
    .findLast(Boolean);
  const { name = "", text = "", isCallable } = replacement ?? {};
  if (/^require\(/.test(text)) return undefined;
  const isItsDefault = /^(?:Object\.assign\(\s*)?[\w$.]+(?:\.default|\[["']default["']\])(?![\w$.([])/.test(text);
  const self = String.raw`(?:(?:module\.)?exports${name && `|${escapeRegExp(name)}`})`;
  const setsDefault = (code: string): boolean => SETS_DEFAULT.test(code.replace(INTEROP_HELPER, ""));
  if (!names.has("default") && !texts.some(setsDefault)) {
    const copies = new RegExp(String.raw`\b${self}\[|\(\s*${self}\s*,(?!\s*["'])`);
    // Its keys may come from one of the files that it requires.
    const sources =
      (isCallable || !replacement) && !texts.some((one) => copies.test(one))
        ? []
        : files.flatMap((file) => requiredBy(linker, file));
    return isItsDefault || sources.some((file) => setsDefault(linker.fileSystem.readText(file) ?? ""))
      ? undefined
      : "absent";
  }

  const pointsBack = new RegExp(String.raw`\b${self}(?:\.default|\[["']default["']\])\s*=\s*${self}(?![\w$.([])`);
  if (!replacement || !(isItsDefault || texts.some((one) => pointsBack.test(one)))) return undefined;
  // An object whose keys are the named exports is described well enough.
  const hasOthers = [...declared.names].some((one) => one !== "default" && declared.kindOf(one) !== "type");
  return isCallable || declared.kindOf("default") === "callable" || !hasOthers ? "whole" : undefined;
}

function requiredBy(linker: Linker, file: string): string[] {
  const own = (linker.outlineOf(file)?.sites ?? []).filter(({ value }) => isRelative(value));
  return own
    .map(({ value }) => linker.load(value, file, "require"))
    .flatMap((load) => (load.kind === "file" ? load.file : []));
}

/** The last value that a file gives to its own `module.exports`. `text` is the start of what a variable holds. */
function findReplacement(
  linker: Linker,
  file: string,
): { name?: string; text: string; isCallable: boolean } | undefined {
  const program = linker.programOf(file);
  const assignment = (program ? findReferences(program).free("module") : [])
    .map(({ parent }) => parent!)
    .filter((access) => access.key === "left" && dottedName(access.node) === "module.exports")
    .map((access) => access.parent!)
    // `0 && (module.exports = { a })` is only there for Node's lexer.
    .findLast(({ node, parent }) => node.type === "AssignmentExpression" && parent!.node.type !== "LogicalExpression");
  if (!assignment) return undefined;
  let value: Node = assignment.node;
  while (value.type === "AssignmentExpression") value = unwrap(value.right);
  const name = value.type === "Identifier" ? value.name : undefined;
  const declaration = name === undefined ? undefined : declarationOf(name, assignment);
  const held = (declaration?.type === "VariableDeclarator" ? declaration.init : declaration) ?? value;
  const text = linker.fileSystem.readText(file)!.slice(held.start!, Math.min(held.end!, held.start! + 200));
  return { name, text, isCallable: isFunction(held) || isClass(held) };
}
