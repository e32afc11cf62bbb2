// `#name` imports and imports of the package's own name. Left as they are, both formats would load the same file.
import path from "node:path";
import { isCode, isDeclaration, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { isInside, rebase, relativePath } from "../../core/paths";
import { editsFor } from "../../edit/splice";
import { matchAlias } from "../../project/aliases";
import { exportAliases, hasExports, importAliases } from "../../project/packages";
import { kindOf } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { keepsPaths, type Build } from "../build";
import { editFiles } from "../file-edits";
import { createModuleIndex } from "../package/modules";
import { foldersOf } from "../setup";

/**
 * Writes a relative path for each such specifier whose conditions all mean one module of the build. Where the files
 * keep their names, only for those that would lead to no file of it.
 */
export function inlineOwnImports(build: Build): void {
  const { setup, emitted, pathMap, settings } = build;
  const { scope } = setup;
  const aliases = scope ? [...importAliases(scope), ...(hasExports(scope) ? exportAliases(scope) : [])] : [];
  if (!scope || aliases.length === 0) return;
  const tree = build.treeOf(emitted);
  const index = createModuleIndex(setup, emitted, pathMap);
  const imports = (scope.manifest.imports ?? {}) as Record<string, unknown>;

  function outputFor(specifier: string, importer: string): string | undefined {
    const { alias, targets = [] } = matchAlias(aliases, specifier) ?? {};
    if (!alias || stringsIn(imports[alias.pattern] ?? []).some((target) => !target.startsWith("./"))) return undefined;
    const runtime = targets.filter((target) => !isDeclaration(target));
    const [stem, other] = new Set((runtime.length > 0 ? runtime : targets).map((target) => index.stemOf(target, true)));
    if (stem === undefined && settings.layout === "folders") return otherFileFor(runtime);
    if (stem === undefined || other !== undefined || runtime.some((target) => !index.stemOf(target, true)))
      return undefined;
    if (keepsPaths(build) && runtime.some((target) => emitted.has(target))) return undefined;
    const output = index.filesOf(stem).find((file) => isDeclaration(file) === isDeclaration(importer));
    return output && withExtension(output, runtimeExtensionOf(output));
  }

  /** The package.json in a format's folder cannot name a file outside it, such as the real package.json. */
  function otherFileFor(targets: readonly string[]): string | undefined {
    const [target, other] = new Set(targets);
    if (target === undefined || other !== undefined) return undefined;
    const folder = foldersOf(setup).find((candidate) => isInside(candidate, target));
    const file = folder ? rebase(target, folder, setup.outDir) : target;
    return kindOf(tree.fileSystem, file) === "file" ? file : undefined;
  }

  const starts = ["#", String(scope.manifest.name)].flatMap((start) => [`"${start}`, `'${start}`]);
  editFiles(tree, emitted, [...emitted.keys()].filter(isCode), (source) =>
    (starts.some((start) => source.text.includes(start)) ? tree.scan(source) : []).flatMap((site) => {
      const output = site.rest || site.ignored || site.kind === "url" ? undefined : outputFor(site.value, source.file);
      return output ? editsFor(site, { value: relativePath(path.dirname(source.file), output) }) : [];
    }),
  );
}
