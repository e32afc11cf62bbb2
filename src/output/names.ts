import path from "node:path";
import { RespecifyError } from "../core/error";
import {
  declarationExtensionOf,
  isCode,
  isDeclaration,
  runtimeExtensionOf,
  withDot,
  withExtension,
} from "../core/extensions";
import { cached } from "../core/lazy";
import { childOf, isInside } from "../core/paths";
import { toRegExp } from "../rewrite/rules";
import { anExtension, refuseOption } from "../core/validate";
import { kindOf } from "../fs/file-system";
import { extensionInSources } from "../resolve/spell/source-extension";
import { isDependency } from "../resolve/options";
import { renames, type FixOptions } from "./options";
import type { OutputTree } from "./tree";

/** What each file is called, and where it lies, after the run. */
export interface OutputNames {
  /** The files to scan: those given, and the declarations of those that are renamed. */
  files: string[];
  /** A file's path after the run. */
  destinationOf(file: string): string;
  /** Each file with its new name, in the folder where it lies now. */
  renames(): Map<string, string>;
  /** Where `out` puts a path. */
  relocated(file: string): string;
  /** A JavaScript file's path with the new extension, whether or not there is such a file. */
  withNewExtension(file: string): string;
  /** The path that a specifier for this file must name; nothing if Node could load none. */
  outputOf(file: string, importer: string, isExact: boolean): string | undefined;
}

/** `keeps` are folders whose files keep their names. `others` are copied along under `out`. */
export function createOutputNames(
  tree: OutputTree,
  options: FixOptions,
  code: readonly string[],
  others: readonly string[],
  keeps: readonly string[] = [],
): OutputNames {
  const { cwd, fileSystem } = tree;
  const { ext } = options;
  const from = options.from === undefined ? undefined : withDot(options.from);
  const pattern = options.pattern === undefined ? undefined : toRegExp(options.pattern);
  const out = options.out === undefined ? cwd : path.resolve(cwd, options.out);
  const isPatchingSources = options.src !== undefined;
  const keepsNames = !renames(ext);
  const newNames = new Map<string, string>();

  function withNewExtension(file: string): string {
    if (keepsNames) return file;
    return cached(newNames, file, () => {
      const name = path.basename(file);
      const isChosen =
        (from === undefined || name.endsWith(from)) &&
        (pattern ? name.search(pattern) !== -1 : from !== undefined || name.endsWith(".js"));
      const given = !isChosen ? undefined : typeof ext === "function" ? ext(file) : ext;
      if (given === undefined || given === null) return file;
      const extension = typeof given === "string" ? withDot(given) : given;
      if (!anExtension.accepts(extension))
        refuseOption("ext", `must give ${anExtension.expected}, but gave ${JSON.stringify(given)}.`);
      return pattern
        ? path.join(
            path.dirname(file),
            name.replace(pattern, () => extension),
          )
        : withExtension(file, extension);
    });
  }

  /** A declaration follows its code. */
  function renamed(file: string): string {
    if (isPatchingSources || tree.isSource(file) || keeps.some((folder) => isInside(folder, file))) return file;
    if (!isDeclaration(file)) return tree.isJavaScript(file) ? withNewExtension(file) : file;
    // `a.css.d.ts` describes `a.css`, and is found only under this name.
    const described = withExtension(file, "");
    if (path.extname(described) !== "" && kindOf(fileSystem, described) === "file" && !kindOf(fileSystem, codeOf(file)))
      return file;
    const javaScript = withNewExtension(codeOf(file));
    return javaScript === codeOf(file) ? file : withExtension(javaScript, declarationExtensionOf(javaScript));
  }

  function codeOf(declaration: string): string {
    const jsx = withExtension(declaration, ".jsx");
    return from === ".jsx" && declaration.endsWith(".d.ts") && kindOf(fileSystem, jsx)
      ? jsx
      : withExtension(declaration, runtimeExtensionOf(declaration));
  }

  function relocated(file: string): string {
    if (out === cwd) return file;
    if (isInside(cwd, file)) return path.join(out, path.relative(cwd, file));
    const message = "With --out, every input must lie in the working directory.";
    throw new RespecifyError({
      code: "invalid-option",
      file,
      message,
      suggestion: "Set --cwd to a folder that holds them all.",
    });
  }

  const declarations = (keepsNames ? [] : code)
    .filter((file) => !isDeclaration(file) && renamed(file) !== file)
    .map((file) => withExtension(file, declarationExtensionOf(file)));
  const files = new Set([...code, ...declarations.filter((file) => kindOf(fileSystem, file) === "file")]);
  const carried = new Set(out === cwd ? [] : others);
  let realFiles: Set<string> | undefined;

  function destinationOf(file: string): string {
    if (keepsNames && out === cwd) return file;
    if (files.has(file)) return relocated(renamed(file));
    if (carried.has(file)) return relocated(file);
    // Through a link to a folder, a file that is renamed has a second path.
    const real = (one: string): string => childOf(fileSystem.realPath(path.dirname(one)), path.basename(one));
    const isRenamed =
      out === cwd && renamed(file) !== file && (realFiles ??= new Set([...files].map(real))).has(real(file));
    return isRenamed ? renamed(file) : file;
  }

  function outputOf(file: string, importer: string, isExact: boolean): string | undefined {
    const isDeclared = isDeclaration(file);
    if (isDependency(file, importer) && !isDeclared) return file;
    if (isPatchingSources || tree.isSource(importer)) {
      const isAsWritten = isExact && (isDeclared || typeof ext !== "string");
      if (isAsWritten || !(isCode(file) || files.has(file))) return destinationOf(file);
      const runtime = withExtension(file, runtimeExtensionOf(file));
      const followsTsconfig = isPatchingSources && typeof ext !== "string";
      const wanted = followsTsconfig
        ? withExtension(file, extensionInSources(tree.resolver.configOf(importer), file))
        : runtime;
      const compiled = wanted === runtime && (files.has(file) || runtime !== file) ? withNewExtension(runtime) : wanted;
      return files.has(file) ? relocated(compiled) : compiled;
    }
    if (isExact || (!isDeclared && !tree.isSource(file))) return destinationOf(file);
    if (!isDeclaration(importer)) return undefined;
    // Where sources lie among the output, a declaration finds the source first.
    const declaration = destinationOf(isDeclared ? file : withExtension(file, declarationExtensionOf(file)));
    return withExtension(declaration, runtimeExtensionOf(declaration));
  }

  const allRenames = (): Map<string, string> => new Map([...files].map((file) => [file, renamed(file)]));
  return { files: [...files], renames: allRenames, destinationOf, relocated, withNewExtension, outputOf };
}
