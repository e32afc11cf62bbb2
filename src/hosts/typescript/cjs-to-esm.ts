import path from "node:path";
import type * as ts from "typescript";
import { createFileConverter } from "../../convert/single-file";
import { CONVERSION_OPTIONS, isDebugged, type ConversionOptions } from "../../convert/options";
import { formatDiagnostic, type Diagnostic } from "../../core/diagnostics";
import { isCode } from "../../core/extensions";
import { createLocator } from "../../core/positions";
import { aFunction, anObject, aString, objectOf, validate } from "../../core/validate";
import { replaceStatements } from "./cjs-to-esm-statements";
import { loadCompiler } from "./compiler";

export interface CjsToEsmOptions extends ConversionOptions {
  /** Where relative file names start. */
  cwd?: string;
  /** The compiler that runs the emit. Default: the project's. */
  typescript?: object;
  /** Takes the warnings. Default: they are printed. */
  onDiagnostic?: (diagnostic: Diagnostic) => void;
}

const OPTIONS = objectOf({ ...CONVERSION_OPTIONS, cwd: aString, typescript: anObject, onDiagnostic: aFunction });

/** Transformers that turn CommonJS into ES modules. A file that is unsafe to convert is reported, and left. */
export function cjsToEsm(options: CjsToEsmOptions = {}): Required<Pick<ts.CustomTransformers, "before">> {
  return { before: [cjsToEsmTransformerFactory(options)] };
}

/** The transformer of `cjsToEsm`, to list among others under `before`. */
export function cjsToEsmTransformerFactory(options: CjsToEsmOptions = {}): ts.TransformerFactory<ts.SourceFile> {
  validate(options, OPTIONS);
  const cwd = path.resolve(options.cwd ?? ".");
  const compiler = loadCompiler(options.typescript, cwd);
  const convert = createFileConverter(options);
  // eslint-disable-next-line no-console -- A transformer has no public way to warn through the compiler.
  const print = (message: string): void => console.warn(message);
  const warn = options.onDiagnostic ?? ((diagnostic) => print(formatDiagnostic(diagnostic)));

  return (context) => (source) => {
    const file = path.resolve(cwd, source.fileName);
    if (source.isDeclarationFile || !isCode(file)) return source;
    const isAsWritten = compiler.getOriginalNode(source) === source;
    const before = isAsWritten ? source.text : compiler.createPrinter().printFile(source);
    const { text, diagnostics } = convert(before, file);
    diagnostics.forEach((diagnostic) => warn(diagnostic));
    const erased = source.statements.find(
      (node) =>
        compiler.isEnumDeclaration(node) && compiler.getCombinedModifierFlags(node) & compiler.ModifierFlags.Const,
    );
    if (text !== undefined && erased) {
      const message = "The compiler could not inline this `const enum` into rewritten code. The file stays CommonJS.";
      warn({
        code: "const-enum",
        severity: "warning",
        message,
        file,
        ...createLocator(source.text)(Math.max(erased.pos, 0)),
      });
    }
    const isConverted = text !== undefined && !erased;
    if (isDebugged(options, file)) print(`${file}: ${isConverted ? "converted" : "left as it is"}`);
    return isConverted ? replaceStatements(compiler, context, source, text, isAsWritten) : source;
  };
}
