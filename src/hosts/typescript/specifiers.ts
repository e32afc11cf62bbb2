import path from "node:path";
import type * as ts from "typescript";
import { formatDiagnostic, type Diagnostic, type Problem } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { declarationExtensionOf, isCode, runtimeExtensionOf, withExtension } from "../../core/extensions";
import { createLocator } from "../../core/positions";
import { aRuleList, createRuleRunner, type Rule, type RuleContext } from "../../rewrite/rules";
import { aFunction, anObject, aString, either, objectOf, oneOf, validate } from "../../core/validate";
import { declaredFormat } from "../../node/format";
import { describeMissingAttribute } from "../../link/problems";
import { needsJsonAttribute } from "../../rewrite/json-attribute";
import type { Completion } from "../../resolve/complete/completion";
import { decide, type Steps } from "../../rewrite/decide";
import { createCachedFileSystem, kindOf } from "../../fs/file-system";
import {
  chosenExtension,
  hasResolveOptions,
  outputByExtension,
  RESOLVE_OPTIONS,
  toResolverOptions,
  type ExtensionOption,
  type ResolveOptions,
} from "../../resolve/options";
import { portablePath } from "../../resolve/spell/portable-path";
import { createResolver } from "../../resolve/find/resolver";
import { createRevalidatingFileSystem } from "../../fs/revalidating-file-system";
import { isDoubt } from "../../resolve/complete/suggest";
import { createScanner } from "../../scan/scanner";
import { isNodeModuleKind, loadCompiler } from "./compiler";
import { mendImports } from "./interop";
import { rewriteLiterals, type Decide } from "./rewrite-literals";

export interface SpecifiersOptions extends Omit<ResolveOptions, "extension"> {
  /** Default: the extension that `tsc` gives. `false` keeps extensions as written, as a bundler wants them. */
  extension?: ExtensionOption | false | null;
  /** As in the Babel plugin. With rules and no option of the resolver, only the rules run. */
  rules?: readonly Rule<RuleContext>[] | null;
  /** The Babel plugin's spelling of `rules`. */
  transform?: { rules?: readonly Rule<RuleContext>[] | null } | null;
  /** Where relative paths start. */
  cwd?: string;
  /** The compiler that runs the emit. Default: the project's. */
  typescript?: object;
  /** Takes the warnings. Default: they are printed. */
  onDiagnostic?: (diagnostic: Diagnostic) => void;
}

const OPTIONS = objectOf({
  ...RESOLVE_OPTIONS,
  extension: either(RESOLVE_OPTIONS.extension, oneOf(false)),
  rules: aRuleList,
  transform: objectOf({ rules: aRuleList }),
  cwd: aString,
  typescript: anObject,
  onDiagnostic: aFunction,
});

/** Transformers that give code and declarations the specifiers that the Babel plugin would. */
export function specifiers(
  options: SpecifiersOptions = {},
): Required<Pick<ts.CustomTransformers, "after" | "afterDeclarations">> {
  validate(options, OPTIONS);
  const cwd = path.resolve(options.cwd ?? ".");
  const compiler = loadCompiler(options.typescript, cwd);
  const rules = options.rules ?? options.transform?.rules;
  const resolveOptions = { ...options, extension: options.extension || undefined };
  const resolves = !rules || hasResolveOptions(resolveOptions) || options.extension === false;
  const runRules = createRuleRunner(rules);
  const scan = createScanner(options.calls ?? []);
  const disk = createRevalidatingFileSystem();
  const reported = new WeakMap<ts.Node, Set<number>>();
  // eslint-disable-next-line no-console -- A transformer has no public way to warn through the compiler.
  const warn = options.onDiagnostic ?? ((diagnostic) => console.warn(formatDiagnostic(diagnostic)));

  function transformFile(output: ts.SourceFile, context: ts.TransformationContext): ts.SourceFile {
    const source = compiler.getOriginalNode(output) as ts.SourceFile;
    const file = path.resolve(cwd, source.fileName);
    if (!isCode(file)) return output;
    const importer = output.isDeclarationFile ? withExtension(file, declarationExtensionOf(file)) : file;
    const fileSystem = createCachedFileSystem(disk);
    const keepsJsx = context.getCompilerOptions().jsx === compiler.JsxEmit.Preserve;
    const extensionOf = (target: string): string =>
      chosenExtension(resolveOptions.extension, target) ??
      (keepsJsx && /\.[jt]sx$/.test(target) ? ".jsx" : runtimeExtensionOf(target));
    const outputOf = options.extension === false ? undefined : outputByExtension(extensionOf);
    const destination = outputOf?.(file, file, false);
    const format = destination === undefined ? undefined : declaredFormat(fileSystem, destination);
    const { module = compiler.ModuleKind.CommonJS } = context.getCompilerOptions();
    const emitsModules = module >= compiler.ModuleKind.ES2015 && !isNodeModuleKind(compiler, module);
    const completion: Completion = {
      resolver: createResolver(toResolverOptions(resolveOptions, fileSystem, [cwd])),
      outputOf,
      packages: options.packages ?? true,
      host: options.extension === false ? "other" : undefined,
      isForBundler: emitsModules && format !== "module" && !destination?.endsWith(".cjs"),
    };

    const steps: Steps = {
      fileSystem,
      rules(specifier) {
        const result = runRules(fileSystem, specifier, file);
        return result && resolves && !path.isAbsolute(specifier) ? portablePath(fileSystem, result, file) : result;
      },
      completion: resolves ? completion : undefined,
      importAttributes: options.importAttributes ?? false,
    };

    function report(problem: Problem, offset: number | undefined, mayThrow = false): void {
      // `transpileModule` may be given a name that is no file's.
      if (options.unresolved === "ignore" || !kindOf(fileSystem, file)) return;
      const place = offset === undefined ? {} : createLocator(source.text)(offset);
      const diagnostic: Diagnostic = { ...problem, severity: "warning", file, ...place };
      if (mayThrow && options.unresolved === "error" && !isDoubt(problem)) throw new RespecifyError(diagnostic);
      const seen = reported.get(source) ?? new Set();
      if (!seen.has(offset ?? -1)) warn(diagnostic);
      reported.set(source, seen.add(offset ?? -1));
    }

    const needsInterop = resolves && options.interop !== false && !output.isDeclarationFile && format === "module";
    const lackingAttribute = new Set<number | undefined>();

    const decideSite: Decide = (site, loader, offset) => {
      const { problem, ...rewrite } = decide(steps, site, importer, loader);
      if (problem) report(problem, offset, true);
      const mayLack = needsInterop && loader === "import" && !site.ignored && !rewrite.jsonAttribute;
      if (mayLack && needsJsonAttribute(fileSystem, site, rewrite.value ?? site.value, importer)) {
        report(describeMissingAttribute(site.value, "set the option `importAttributes`"), offset);
        lackingAttribute.add(offset);
      }
      return rewrite;
    };
    const sites = scan(source.text, file);
    const rewritten = rewriteLiterals(compiler, context, output, sites, decideSite);
    if (!needsInterop) return rewritten;
    return mendImports(rewritten, {
      compiler,
      context,
      resolver: completion.resolver,
      importer: { file, destination: destination! },
      sites: sites.filter(({ offset }) => !lackingAttribute.has(offset)),
      warn: report,
    });
  }

  return {
    after: [(context) => (output) => transformFile(output, context)],
    afterDeclarations: [
      (context) => (output) => (compiler.isSourceFile(output) ? transformFile(output, context) : output),
    ],
  };
}
