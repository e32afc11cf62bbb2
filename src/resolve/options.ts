import path from "node:path";
import { extensionOf, isCode, isDeclaration, runtimeExtensionOf, withDot, withExtension } from "../core/extensions";
import { isInNodeModules } from "../core/paths";
import {
  aBoolean,
  aFunction,
  aString,
  either,
  listOf,
  oneOf,
  recordOf,
  refuseOption,
  type Shape,
} from "../core/validate";
import { aliasesFromOption, anAliasMap } from "../project/aliases";
import { kindOf, type FileSystem } from "../fs/file-system";
import type { ResolverOptions } from "./find/resolver";

/** One extension for all code, one for each source extension, or a function of the resolved file. */
export type ExtensionOption =
  string | Readonly<Record<string, string | null | undefined>> | ((file: string) => string | null | undefined);

/** The options of the resolver, in a host that compiles sources. */
export interface ResolveOptions {
  /** The extension that the build gives its output. */
  extension?: ExtensionOption | null;
  /** The tsconfig whose aliases count, or `false` for none. Default: the one that governs each file. */
  tsconfig?: string | boolean | null;
  /** Prefix to folder or to package. */
  alias?: Readonly<Record<string, string | null | undefined>> | null;
  /** Complete deep imports into packages that have no `exports`. Default: `true`. */
  packages?: boolean | null;
  /** Add `with { type: "json" }` to JSON imports. Default: `false`. */
  importAttributes?: boolean | null;
  /** Mend imports of CommonJS and JSON, and supply what the output's format lacks. Default: `true`. */
  interop?: boolean | null;
  /** A file with a variant for one of these gets no extension. Default: all, in a React Native package. */
  platforms?: readonly string[] | null;
  /** The dotted names of more functions whose first argument is a specifier. */
  calls?: readonly string[] | null;
  /** What to do about a relative or aliased specifier that names no file. Default: `"warn"`. */
  unresolved?: "warn" | "error" | "ignore" | null;
}

/** Its dot may be left out. */
const anExtension: Shape = {
  expected: 'an extension such as ".mjs"',
  accepts: (value) => typeof value === "string" && /^\.?[^./\\][^/\\]*$/.test(value),
};

export const RESOLVE_OPTIONS: Record<keyof ResolveOptions, Shape> = {
  extension: either(anExtension, { ...recordOf(anExtension, anExtension), expected: "a map of extensions" }, aFunction),
  tsconfig: either(aString, aBoolean),
  alias: anAliasMap,
  packages: aBoolean,
  importAttributes: aBoolean,
  interop: aBoolean,
  platforms: listOf(aString),
  calls: listOf(aString),
  unresolved: oneOf("warn", "error", "ignore"),
};

/** Relative paths in the options start from the first of `bases` where they exist. */
export function toResolverOptions(
  { tsconfig, alias, platforms }: ResolveOptions,
  fileSystem: FileSystem,
  bases: readonly string[],
): ResolverOptions {
  const configs = typeof tsconfig === "string" ? bases.map((base) => path.resolve(base, tsconfig)) : [];
  return {
    fileSystem,
    stage: "source",
    tsconfig: tsconfig !== false && (configs.find((file) => kindOf(fileSystem, file)) ?? configs[0]),
    aliases: aliasesFromOption(alias ?? {}, bases),
    platforms: platforms ?? "auto",
  };
}

/** Whether any of the resolver's options is set. */
export function hasResolveOptions(options: Partial<Record<keyof ResolveOptions, unknown>>): boolean {
  const names = Object.keys(RESOLVE_OPTIONS) as (keyof ResolveOptions)[];
  return names.some((name) => options[name] != null && (name !== "interop" || options.interop));
}

/** What the option says of one file, if anything. Only a map speaks of files that are not code. */
export function chosenExtension(
  option: ExtensionOption | null | undefined,
  file: string,
  isSource = isCode(file),
): string | undefined {
  if (option == null) return undefined;
  if (typeof option === "object") {
    const keys = [extensionOf(file), ...(isDeclaration(file) ? [runtimeExtensionOf(file).replace("js", "ts")] : [])];
    const mapped = keys.map((key) => option[key] ?? option[key.slice(1)]).find(Boolean);
    return mapped ? withDot(mapped) : undefined;
  }
  const chosen = !isSource ? undefined : typeof option === "string" ? option : option(file);
  if (chosen != null && !anExtension.accepts(chosen)) {
    refuseOption(
      "extension",
      `must return ${anExtension.expected}, but returned ${JSON.stringify(chosen)} for ${file}.`,
    );
  }
  return chosen ? withDot(chosen) : undefined;
}

/** What becomes of each file in a build that keeps the layout of its sources. */
export function outputByExtension(option: ExtensionOption | null | undefined) {
  return (file: string, importer: string, isExact: boolean): string => {
    if (isDependency(file, importer) || (isExact && isDeclaration(file))) return file;
    return withExtension(file, chosenExtension(option, file) ?? runtimeExtensionOf(file));
  };
}

/** Installed files are not built, however they are reached. */
export function isDependency(file: string, importer: string): boolean {
  return isInNodeModules(file) && !isInNodeModules(importer);
}
