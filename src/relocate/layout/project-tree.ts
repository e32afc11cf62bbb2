import { isBuiltin } from "node:module";
import path from "node:path";
import { cached } from "../../core/lazy";
import { isInNodeModules, relativePath } from "../../core/paths";
import { isPath, isUrl, splitPackageName, splitSuffix } from "../../core/specifiers";
import { readAliases } from "../../formats/config-aliases";
import { isPackageManifest } from "../../formats/manifests";
import { foldersOf } from "../../formats/setting-bases";
import { servedFolder } from "../../formats/tool-configs";
import { configure, readSettings } from "../../formats/tool-settings";
import { aliasesFromOption, matchAlias, type Alias } from "../../project/aliases";
import { toolsIn } from "../../project/used-tools";
import { kindOf } from "../../fs/file-system";
import type { SourceTree } from "../../resolve/find/source-tree";
import { listOf, toolsOfConfig } from "../../tools/table";

/** A source tree that also sees through the aliases of bundlers and test runners. */
export interface ProjectTree extends SourceTree {
  toolAliasesOf(importer: string): readonly Alias[];
}

export interface AliasSources {
  /** Those from the `alias` option, which come first. */
  given: readonly Alias[];
  /** The project's files in this tree. */
  files(): Iterable<string>;
  packageRootOf(file: string): string;
  textOf(config: string): string | undefined;
  isDependency(name: string): boolean;
}

const MAY_ALIAS = /alias|moduleNameMapper|modulePaths|moduleDirectories|module-resolver|\bmodules\s*:\s*\[/;

/** The configs are read only when a specifier is met that nothing else explains. */
export function withToolAliases(tree: SourceTree, sources: AliasSources): ProjectTree {
  const { fileSystem } = tree;
  const aliasesByFolder = new Map<string, readonly Alias[]>();
  let configs: Map<string, string[]> | undefined;

  const aliasesIn = (folder: string): readonly Alias[] =>
    cached(aliasesByFolder, folder, () => {
      configs ??= groupConfigs(sources);
      const here = configs.get(folder);
      const own = here ? [...here.flatMap((config) => readConfig(config, folder)), ...defaultAliasesIn(folder)] : [];
      const above = path.dirname(folder) === folder ? [] : aliasesIn(path.dirname(folder));
      return own.length > 0 ? [...own, ...above] : above;
    });

  function readConfig(config: string, folder: string): Alias[] {
    const text = MAY_ALIAS.test(fileSystem.readText(config) ?? "") ? sources.textOf(config) : undefined;
    if (text === undefined) return [];
    return readAliases(readSettings(text, config, folder), folder, (file) => kindOf(fileSystem, file) !== undefined);
  }

  /** A framework writes these into a tsconfig too, but not before its first run. */
  function defaultAliasesIn(folder: string): Alias[] {
    return toolsIn(fileSystem, folder).flatMap((used) => {
      if (!used.tool.aliases) return [];
      const settings = used.configs.flatMap((config) => readSettings(sources.textOf(config) ?? "", config, folder));
      const configured = { ...configure(fileSystem, { ...used, configs: [] }, folder), settings };
      return Object.entries(used.tool.aliases).flatMap(([names, base]) =>
        listOf(names).flatMap((name) => aliasesFromOption({ [name]: "." }, foldersOf(base, configured))),
      );
    });
  }

  return {
    ...tree,
    toolAliasesOf: (importer) => [...sources.given, ...aliasesIn(path.dirname(importer))],
    resolve(specifier, importer, loader) {
      const direct = tree.resolve(specifier, importer, loader);
      if (isPath(specifier) || isUrl(specifier) || isBuiltin(specifier)) return direct;
      const [written, suffix] = splitSuffix(specifier);
      // An alias that replaces a dependency, as a mock does, holds for one tool only.
      const isExplained =
        (direct.kind === "file" && !isInNodeModules(direct.file)) || sources.isDependency(splitPackageName(written)[0]);
      const matched =
        matchAlias(sources.given, written) ??
        (isExplained ? undefined : matchAlias(aliasesIn(path.dirname(importer)), written));
      for (const target of matched?.targets ?? []) {
        const found = tree.resolve(
          relativePath(path.dirname(importer), path.resolve(target)) + suffix,
          importer,
          loader,
        );
        if (found.kind === "file") return { ...found, path: written, alias: matched!.alias };
      }
      return direct;
    },
  };
}

/** By the folder that they serve. Those of test runners come last, since they may put stand-ins in place. */
function groupConfigs({ files, packageRootOf }: AliasSources): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const file of files()) {
    const folder = isPackageManifest(file) ? path.dirname(file) : servedFolder(file, () => packageRootOf(file));
    if (folder !== undefined) cached(groups, folder, () => []).push(file);
  }
  const forTests = (file: string): number =>
    Number(isPackageManifest(file) || toolsOfConfig(file).some(({ tests }) => tests));
  for (const configs of groups.values()) configs.sort((a, b) => forTests(a) - forTests(b));
  return groups;
}
