import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { cached } from "../../core/lazy";
import { isInNodeModules, isInside, relativePath } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { isPath, splitPackageName } from "../../core/specifiers";
import { matchAlias, type Alias } from "../../project/aliases";
import type { FileSystem } from "../../fs/file-system";
import { exportAliases, findPackage, findScope, hasExports, importAliases } from "../../project/packages";
import { BUNDLER_EXTENSIONS, PLATFORMS } from "../../tools/for-plugin";
import { createResolver, type Found, type Resolution, type Resolver } from "./resolver";
import { readIfValid } from "../../project/workspaces";

/** The sorts of names that stand for a path. A specifier that has to change keeps to its sort if it can. */
export type AliasKind = "tsconfig" | "imports" | "workspace";

export type SourceResolution = Exclude<Resolution, Found> | (Found & { aliasKind?: AliasKind });

/** One state of a project's sources. It sees through `imports`, and through the names of the project's own packages. */
export interface SourceTree {
  fileSystem: FileSystem;
  resolver: Resolver;
  /** A file is given by a path that leads through no linked folder. */
  resolve(specifier: string, importer: string, loader: Loader): SourceResolution;
  /** The names of one sort that a file can use. */
  aliasesOf(aliasKind: AliasKind, importer: string): readonly Alias[];
}

/** `packageRoots` are the folders of the project's package.json files. */
export function createSourceTree(
  fileSystem: FileSystem,
  packageRoots: readonly string[],
  onWarning?: (warning: Diagnostic) => void,
): SourceTree {
  const options = { fileSystem, stage: "source", extensions: BUNDLER_EXTENSIONS, onWarning } as const;
  const resolver = createResolver(options);
  const variantResolver = createResolver({ ...options, onWarning: undefined, platforms: PLATFORMS });
  const workspaces = indexWorkspaces(fileSystem, packageRoots);
  const importsByFolder = new Map<string, Alias[]>();

  const importsOf = (importer: string): Alias[] =>
    cached(importsByFolder, path.dirname(importer), (folder) => {
      const scope = findScope(fileSystem, folder);
      return scope ? importAliases(scope) : [];
    });

  function workspaceOf(specifier: string, importer: string): Alias[] {
    const [name] = splitPackageName(specifier);
    const workspace = workspaces.get(name);
    const installed = workspace && findPackage(fileSystem, name, path.dirname(importer));
    const isShadowed = installed && isInNodeModules(fileSystem.realPath(installed.root));
    return workspace && !isShadowed ? workspace.aliases : [];
  }

  function resolve(specifier: string, importer: string, loader: Loader): SourceResolution {
    const direct = resolver.resolve(specifier, importer, loader);
    if (direct.kind === "file" && direct.alias) return { ...direct, aliasKind: "tsconfig" };
    if (direct.kind === "unresolved" && !direct.package) {
      return fileSystem.list(path.dirname(direct.named))
        ? variantResolver.resolve(specifier, importer, loader)
        : direct;
    }
    if (isPath(specifier) || (direct.kind === "external" && direct.reason === "builtin")) return direct;

    const aliasKind = specifier.startsWith("#") ? "imports" : "workspace";
    const aliases = aliasKind === "imports" ? importsOf(importer) : workspaceOf(specifier, importer);
    const matched = matchAlias(aliases, specifier);
    for (const target of matched?.targets ?? []) {
      const found = resolver.resolve(relativePath(path.dirname(importer), target), importer, loader);
      if (found.kind !== "file") continue;
      return {
        ...found,
        path: specifier.slice(0, specifier.length - found.suffix.length),
        alias: matched!.alias,
        aliasKind,
      };
    }
    if (direct.kind !== "file" || !direct.package) return direct;
    // A package that is linked in under another name than its own.
    const [, alias] = aliasesOfFolder(direct.package.name, fileSystem.realPath(direct.package.root));
    return { ...direct, alias, aliasKind };
  }

  return {
    fileSystem,
    resolver,
    resolve(specifier, importer, loader) {
      const resolution = resolve(specifier, importer, loader);
      if (resolution.kind !== "file") return resolution;
      const folder = path.dirname(resolution.file);
      const real = fileSystem.realPath(folder);
      return real === folder ? resolution : { ...resolution, file: path.join(real, path.basename(resolution.file)) };
    },
    aliasesOf(aliasKind, importer) {
      if (aliasKind === "tsconfig") return resolver.aliasesOf(importer).flat();
      if (aliasKind === "imports") return importsOf(importer);
      return [...workspaces.values()].flatMap(({ root, aliases }) => (isInside(root, importer) ? [] : aliases));
    },
  };
}

/** A name that two packages share is ambiguous, so it gets no aliases. */
function indexWorkspaces(
  fileSystem: FileSystem,
  roots: readonly string[],
): Map<string, { root: string; aliases: Alias[] }> {
  const workspaces = new Map<string, { root: string; aliases: Alias[] }>();
  for (const root of roots) {
    const manifest = readIfValid(fileSystem, root);
    const { name } = manifest;
    if (typeof name !== "string") continue;
    const aliases = hasExports({ root, manifest }) ? exportAliases({ root, manifest }) : aliasesOfFolder(name, root);
    workspaces.set(name, { root, aliases: workspaces.has(name) ? [] : aliases });
  }
  return workspaces;
}

function aliasesOfFolder(name: string, root: string): [Alias, Alias] {
  return [
    { pattern: name, targets: [root + path.sep], origin: "paths" },
    { pattern: `${name}/*`, targets: [path.join(root, "*")], origin: "paths" },
  ];
}
