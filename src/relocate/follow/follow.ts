import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { isDeclaration, isTypeScript } from "../../core/extensions";
import { isInNodeModules, isInside, posixRelative } from "../../core/paths";
import { encodeUrlPath, isPath, isRelative, splitPackageName, splitSuffix } from "../../core/specifiers";
import type { Alias } from "../../project/aliases";
import type { SourceResolution } from "../../resolve/find/source-tree";
import type { Found } from "../../resolve/find/resolver";
import { isSoundAfterRename, namesFor, spellAsPath, spellThroughAliases } from "../../resolve/spell/respell";
import { describeHidden } from "../../resolve/complete/suggest";
import type { Reference } from "../../formats/references";
import { freeze, notFollowed, UNREAD, type Importer, type MoveContext, type Revision } from "../context";
import { checkDependency, crossPackages } from "./cross-packages";
import { interpret, namesOf } from "./dialects";
import { followComputed, followGlob } from "./computed";
import { followLink } from "./link";
import { followPackageOutput } from "./package-output";
import { followPath } from "./path";
import { followPlace, followUnresolved } from "./place";
import { followUnknownAlias, inferAlias } from "./foreign-aliases";
import { followInRootDirs } from "./root-dirs";

const PLAIN_PATH = /^\.\.?\/[^\\%?#*{+]*$/;

/**
 * Resolves a reference in the tree before the move, and spells it for the tree after it. `known` is the file that a
 * bundler says it means.
 */
export function follow(context: MoveContext, reference: Reference, importer: Importer, known?: string): Revision {
  if (known === undefined && isUndisturbed(context, reference, importer)) return {};
  const decided = decide(context, reference, importer, known);
  const revision = decided.value === reference.value ? { ...decided, value: undefined } : { ...decided };
  if (revision.value === undefined) revision.problem ??= doubtOutput(context, reference, importer);
  if (revision.value === undefined && !revision.problem) return revision;
  if (reference.confirm?.() === false) return UNREAD;
  if (reference.frozen) return freeze(reference, revision, reference.frozen);
  const { outputs } = context;
  if (outputs.paths.size > 0 && revision.value !== undefined) {
    const wanted = path.resolve(importer.after, "..", revision.value);
    if (outputs.isOutput(wanted) && wanted !== path.resolve(importer.before, "..", reference.value))
      outputs.followedIn.add(importer.after);
  }
  return revision;
}

function doubtOutput({ outputs }: MoveContext, { kind, value }: Reference, importer: Importer): Problem | undefined {
  if (kind === "name" || (kind === "module" && !isRelative(value)) || !outputs.mayName(value)) return undefined;
  return outputs.doubt(path.resolve(path.dirname(importer.before), value), value);
}

/** Most references are plain relative paths that lead nowhere near a change, and need not be resolved at all. */
function isUndisturbed(context: MoveContext, reference: Reference, importer: Importer): boolean {
  const { relocation, outputs } = context;
  const { kind, value, rest, via } = reference;
  if (kind !== "module" || rest || via || importer.before !== importer.after || !PLAIN_PATH.test(value)) return false;
  return (
    !relocation.isNearChange(path.dirname(importer.before), value) &&
    !outputs.mayName(value) &&
    !context.usesRootDirs() &&
    !relocation.movesManifest
  );
}

function decide(context: MoveContext, reference: Reference, importer: Importer, known?: string): Revision {
  const { value, kind } = reference;
  // webpack's inline loaders stand before the path.
  const loaders = kind === "module" && !isPath(value) ? value.slice(0, value.lastIndexOf("!") + 1) : "";
  if (loaders) {
    const revision = decide(context, { ...reference, value: value.slice(loaders.length) }, importer, known);
    return { ...revision, value: revision.value && loaders + revision.value };
  }
  if (kind === "name") return {};
  if (kind === "joined") return UNREAD;
  const output = context.relocation.movesManifest && followPackageOutput(context, reference, importer);
  if (output) return output;
  if (kind === "glob") return followGlob(context, reference, importer);
  if (kind === "path" || reference.bases) return followPath(context, reference, importer, decide);
  if (reference.rest) return followComputed(context, reference, importer);
  if (kind === "place" || (kind === "entry" && value.includes("*"))) return followPlace(context, reference, importer);
  if (kind === "link" || (kind !== "entry" && known === undefined && /^\/[^/]/.test(value))) {
    const revision = followLink(context, reference, importer);
    if (!revision.unread || (kind === "link" && !/^[@~]/.test(value))) return revision;
  }
  if (reference.via === undefined) return followFile(context, reference, importer, known);
  const loaded = context.before.resolve(reference.via, importer.before, "require");
  if (loaded.kind !== "file") return UNREAD;
  return followFile(context, reference, { before: loaded.file, after: context.relocation.fileAt(loaded.file) });
}

function followFile(context: MoveContext, reference: Reference, importer: Importer, known?: string): Revision {
  const { value, kind } = reference;
  const resolution = interpret(context.before, reference, value, importer.before);
  if (known !== undefined && (resolution?.kind !== "file" || resolution.file !== known)) {
    return followKnown(context, reference, importer, known);
  }
  if (!resolution) return UNREAD;
  if (resolution.kind === "unresolved" && !resolution.alias && !resolution.package) {
    const merged = kind === "module" ? followInRootDirs(context, reference, importer, resolution) : undefined;
    return merged ?? (reference.tentative ? UNREAD : followUnresolved(context, reference, importer));
  }
  if (resolution.kind !== "file") return followExternal(context, reference, importer, resolution);

  // The specifier means a bundle that is not built yet, and only its declaration was found.
  if (resolution.form !== "exact" && isDeclaration(resolution.file) && context.outputs.paths.has(resolution.file))
    return {};

  const target = context.relocation.fileAt(resolution.file);
  const leadsToTarget = (specifier: string): boolean => {
    const found = interpret(context.after, reference, specifier, importer.after);
    return found?.kind === "file" && found.file === target && isSoundAfterRename(resolution, found, importer.after);
  };
  // An installed package is imported by its name, which a move does not change.
  const isInstalled = resolution.package && target === resolution.file && isInNodeModules(target);
  if (isInstalled || (leadsToTarget(value) && !becomesDetour(context, value, importer, resolution.file)))
    return { problem: kind === "module" ? checkDependency(context, value, importer) : undefined };
  const chosen = kind === "entry" ? undefined : context.options.optimize?.(target, importer.after, { request: value });
  if (typeof chosen === "string") return { value: chosen };

  const spelt = spellings(context, reference, importer, resolution, target).find(leadsToTarget);
  if (spelt === undefined) {
    return notFollowed(
      value,
      `cannot be spelt so that it still means ${path.basename(target)}`,
      "Rename the file that hides it.",
    );
  }
  if (kind === "entry" || kind === "link" || (kind === "url" && !resolution.aliasKind)) return { value: spelt };
  const names = namesOf(reference, resolution, target, context.relocation.placeAt);
  return crossPackages(context, reference, importer, { resolution, target, spelt, names, leadsToTarget });
}

/**
 * Whether a path now leaves a folder only to come back, as `../src/a.js` does in `src`. A detour of the author's own
 * stays, unless it now leads out of the project, whose folder may have any name.
 */
function becomesDetour({ relocation, root }: MoveContext, value: string, importer: Importer, file: string): boolean {
  if (importer.before === importer.after || !value.startsWith("../")) return false;
  const climb = /^(?:\.\.\/)+/.exec(value)![0];
  const isDetour = (from: string, to: string): boolean => !posixRelative(path.dirname(from), to).startsWith(climb);
  const leavesProject = !isInside(root, path.resolve(importer.after, "..", climb));
  return isDetour(importer.after, relocation.fileAt(file)) && (leavesProject || !isDetour(importer.before, file));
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
  const aliases = found.aliasKind
    ? [...own, ...context.after.aliasesOf(found.aliasKind, importer.after)]
    : found.alias
      ? context.after.toolAliasesOf(importer.after)
      : [];
  // A bundler that knows an alias need not know `baseUrl`.
  const usable = aliases.filter(({ pattern }) => pattern !== "*" || found.alias?.pattern === "*");
  const tilde = value.startsWith("~") && !found.path.startsWith("~") ? "~" : "";
  const aliased = names.flatMap((name) => spellThroughAliases(name, usable, found.alias?.pattern));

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
): Revision {
  const { value } = reference;
  const hidden = resolution.kind === "external" ? resolution.hides : undefined;
  if (hidden !== undefined && context.relocation.fileAt(hidden) !== hidden) {
    return { problem: describeHidden(value, context.relocation.fileAt(hidden), importer.after) };
  }
  // A package's name changes its meaning only if the importer moves, or a file of that name arrives.
  const mayChange = importer.before !== importer.after || context.relocation.isArriving(path.posix.basename(value));
  const now = mayChange ? interpret(context.after, reference, value, importer.after) : undefined;
  const isPackage =
    resolution.kind === "external" && (resolution.reason === "package" || resolution.reason === "exports");
  if (isPackage && now?.kind === "file" && now.aliasKind === "tsconfig") {
    const captor = posixRelative(path.dirname(importer.after), now.file);
    return notFollowed(
      value,
      `meant a package, but the tsconfig now leads it to ${captor}`,
      "Give that file another name.",
    );
  }
  const isUnknown = resolution.kind === "external" && resolution.reason === "not-installed";
  const undeclared = checkDependency(context, value, importer);
  if (undeclared) return { problem: undeclared };
  if (!isUnknown || now?.kind === "file" || context.isDependency(splitPackageName(value)[0])) return {};
  return { ...followUnknownAlias(context, value, importer), unread: true };
}

/** Only the bundler knows how the specifier leads to its file, so the new one cannot be checked. */
function followKnown(context: MoveContext, { value }: Reference, importer: Importer, file: string): Revision {
  const target = context.relocation.fileAt(file);
  if (target === file && !(isRelative(value) && importer.before !== importer.after)) return {};
  const chosen = context.options.optimize?.(target, importer.after, { request: value });
  if (typeof chosen === "string") return { value: chosen };
  const { found, alias } = inferAlias(value, file);
  const [name = target] = namesFor(found, target, context.relocation.placeAt);
  const [aliased] = alias ? spellThroughAliases(name, [alias]) : [];
  return { value: (aliased ?? spellAsPath(name, path.dirname(importer.after), "./", false)) + found.suffix };
}
