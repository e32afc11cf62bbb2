import { extensionOf, isTypeScript } from "../core/extensions";
import { parentOf, resolveFrom } from "../core/paths";
import type { Site } from "../core/sites";
import { isPath, splitSuffix } from "../core/specifiers";
import type { Resolver } from "../resolve/find/resolver";
import { readCommonJsExports, type CommonJsExports } from "../node/commonjs-exports";
import { declaredFormat } from "../node/format";
import { RUNNER_MODULES } from "../tools/for-plugin";
import { createCachedLoad } from "./load";

/** A file that is being built: where it is read from, and where Node will load it. */
export interface BuiltFile {
  file: string;
  destination: string;
}

/** `specifier` is as it will be in the output, and `written` as the resolver can find it from the file at hand. */
export type InteropTargets = (specifier: string, importer: BuiltFile, written?: string) => CommonJsExports | undefined;

/** Whether a site takes values from a module by `import`. */
export function takesValues({ kind, value, names, rest, ignored }: Site): boolean {
  if (rest || ignored || RUNNER_MODULES.includes(value)) return false;
  return kind === "dynamic-import" || (names ? names.length > 0 : kind === "export-all");
}

/** Returns a function that gives the exports of what an import will lead to, if that is CommonJS or JSON. */
export function createInteropTargets(resolver: Resolver): InteropTargets {
  const { fileSystem } = resolver;
  const load = createCachedLoad(fileSystem);
  const mayDiffer = (file: string): boolean =>
    /^(?:commonjs|json)$/.test(declaredFormat(fileSystem, file) ?? "commonjs");

  return (specifier, { file, destination }, written = specifier) => {
    if (!isPath(specifier)) {
      const loaded = load(specifier, file, "import");
      return loaded.kind === "file" && mayDiffer(loaded.file)
        ? readCommonJsExports(fileSystem, loaded.file)
        : undefined;
    }
    // The output may not exist yet, so its name tells the format and its source tells the names.
    const output = resolveFrom(parentOf(destination), splitSuffix(specifier)[0]);
    if (extensionOf(output) === "" || !mayDiffer(output)) return undefined;
    const source = resolver.resolve(written, file, "import");
    return source.kind === "file" && !isTypeScript(source.file)
      ? readCommonJsExports(fileSystem, source.file)
      : undefined;
  };
}
