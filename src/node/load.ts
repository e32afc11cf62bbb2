import { isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parentOf, resolveFrom } from "../core/paths";
import type { Loader } from "../core/sites";
import { decodeUrlPath, isPath, isUrl, meansFolder, splitPackageName, splitSuffix } from "../core/specifiers";
import { kindOf, type FileSystem } from "../fs/file-system";
import { hasExactCase, lookup, NODE_ORDER } from "./lookup";
import { exportTargets, findPackage, findScope, hasExports, importTargets } from "../project/packages";

export type LoadFailure = "no-file" | "folder" | "not-installed" | "not-exported" | "not-in-imports";

/** What Node does with a specifier. `other` is a built-in, or a URL that is no file. */
export type Load = { kind: "file"; file: string } | { kind: "other" } | { kind: "failure"; reason: LoadFailure };

export function nodeConditions(loader: Loader, more: readonly string[] = []): string[] {
  return ["node", "node-addons", "module-sync", loader, ...more];
}

/** Node's own algorithm, with no leniency: no aliases, and no guessing for `import`. Links are not resolved. */
export function nodeLoad(
  fileSystem: FileSystem,
  specifier: string,
  importer: string,
  loader: Loader,
  more: readonly string[] = [],
): Load {
  const conditions = nodeConditions(loader, more);
  const failure = (reason: LoadFailure): Load => ({ kind: "failure", reason });

  function exactly(file: string): Load {
    const kind = kindOf(fileSystem, file);
    return kind === "file" ? { kind, file } : failure(kind ? "folder" : "no-file");
  }

  function byGuessing(named: string, folderOnly: boolean): Load {
    const match = lookup(fileSystem, named, NODE_ORDER, folderOnly);
    return match ? { kind: "file", file: match.file } : failure("no-file");
  }

  /** Letter case counts, on every platform. */
  function loadPath(folder: string, written: string): Load {
    const load =
      loader === "require" ? byGuessing(resolveFrom(folder, written), meansFolder(written)) : loadUrl(folder, written);
    if (load.kind !== "file" || path.isAbsolute(written)) return load;
    return hasExactCase(fileSystem, parentOf(load.file), folder) ? load : failure("no-file");
  }

  function loadUrl(folder: string, written: string): Load {
    const [urlPath] = splitSuffix(written);
    if (/%(?![\da-f]{2})/i.test(urlPath)) return failure("no-file");
    const load = exactly(resolveFrom(folder, decodeUrlPath(urlPath)));
    return load.kind === "file" && meansFolder(urlPath) ? failure("no-file") : load;
  }

  function loadPackage(bare: string, folder: string): Load {
    if (isBuiltin(bare)) return { kind: "other" };
    const [name, subpath] = splitPackageName(bare);
    const found = findPackage(fileSystem, name, folder);
    if (!found) return failure("not-installed");
    if (!hasExports(found)) return subpath === "" ? byGuessing(found.root, true) : loadPath(found.root, `.${subpath}`);
    const [target] = exportTargets(found, subpath, conditions);
    return target === undefined ? failure("not-exported") : exactly(path.resolve(found.root, splitSuffix(target)[0]));
  }

  const folder = parentOf(importer);
  if (isPath(specifier)) return loadPath(folder, specifier);
  if (loader === "import" && specifier.startsWith("file:///")) return exactly(fileURLToPath(specifier));
  if (specifier.startsWith("node:")) return isBuiltin(specifier) ? { kind: "other" } : failure("not-installed");
  if (loader === "import" && isUrl(specifier)) return { kind: "other" };
  if (!specifier.startsWith("#")) return loadPackage(specifier, folder);

  const scope = findScope(fileSystem, folder);
  const [target] = scope ? importTargets(scope, specifier, conditions) : [];
  if (!scope || target === undefined) return failure("not-in-imports");
  return isPath(target) ? exactly(path.resolve(scope.root, target)) : loadPackage(target, scope.root);
}
