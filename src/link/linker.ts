import { isBuiltin } from "node:module";
import type { Program } from "@babel/types";
import { runtimeExtensionOf, withExtension } from "../core/extensions";
import { cached } from "../core/lazy";
import { unlessRefused } from "../core/refusals";
import type { FileSystem } from "../fs/file-system";
import { parseCode } from "../scan/parse";
import { createOutliner, outlineOf } from "../scan/scanner";
import type { Outline, TextSite } from "../scan/text-site";
import { builtinNames } from "../node/builtins";
import { readCommonJsExports, type CommonJsExports } from "../node/commonjs-exports";
import { declaredFormat, findModuleOnlySyntax, isStrippable, type ModuleFormat } from "../node/format";
import { createCachedLoad, type CachedLoad, type LoadOptions } from "./load";
import {
  createExportResolver,
  type ExportEntries,
  type ExportResolution,
  type ExportResolver,
} from "../node/resolve-export";

/** What Node would find out about modules before it runs them. It only reads. */
export interface Linker {
  fileSystem: FileSystem;
  load: CachedLoad;
  formatOf(file: string): ModuleFormat;
  /** Nothing if the file cannot be read as JavaScript. */
  outlineOf(file: string): Outline | undefined;
  /** The same, parsed anew at each call. */
  programOf(file: string): Program | undefined;
  /** The names that `import` sees. They are not complete if an `export *` leads to a file that cannot be read. */
  exportsOf(file: string): { names: ReadonlySet<string>; isComplete: boolean };
  /** Nothing if the file is neither CommonJS nor JSON. */
  commonJsExportsOf(file: string): CommonJsExports | undefined;
  /** What `import { name }` is bound to. `module` is a file, or a built-in's specifier. */
  resolveExport(module: string, name: string): ExportResolution;
  /** A quick look that parses nothing, and may overlook a name. */
  surelyExports(file: string, name: string): boolean;
  /** The file or built-in that a static import leads to. */
  targetOf(site: TextSite, importer: string): string | undefined;
}

export interface LinkerOptions extends LoadOptions {
  /** For a caller that reads the files anyway. It may throw a `RespecifyError`. */
  outline?: (file: string) => Outline;
  /** With `outline`: reads TypeScript as Node runs it. Without this, nothing is known of such a file. */
  strip?: (file: string) => Program;
}

/** `fileSystem` should cache. */
export function createLinker(fileSystem: FileSystem, options: LinkerOptions = {}): Linker {
  const load = createCachedLoad(fileSystem, options);
  const textOf = (file: string): string => fileSystem.readText(file) ?? "";
  const outliner = createOutliner();
  const formats = new Map<string, ModuleFormat>();
  const strips = (file: string): boolean => options.strip !== undefined && isStrippable(fileSystem.realPath(file));
  const parse = (file: string): Program =>
    strips(file) ? options.strip!(file) : parseCode(textOf(file), { dialect: "js" }).program;

  function findFormat(file: string): ModuleFormat {
    const real = fileSystem.realPath(file);
    const declared = declaredFormat(fileSystem, strips(file) ? withExtension(real, runtimeExtensionOf(real)) : real);
    if (declared) return declared;
    const isModule = strips(file)
      ? (quickOutline(file)?.moduleSyntax ?? quickOutline(file)?.importMeta)
      : findModuleOnlySyntax(textOf(file));
    return isModule === undefined ? "commonjs" : "module";
  }

  const formatOf = (file: string): ModuleFormat => cached(formats, file, findFormat);
  const quickOutline = tolerant(options.outline ?? ((file) => outliner(textOf(file), file, "js")));
  const fullOutline = tolerant((file) => outlineOf(parse(file), textOf(file)));

  const commonJsExportsOf: Linker["commonJsExportsOf"] = (file) =>
    formatOf(file) === "commonjs" || formatOf(file) === "json" ? readCommonJsExports(fileSystem, file) : undefined;

  function targetOf({ value }: TextSite, importer: string): string | undefined {
    const result = load(value, importer, "import");
    if (result.kind === "file") return fileSystem.realPath(result.file);
    return result.kind === "other" && isBuiltin(value) ? `node:${value.replace(/^node:/, "")}` : undefined;
  }

  function readEntries(module: string, read: Linker["outlineOf"]): ExportEntries | undefined {
    const isBuiltIn = module.startsWith("node:");
    if (isBuiltIn || formatOf(module) !== "module") {
      const names = isBuiltIn ? builtinNames(module) : commonJsExportsOf(module)?.names;
      const own = names && new Map([...names, "default"].map((name) => [name, name]));
      return own && { own, indirect: new Map(), stars: [] };
    }
    const outline = read(module);
    return outline && toEntries(outline, (site) => targetOf(site, module));
  }

  function createResolver(read: Linker["outlineOf"]): ExportResolver {
    const entries = new Map<string, ExportEntries | undefined>();
    const find = (module: string): ExportEntries | undefined => readEntries(module, read);
    return createExportResolver((module) => cached(entries, module, find));
  }
  const [quick, exact] = [createResolver(quickOutline), createResolver(fullOutline)];

  return {
    fileSystem,
    load,
    formatOf,
    outlineOf: quickOutline,
    programOf: (file) => unlessRefused(() => parse(file)),
    exportsOf: (file) => exact.namesOf(fileSystem.realPath(file)),
    commonJsExportsOf,
    targetOf,
    surelyExports: (file, name) => quick.namesOf(file).names.has(name),
    resolveExport(module, name) {
      // The fast reader may miss a name, so a failure is confirmed with the parser.
      const resolution = quick.resolve(module, name);
      return typeof resolution === "object" ? resolution : exact.resolve(module, name);
    },
  };
}

function tolerant(read: (file: string) => Outline): Linker["outlineOf"] {
  const outlines = new Map<string, Outline | undefined>();
  const attempt = (file: string): Outline | undefined => unlessRefused(() => read(file));
  return (file) => cached(outlines, file, attempt);
}

function toEntries({ sites, exports }: Outline, targetOf: (site: TextSite) => string | undefined): ExportEntries {
  const own = new Map(exports.map(({ name, local }) => [name, local]));
  const indirect = new Map<string, { from: string | undefined; name: string }>();
  const stars: (string | undefined)[] = [];
  const imported = new Map<string, { site: TextSite; name: string }>();
  for (const site of sites) {
    if (site.kind === "export-all" && !site.names) stars.push(targetOf(site));
    for (const { name, alias } of site.names ?? []) {
      if (site.kind !== "import") indirect.set(alias, { from: targetOf(site), name });
      else if (name !== "*") imported.set(alias, { site, name });
    }
  }
  // `import { a } from "b"; export { a }` means the same as `export { a } from "b"`.
  for (const { name, local } of exports) {
    const origin = imported.get(local);
    if (origin && own.delete(name)) indirect.set(name, { from: targetOf(origin.site), name: origin.name });
  }
  return { own, indirect, stars };
}
