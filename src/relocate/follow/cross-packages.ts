import { isBuiltin } from "node:module";
import path from "node:path";
import type { Problem } from "../../core/diagnostics";
import { isTypeScript } from "../../core/extensions";
import { posixRelative } from "../../core/paths";
import { isPath, isRelative, splitPackageName } from "../../core/specifiers";
import type { Reference } from "../../formats/references";
import { findScope, hasExports, readManifest } from "../../project/packages";
import type { Found } from "../../resolve/find/resolver";
import { spellThroughAliases } from "../../resolve/spell/respell";
import type { SourceResolution } from "../../resolve/find/source-tree";
import type { Importer, MoveContext, Revision } from "../context";
import { declaredDependencies } from "../layout/project-index";
import { memberOf, type WorkspaceMember } from "../layout/workspaces";

/** A specifier that has to change, and the closest spelling that leads to its file. */
export interface Respelling {
  resolution: SourceResolution & Found;
  target: string;
  spelt: string;
  /** The absolute paths by which the target might be named. */
  names: readonly string[];
  leadsToTarget(specifier: string): boolean;
}

/** One workspace package imports another by its name: a path between them breaks when either is built or published. */
export function crossPackages(
  context: MoveContext,
  { value }: Reference,
  importer: Importer,
  { resolution, target, spelt, names, leadsToTarget }: Respelling,
): Revision {
  const { before, after } = context;
  const byName = (name: string): Revision => ({
    value: name,
    problem: checkDependency(context, name, importer, value),
  });
  if (!isRelative(spelt)) return byName(spelt);
  const scopeOf = (file: string): string | undefined => findScope(after.fileSystem, path.dirname(file))?.root;
  if (scopeOf(importer.after) === scopeOf(target)) return { value: spelt };
  const warn = (message: string, suggestion: string): Revision => ({
    value: spelt,
    problem: { code: "left-package", message, suggestion },
  });
  if (resolution.aliasKind === "workspace") {
    const message = `No package name leads to the file of ${JSON.stringify(value)} any more, so it becomes a relative path.`;
    return warn(message, "Export it.");
  }

  const [own, other] = [importer.after, target].map((file) => memberOf(after.fileSystem, file));
  const crossedBefore =
    memberOf(before.fileSystem, importer.before)?.root !== memberOf(before.fileSystem, resolution.file)?.root;
  if (!own || own.root === other?.root || (crossedBefore && isRelative(value))) return { value: spelt };
  const subject = `${JSON.stringify(spelt)} reaches out of the package ${JSON.stringify(own.name)}`;
  if (!other) return warn(`${subject}, to a file that is in no workspace package.`, "Move that file into one.");

  const aliases = after
    .aliasesOf("workspace", importer.after)
    .filter(({ pattern }) => splitPackageName(pattern)[0] === other.name);
  const spell = (files: readonly string[]): string[] =>
    files.flatMap((file) => spellThroughAliases(file, aliases)).map((text) => text + resolution.suffix);
  // Without `exports`, any file can be named; but Node cannot load a source that has yet to be compiled.
  const isLoadable = hasExports(other) || !isTypeScript(target) || isTypeScript(String(other.manifest.main));
  const name =
    (isLoadable ? [other.name, ...spell([...names, target])].find(leadsToTarget) : undefined) ??
    spell(context.outputs.builtFrom(target))[0];
  if (name !== undefined) return byName(name);
  const message = `${subject}, because ${JSON.stringify(other.name)} does not export ${posixRelative(other.root, target)}.`;
  return warn(message, "Export the file, and import it by its package's name.");
}

/** A package finds only what it declares. `was` is the specifier before the move. */
export function checkDependency(
  { before, after, isDependency }: MoveContext,
  specifier: string,
  importer: Importer,
  was = specifier,
): Problem | undefined {
  if ((importer.before === importer.after && was === specifier) || isPath(specifier) || isBuiltin(specifier))
    return undefined;
  const [name] = splitPackageName(specifier);
  const [old, now] = [memberOf(before.fileSystem, importer.before), memberOf(after.fileSystem, importer.after)];
  if (!now || now.name === name || (old?.name === now.name && splitPackageName(was)[0] === name)) return undefined;
  const declares = ({ manifest, top }: WorkspaceMember): boolean =>
    [manifest, readManifest(after.fileSystem, top)].flatMap((one) => declaredDependencies(one)).includes(name);
  const isPackage = (): boolean =>
    isDependency(name) ||
    after.aliasesOf("workspace", importer.after).some(({ pattern }) => splitPackageName(pattern)[0] === name);
  if (declares(now) || !isPackage()) return undefined;
  const message = `The package ${JSON.stringify(now.name)} now imports ${JSON.stringify(name)}, but does not depend on it.`;
  return { code: "missing-dependency", message, suggestion: "Add it to the package.json, and install." };
}
