import { isBuiltin } from "node:module";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { extensionOf, isDeclaration, isTypeScript } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInNodeModules, parentOf, resolveFrom } from "../../core/paths";
import type { Loader } from "../../core/sites";
import { decodeUrlPath, isPath, isUrl, meansFolder, splitPackageName, splitSuffix } from "../../core/specifiers";
import { matchAlias, type Alias } from "../../project/aliases";
import { loadsNodeTypes, yieldsToPackage } from "./catch-all";
import type { FileSystem } from "../../fs/file-system";
import {
  hasExactCase,
  lookup,
  lookupInPackage,
  lookupVariant,
  orderFor,
  type LookupOrder,
  type Match,
  type TreeKind,
} from "../../node/lookup";
import { findPackage, findScope, hasExports, importTargets, type Package } from "../../project/packages";
import { PLATFORMS } from "../../tools/for-plugin";
import { usesPlatforms } from "./platforms";
import { lookupInRootDirs, type RootDirMatch } from "./root-dirs";
import { createTsconfigs } from "../../project/tsconfigs";
import { aliasesFromTsconfig, type Tsconfig } from "../../project/tsconfig";

export interface ResolverOptions {
  /** Should cache: the resolver asks the same things again and again. */
  fileSystem: FileSystem;
  stage: TreeKind;
  /** An absolute path, `false` for none, or a function of the importer. Default: the one that governs the importer. */
  tsconfig?: string | false | ((importer: string) => Tsconfig | undefined);
  /** These come before those of the tsconfig. */
  aliases?: readonly Alias[];
  /** For a tree of output: where a path among the sources, which is what aliases name, may be found in it. */
  relocate?: (source: string, importer: string) => string[];
  /** With `relocate`: the folder of output that an importer lies in. */
  outDirOf?: (importer: string) => string | undefined;
  /** Whether a file is left from an earlier build, so that the folder of its name wins. */
  isSuperseded?: (file: string) => boolean;
  /** More extensions that a specifier may leave out. */
  extensions?: readonly string[];
  /** The platforms whose variants, as `a.ios.js`, count as a file. `"auto"` is all, in a package that uses them. */
  platforms?: readonly string[] | "auto";
  onWarning?: (warning: Diagnostic) => void;
}

/** A specifier, taken apart. */
interface ParsedSpecifier {
  /** Without query, fragment or URL escapes, and after an alias from package to package. */
  path: string;
  /** The query and fragment. */
  suffix: string;
}

export interface Found extends ParsedSpecifier, Match {
  kind: "file";
  /** The absolute path that the specifier names, before any extension or index was added. */
  named: string;
  alias?: Alias;
  /** For a platform's variant that was found under `"auto"`: the file that has no platform in its name. */
  plain?: Match;
  /** For a deep import into a package that has no `exports`. The root is as installed, not its real path. */
  package?: Package & { name: string };
}

/** A built-in, a URL, or what Node finds through a package.json. Its text stays. */
export interface External extends ParsedSpecifier {
  kind: "external";
  reason: "builtin" | "url" | "imports" | "exports" | "package" | "not-installed";
  /** For a built-in: the file of the project that a tsconfig alias gives the same name. */
  projectFile?: string;
  /** The same, unless TypeScript has checked the importer against the built-in. */
  hides?: string;
  /** The file in node_modules that a tsconfig alias leads to, where no package's name does. */
  aliasedTo?: string;
}

export interface Unresolved extends ParsedSpecifier {
  kind: "unresolved";
  /** The absolute path that was tried first. */
  named: string;
  alias?: Alias;
  package?: Found["package"];
  inRootDirs?: RootDirMatch;
}

export type Resolution = Found | External | Unresolved;

export interface Resolver {
  fileSystem: FileSystem;
  /** Which file a specifier means from the file `importer`, however loosely it is spelt. */
  resolve(specifier: string, importer: string, loader: Loader): Resolution;
  /** The same, as if there were no aliases. */
  resolveUnaliased(specifier: string, importer: string, loader: Loader): Resolution;
  /** The aliases that hold for a file: those from the options, and those from its tsconfig. */
  aliasesOf(importer: string): [options: readonly Alias[], tsconfig: readonly Alias[]];
  /** The tsconfig that holds for a file. */
  configOf(importer: string): Tsconfig | undefined;
  /** The places where an alias's target may be. */
  placesOf(target: string, importer: string): string[];
  /** Text that is the same for all importers to which each alias means the same. */
  aliasKeyOf(importer: string): string;
}

type Variant = Pick<Found, "file" | "form" | "plain">;

