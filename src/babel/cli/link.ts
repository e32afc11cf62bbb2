// What would stop the files that `@babel/cli` wrote from loading.
import path from "node:path";
import type { types as BabelTypes } from "@babel/core";
import type { Problem } from "../../core/diagnostics";
import { isCode, isTypeScript } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { isInNodeModules, parentOf, resolveFrom } from "../../core/paths";
import { SITE_KINDS, type Site } from "../../core/sites";
import { decodeUrlPath, isPath, isRelative, splitPackageName, splitSuffix } from "../../core/specifiers";
import { kindOf, type FileSystem } from "../../fs/file-system";
import { checkNames } from "../../link/check-target";
import { createLinker, type Linker } from "../../link/linker";
import { createCachedLoad } from "../../link/load";
import { describeMissingExport, quote } from "../../link/problems";
import { findPackage } from "../../project/packages";
import { usesPlatforms } from "../../resolve/find/platforms";
import type { Warn } from "../compilation";
import type { OutputFormat } from "../options";
import { describeCompiledAsset } from "../compiled-assets";
import type { CliBuild } from "./build";

type Location = BabelTypes.Node["loc"];

/** What is kept of a file's compilation until the build is over. */
export interface CompiledFile {
  source: string;
  /** Absent if it goes to standard output. */
  output?: string;
  format: OutputFormat;
  checksPackages: boolean;
  /** It is a .jsx or .tsx file, and no plugin compiles JSX. */
  keepsJsx: boolean;
  /** By their text in the output. Another plugin may have taken some of them away. */
  imports: Map<string, { written: string; loc: Location }>;
  warn: Warn;
}

export interface Fault {
  file: CompiledFile;
  loc?: Location;
  /** What is missing. Faults with the same target share one warning. */
  target: string;
  problem: Problem;
}

/** The path that a relative specifier names from the file's output. */
export function targetOf({ output }: CompiledFile, value: string): string | undefined {
  return output && isRelative(value) ? resolveFrom(parentOf(output), decodeUrlPath(splitSuffix(value)[0])) : undefined;
}

export function findFaults(fileSystem: FileSystem, cli: CliBuild, files: readonly CompiledFile[]): Fault[] {
  let linker: Linker | undefined;
  const existing = new Map<string, Set<string>>();
  const load = createCachedLoad(fileSystem);

  /** CommonJS has no names to link, so it is read only where a fault is likely. */
  function needsLinking({ source, output, format, checksPackages, keepsJsx, imports }: CompiledFile): boolean {
    if (format !== "commonjs" || !output) return format === "module" && output !== undefined;
    const fails = (value: string): boolean =>
      !isPath(value) && !!describeMissingInPackage({ fileSystem, load }, { value, kind: "require" }, output);
    const isLikely = (keepsJsx && output.endsWith("js")) || (checksPackages && [...imports.keys()].some(fails));
    return isLikely && !usesPlatforms(fileSystem, parentOf(source));
  }

  return files.flatMap((file) => [
    ...findUnwritten(
      fileSystem,
      cli,
      file,
      cached(existing, parentOf(file.output ?? ""), () => new Set()),
    ),
    ...(needsLinking(file) ? link((linker ??= createLinker(fileSystem)), cli, file) : []),
  ]);
}

/** `existing` holds the specifiers that were found from the same folder. */
function findUnwritten(fileSystem: FileSystem, cli: CliBuild, file: CompiledFile, existing: Set<string>): Fault[] {
  const faults: Fault[] = [];
  file.imports.forEach(({ written, loc }, value) => {
    if (existing.has(value)) return;
    const target = targetOf(file, value);
    if (!target || kindOf(fileSystem, target)) return void existing.add(value);
    if (!cli.shouldWrite(target, file.source)) return;
    if (!fileSystem.readText(file.output!)?.includes(value)) return;
    if (isCode(target) || target.endsWith(".json"))
      return void faults.push({ file, loc, target, problem: describeUnwritten(written) });
    // Styles and images are commonly left to another tool, unless a module was made of them.
    const isAsset = file.format !== "bundler" && path.extname(target) !== "";
    const isCompiled = isAsset && kindOf(fileSystem, target + path.extname(file.output!));
    if (isCompiled) faults.push({ file, loc, target, problem: describeCompiledAsset(written, target, file.output!) });
  });
  return faults;
}

