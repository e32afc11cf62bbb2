import path from "node:path";
import { isTypeScript } from "../core/extensions";
import { isInNodeModules, posixRelative } from "../core/paths";
import { encodeUrlPath, isPath, isRelative, splitSuffix } from "../core/specifiers";
import type { Alias } from "../resolve/aliases";
import type { SourceResolution } from "../resolve/source-tree";
import type { Found } from "../resolve/resolver";
import { isSoundAfterRename, namesFor, spellAsPath, spellThroughAliases } from "../resolve/respell";
import { describeHidden } from "../resolve/suggest";
import type { Reference } from "../formats/references";
import type { Importer, MoveContext, Verdict } from "./context";
import { interpret, namesOf } from "./dialects";
import { followComputed } from "./follow-computed";
import { followPlace, followUnresolved } from "./follow-place";
import { followUnknownAlias, inferAlias } from "./foreign-aliases";

const PLAIN_PATH = /^\.\.?\/[^\\%?#*{]*$/;

/**
 * Resolves a reference in the tree before the move, and spells it for the tree after it. `known` is the file that a
 * bundler says it means.
 */
export function follow(context: MoveContext, reference: Reference, importer: Importer, known?: string): Verdict {
  if (known === undefined && isUndisturbed(context, reference, importer)) return {};
  const decided = decide(context, reference, importer, known);
  const verdict = decided.value === reference.value ? { problem: decided.problem } : decided;
  if ((verdict.value !== undefined || verdict.problem) && reference.confirm?.() === false) return {};
  if (!reference.frozen || verdict.value === undefined) return reference.frozen ? {} : verdict;
  const message = `${JSON.stringify(reference.value)} is left as it is, because ${reference.frozen}.`;
  return { problem: { code: "not-followed", message, suggestion: `Change it to ${JSON.stringify(verdict.value)}.` } };
}

/** Most references are plain relative paths that lead nowhere near a change, and need not be resolved at all. */
function isUndisturbed({ relocation }: MoveContext, { kind, value, rest }: Reference, importer: Importer): boolean {
  if (kind !== "module" || rest || importer.before !== importer.after || !PLAIN_PATH.test(value)) return false;
  return !relocation.isNearChange(path.dirname(importer.before), value);
}

function decide(context: MoveContext, reference: Reference, importer: Importer, known?: string): Verdict {
  const { value, kind } = reference;
  // webpack's inline loaders stand before the path.
  const loaders = kind === "module" && !isPath(value) ? value.slice(0, value.lastIndexOf("!") + 1) : "";
  if (loaders) {
    const verdict = decide(context, { ...reference, value: value.slice(loaders.length) }, importer, known);
    return { ...verdict, value: verdict.value && loaders + verdict.value };
  }
  if (reference.rest) return followComputed(context, reference, importer);
  if (kind === "place" || (kind === "entry" && value.includes("*"))) return followPlace(context, reference, importer);

  const resolution = interpret(context.before, reference, value, importer.before);
  if (known !== undefined && (resolution?.kind !== "file" || resolution.file !== known)) {
    return followKnown(context, reference, importer, known);
  }
  if (!resolution) return {};
  if (resolution.kind === "unresolved" && !resolution.alias && !resolution.package)
    return followUnresolved(context, reference, importer);
  if (resolution.kind !== "file") return followExternal(context, reference, importer, resolution);

  const target = context.relocation.fileAt(resolution.file);
  const leadsToTarget = (specifier: string): boolean => {
    const found = interpret(context.after, reference, specifier, importer.after);
    return found?.kind === "file" && found.file === target && isSoundAfterRename(resolution, found, importer.after);
  };
  if (leadsToTarget(value)) return {};
  // An installed package is named, not placed: no path could mend its import.
  if (resolution.package && target === resolution.file && isInNodeModules(target)) return {};
  const chosen = kind === "entry" ? undefined : context.options.optimize?.(target, importer.after, { request: value });
  if (typeof chosen === "string") return { value: chosen };

  const spelt = spellings(context, reference, importer, resolution, target).find(leadsToTarget);
  if (spelt === undefined) {
    const message = `${JSON.stringify(value)} cannot be spelt so that it still means ${path.basename(target)}.`;
    return { problem: { code: "not-followed", message, suggestion: "Rename the file that hides it." } };
  }
  if (resolution.aliasKind !== "workspace" || !isRelative(spelt)) return { value: spelt };
  const message = `No package name leads to the file of ${JSON.stringify(value)} any more, so it becomes a relative path.`;
  const isOwnPackage = !spelt.startsWith("../");
  return {
    value: spelt,
    problem: isOwnPackage ? undefined : { code: "left-package", message, suggestion: "Export it." },
  };
}

/** Every way to write the target, the closest to the author's first. */
function spellings(
  context: MoveContext,
  reference: Reference,
  importer: Importer,
  found: SourceResolution & Found,
  target: string,
): string[] {
  const { value, kind } = reference;
  const names = namesOf(reference, found, target, context.relocation.placeAt);
  const folder = path.dirname(importer.after);
  const paths = names.map((name) => spellAsPath(name, folder, found.alias ? "./" : value, kind !== "module"));
  const own = found.alias && found.aliasKind === "workspace" ? movedAlias(context, found.alias) : [];
  const aliases = found.aliasKind ? [...own, ...context.after.aliasesOf(found.aliasKind, importer.after)] : [];
  const tilde = value.startsWith("~") && !found.path.startsWith("~") ? "~" : "";
  const aliased = names.flatMap((name) => spellThroughAliases(name, aliases, found.alias?.pattern));

  // TypeScript reads a specifier as a path, and Node's `import` as a URL.
  const isUrlSyntax = reference.loader === "import" && (kind !== "module" || !isTypeScript(importer.after));
  const wasEscaped = /%(?!2[35]|3f)[\da-f]{2}/i.test(splitSuffix(value)[0]) && !found.path.includes("%");
  const escape = (text: string): string => {
    const [mark, rest] = text.startsWith("#") ? ["#", text.slice(1)] : ["", text];
    if (wasEscaped) return mark + encodeURI(rest).replace(/[#?]/g, encodeURIComponent);
    return isUrlSyntax ? mark + encodeUrlPath(rest) : text;
  };
  return [...aliased.map((text) => tilde + text), ...paths].map((text) => escape(text) + found.suffix);
}

function movedAlias({ relocation }: MoveContext, alias: Alias): Alias[] {
  return alias.pattern.includes("*") ? [{ ...alias, targets: alias.targets.map(relocation.placeAt) }] : [];
}

function followExternal(
  context: MoveContext,
  reference: Reference,
  importer: Importer,
  resolution: SourceResolution,
): Verdict {
  const { value } = reference;
  const hidden = resolution.kind === "external" ? resolution.hides : undefined;
  if (hidden !== undefined && context.relocation.fileAt(hidden) !== hidden) {
    return { problem: describeHidden(value, context.relocation.fileAt(hidden), importer.after) };
  }
  const now = interpret(context.after, reference, value, importer.after);
  const isPackage =
    resolution.kind === "external" && (resolution.reason === "package" || resolution.reason === "exports");
  if (isPackage && now?.kind === "file" && now.aliasKind === "tsconfig") {
    const captor = posixRelative(path.dirname(importer.after), now.file);
    const message = `${JSON.stringify(value)} meant a package, but the tsconfig now leads it to ${captor}.`;
    return { problem: { code: "not-followed", message, suggestion: "Give that file another name." } };
  }
  const isUnknown = resolution.kind === "external" && resolution.reason === "not-installed";
  return isUnknown && now?.kind !== "file" ? followUnknownAlias(context, value) : {};
}

/** Only the bundler knows how the specifier leads to its file, so the new one cannot be checked. */
function followKnown(context: MoveContext, { value }: Reference, importer: Importer, file: string): Verdict {
  const target = context.relocation.fileAt(file);
  if (target === file && !(isRelative(value) && importer.before !== importer.after)) return {};
  const chosen = context.options.optimize?.(target, importer.after, { request: value });
  if (typeof chosen === "string") return { value: chosen };
  const { found, alias } = inferAlias(value, file);
  const [name = target] = namesFor(found, target, context.relocation.placeAt);
  const [aliased] = alias ? spellThroughAliases(name, [alias]) : [];
  return { value: (aliased ?? spellAsPath(name, path.dirname(importer.after), "./", false)) + found.suffix };
}