export function createResolver(options: ResolverOptions): Resolver {
  const { fileSystem, stage, tsconfig, aliases = [], relocate, extensions, platforms } = options;
  const tsconfigs = createTsconfigs(fileSystem, options.onWarning);
  const aliasesByConfig = new Map<Tsconfig, Alias[]>();
  const configsByImporter = new Map<string, Tsconfig | undefined>();
  const normalised = new Map<string, string>();
  const matches = new Map<string, Match | undefined>();
  const matchesByOrder = new Map<string, typeof matches>();

  const configOf = (importer: string): Tsconfig | undefined => cached(configsByImporter, importer, findConfig);

  function findConfig(importer: string): Tsconfig | undefined {
    if (typeof tsconfig === "function") return tsconfig(importer);
    return tsconfig === false
      ? undefined
      : tsconfigs.governing(importer, tsconfig ? tsconfigs.read(tsconfig) : undefined);
  }

  function tsconfigAliases(importer: string): Alias[] {
    const config = configOf(importer);
    return config ? cached(aliasesByConfig, config, aliasesFromTsconfig) : [];
  }

  function placesOf(target: string, importer: string): string[] {
    const source = cached(normalised, target, path.resolve);
    return relocate?.(source, importer) ?? [source];
  }

  function find(named: string, folderOnly: boolean, importer: string, loader: Loader): Variant | undefined {
    // Two levels of cache, since joining a long path into one key is slow.
    const known = cached(matchesByOrder, `${folderOnly}${loader}${extensionOf(importer)}`, () => new Map());
    const plain = cached(known, named, () => search(named, folderOnly, importer, loader));
    const match = (platforms && findVariant(named, plain, importer)) ?? plain;
    return match && hasExactCase(fileSystem, parentOf(match.file), importer) ? match : undefined;
  }

  function findVariant(named: string, plain: Match | undefined, importer: string): Variant | undefined {
    const isAuto = platforms === "auto";
    if (isAuto ? !usesPlatforms(fileSystem, parentOf(importer)) : !platforms?.length) return undefined;
    const variant = cached(matches, `${named}\0\0${plain?.form}`, () =>
      lookupVariant(fileSystem, named, isAuto ? PLATFORMS : platforms!, plain),
    );
    return variant && isAuto ? { ...variant, plain } : variant;
  }

  function search(named: string, folderOnly: boolean, importer: string, loader: Loader): Match | undefined {
    let order: LookupOrder = orderFor(importer, loader, stage);
    if (extensions?.length) order = { ...order, passes: [...order.passes, extensions] };
    const match = lookup(fileSystem, named, order, folderOnly);
    const isLeftOver = match?.form === "extensionless" && options.isSuperseded?.(match.file);
    return (isLeftOver ? lookup(fileSystem, named, order, true) : undefined) ?? match;
  }

  function resolveAlias(
    parsed: ParsedSpecifier,
    list: readonly Alias[],
    importer: string,
    loader: Loader,
  ): Resolution | undefined {
    const matched = matchAlias(list, parsed.path);
    if (!matched) return undefined;
    const { alias, targets } = matched;
    const tried: string[] = [];
    for (const target of targets) {
      if (!path.isAbsolute(target)) return resolvePackage({ ...parsed, path: target }, importer);
      for (const named of placesOf(target, importer)) {
        tried.push(named);
        for (const folderOnly of alias.pattern === "*" ? [/[\\/]$/.test(target), true] : [/[\\/]$/.test(target)]) {
          const match = find(named, folderOnly, importer, loader);
          if (!match) break;
          const yields =
            alias.pattern === "*" &&
            yieldsToPackage(fileSystem, match, {
              specifier: parsed.path,
              target,
              importer,
              config: configOf(importer),
            });
          if (!yields) return toFound(parsed, named, match, alias);
        }
      }
    }
    if (tried.length === 0 || alias.pattern === "*") return undefined;
    const named = (relocate ? undefined : tried.find((place) => fileSystem.list(parentOf(place)))) ?? tried[0]!;
    return { kind: "unresolved", ...parsed, named, alias };
  }

  function resolvePackage(parsed: ParsedSpecifier, importer: string): Resolution {
    const external = (reason: External["reason"]): External => ({ kind: "external", ...parsed, reason });
    if (isBuiltin(parsed.path)) return external("builtin");
    if (isUrl(parsed.path)) return external("url");
    if (parsed.path.startsWith("#")) return external("imports");
    const [name, subpath] = splitPackageName(parsed.path);
    const installed = findPackage(fileSystem, name, parentOf(importer));
    if (!installed) return external("not-installed");
    if (hasExports(installed)) return external("exports");
    if (subpath === "") return external("package");

    const named = resolveFrom(installed.root, `.${subpath}`);
    const key = `${installed.root}${subpath}\0${isDeclaration(importer) && extensionOf(importer)}`;
    const match = cached(matches, key, () => lookupInPackage(fileSystem, named, meansFolder(subpath), importer));
    const place = { ...parsed, named, package: { ...installed, name } };
    return match ? { kind: "file", ...place, ...match } : { kind: "unresolved", ...place };
  }

  function resolveParsed(parsed: ParsedSpecifier, importer: string, loader: Loader, useAliases: boolean): Resolution {
    if (isPath(parsed.path)) {
      const portable = parsed.path.replaceAll("\\", "/");
      const named = resolveFrom(parentOf(importer), portable);
      const match = find(named, meansFolder(portable), importer, loader);
      const { suffix } = parsed;
      if (match) return toFound({ path: portable, suffix }, named, match);
      const rootDirs = useAliases ? (configOf(importer)?.rootDirs ?? []) : [];
      const roots = rootDirs.flatMap((root) => placesOf(root, importer));
      const inRootDirs = lookupInRootDirs(roots, named, (there) =>
        find(there, meansFolder(portable), importer, loader),
      );
      return { kind: "unresolved", path: portable, suffix, named, inRootDirs };
    }
    const chosen = useAliases ? resolveAlias(parsed, aliases, importer, loader) : undefined;
    if (chosen) return chosen;
    if (!useAliases || parsed.path.startsWith("node:") || isInImports(parsed.path, importer))
      return resolvePackage(parsed, importer);
    const mapped = resolveAlias(parsed, tsconfigAliases(importer), importer, loader);
    if (mapped?.kind === "file" && !isBuiltin(parsed.path)) return mapped;
    const asPackage = resolvePackage(parsed, importer);
    if (asPackage.kind === "external" && asPackage.reason === "builtin") {
      if (mapped?.kind !== "file" || isInNodeModules(mapped.file) || isDeclaration(mapped.file)) return asPackage;
      const isChecked = mapped.alias?.pattern === "*" && (stage === "output" || isTypeScript(importer));
      const hides = isChecked && loadsNodeTypes(fileSystem, configOf(importer)!) ? undefined : mapped.file;
      return { ...asPackage, projectFile: mapped.file, hides };
    }
    // TypeScript goes on to node_modules when no target of an alias exists.
    return mapped && !isInstalled(asPackage) ? mapped : asPackage;
  }

  /** A name in package.json's `imports` wins over a tsconfig alias, since Node resolves it. */
  function isInImports(specifier: string, importer: string): boolean {
    if (!specifier.startsWith("#")) return false;
    const scope = findScope(fileSystem, parentOf(importer));
    return scope !== undefined && importTargets(scope, specifier, ["node", "import", "require", "types"]).length > 0;
  }

  function resolve(specifier: string, importer: string, loader: Loader, useAliases: boolean): Resolution {
    const literal = resolveParsed({ path: specifier, suffix: "" }, importer, loader, useAliases);
    if (!/.[?#]|%/.test(specifier)) return literal;
    // `#`, `?` and `%` are URL syntax to `import`, and plain characters to `require` and TypeScript: try both.
    const [written, suffix] = splitSuffix(specifier);
    const asUrl = resolveParsed({ path: decodeUrlPath(written), suffix }, importer, loader, useAliases);
    // A folder or a file whose name holds `#` wins over a fragment, unless Node loads the URL as it stands.
    const hasFolder = literal.kind === "unresolved" && suffix.includes("/") && fileSystem.list(parentOf(literal.named));
    const isName = suffix.startsWith("#") && (literal.kind === "file" || hasFolder);
    if (isName && (asUrl.kind !== "file" || asUrl.form !== "exact")) return literal;
    const [first, second] = loader === "import" ? [asUrl, literal] : [literal, asUrl];
    return [first, second].find(({ kind }) => kind === "file") ?? (asUrl.kind === "external" ? literal : asUrl);
  }

  function aliasKeyOf(importer: string): string {
    const config = configOf(importer);
    return config && (config.baseUrl ?? config.paths.size) ? `${config.file}\0${options.outDirOf?.(importer)}` : "";
  }

  return {
    fileSystem,
    aliasKeyOf,
    configOf,
    resolve: (specifier, importer, loader) => resolve(specifier, importer, loader, true),
    resolveUnaliased: (specifier, importer, loader) => resolve(specifier, importer, loader, false),
    aliasesOf: (importer) => [aliases, tsconfigAliases(importer)],
    placesOf,
  };
}

/** No spread here: results of one shape are quicker for V8 to read. */
function toFound(
  { path, suffix }: ParsedSpecifier,
  named: string,
  { file, form, plain }: Variant,
  alias?: Alias,
): Found {
  return { kind: "file", path, suffix, named, file, form, plain, alias };
}

/** Whether the specifier leads to a package that is there. */
export function isInstalled(resolution: Resolution): boolean {
  if (resolution.kind !== "external") return resolution.package !== undefined;
  return resolution.reason === "exports" || resolution.reason === "package";
}