/** Links a module as Node will. Imports of CommonJS and JSON were mended or reported as it was compiled. */
function link(linker: Linker, cli: CliBuild, file: CompiledFile): Fault[] {
  const output = file.output!;
  const outline = linker.outlineOf(output);
  if (outline?.jsx !== undefined) return [{ file, target: "JSX", problem: JSX }];
  return (outline?.sites ?? []).flatMap((site): Fault[] => {
    const { written, loc } = file.imports.get(site.value) ?? {};
    const isStatic = site.start !== undefined;
    const isCall = site.kind === "require" || site.kind === "dynamic-import";
    if (written === undefined || site.ignored || site.optional || site.rest || !(isStatic || isCall)) return [];
    const target = isStatic ? linker.targetOf(site, output) : undefined;
    if (target === undefined) {
      const problem = file.checksPackages && describeMissingInPackage(linker, site, output);
      return problem ? [{ file, loc, target: site.value, problem }] : [];
    }
    // What another run wrote may be out of date, and a built-in's names depend on the version that will run.
    const named = targetOf(file, site.value);
    const isCurrent = named ? cli.shouldWrite(named, file.source) : isInNodeModules(target);
    if (!isCurrent || linker.formatOf(target) !== "module") return [];
    return checkNames(linker, site, target).map(({ name, code, message, suggestion }) => ({
      file,
      loc,
      target: `${target}\0${name}`,
      // In TypeScript, `User` is more likely a type than a misspelt `user`.
      problem:
        code === "missing-export" && isTypeScript(file.source)
          ? describeMissingExport(written, name)
          : { code, message: message.replace(quote(site.value), () => quote(written)), suggestion },
    }));
  });
}

/** Only an installed copy is judged: a package may be missing at build time, and a workspace may be built later. */
function describeMissingInPackage(
  { fileSystem, load }: Pick<Linker, "fileSystem" | "load">,
  { value, kind }: Pick<Site, "value" | "kind">,
  output: string,
): Problem | undefined {
  const result = load(value, output, SITE_KINDS[kind]);
  if (result.kind !== "failure") return undefined;
  const [name, subpath] = splitPackageName(value);
  // No install can supply these: they are aliases that we were not told of.
  if (result.reason === "not-in-imports" || /^[@~]\//.test(value)) {
    const suggestion = "Define it in the tsconfig's `paths`, in the option `alias`, or in package.json's `imports`.";
    return {
      code: "unresolved",
      message: `${quote(value)} is no package, and no alias that is known here.`,
      suggestion,
    };
  }
  const installed = !isPath(value) && findPackage(fileSystem, name, parentOf(output));
  if (!installed || !isInNodeModules(fileSystem.realPath(installed.root))) return undefined;
  if (path.extname(subpath) !== "" && !isCode(subpath)) return undefined;
  const message = `Node finds no ${quote(value)} in the installed ${name}${kind === "require" ? " for `require`" : ""}.`;
  return {
    code: "unresolved",
    message,
    suggestion: 'Correct it. If the output is only for bundlers, set `format: "bundler"`.',
  };
}

function describeUnwritten(written: string): Problem {
  return {
    code: "not-written",
    message: `${quote(written)} names a file that this build did not write.`,
    suggestion: "Check `--extensions`, `--copy-files`, `ignore` and `only`, or put the file there before the build.",
  };
}

const JSX: Problem = {
  code: "wrong-format",
  message: "The output still holds JSX, which Node cannot run.",
  suggestion: 'Add a preset that compiles it. If the output is only for bundlers, set `format: "bundler"`.',
};
