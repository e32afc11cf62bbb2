import type * as Parser from "@babel/parser";
import type { File } from "@babel/types";
import { RespecifyError } from "../core/error";
import { isDeclaration, isTypeScript } from "../core/extensions";
import { lazyRequire } from "../core/lazy";
import { checkRoomToParse, EXCLUDE_HINT } from "../core/limits";

const parser = lazyRequire<typeof Parser>("@babel/parser");

/** `js` covers JSX and Flow. `any` is for code whose file name is not known. */
export type Dialect = "js" | "ts" | "tsx" | "dts" | "any";

export function dialectOf(file: string): Dialect {
  return isDeclaration(file) ? "dts" : file.endsWith(".tsx") ? "tsx" : isTypeScript(file) ? "ts" : "js";
}

/** What Babel's parser throws. It is the `cause` of a `syntax-error` refusal. */
export interface ParserError extends SyntaxError {
  code: string;
  reasonCode: string;
  loc: { line: number; column: number; index: number };
}

const PROPOSALS: Parser.ParserPlugin[] = [
  "decorators",
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "explicitResourceManagement",
  "exportDefaultFrom",
  "sourcePhaseImports",
];
const FLOW: Parser.ParserPlugin[] = ["jsx", ["flow", { all: true }]];

/** The ways to read each dialect, tried in turn. */
const SYNTAXES: Record<Dialect, Parser.ParserPlugin[][]> = {
  js: [["jsx"], FLOW],
  ts: [["typescript"]],
  tsx: [["typescript", "jsx"]],
  dts: [[["typescript", { dts: true }]]],
  any: [["typescript", "jsx"], ["typescript"], FLOW, [["typescript", { dts: true }]]],
};

/** Complaints that leave no doubt about how the text reads. Judging them is the compiler's job. */
const TOLERATED =
  /^(?:Strict|Duplicate|Declare|VarRedeclaration|ParamDupe|UnsupportedParameterDecorator|InitializerNotAllowedInAmbient|ConstInitiailizer|TypeImportCannot|InvalidModifier|NonAbstractClass|ImportOutsideModule|ImportMetaOutsideModule)/;

export interface ParseOptions {
  dialect: Dialect;
  /** For the refusal. */
  file?: string;
  /** Attach comments to nodes, which takes time. Default: only if the text has an ignore comment. */
  attachComments?: boolean;
}

/** Parses with Babel. Tolerated complaints, such as those of strict mode, are in the result's `errors`. */
export function parseCode(
  text: string,
  { dialect, file, attachComments = text.includes("-ignore") }: ParseOptions,
): File & { errors: ParserError[] } {
  checkRoomToParse(text, file);
  let furthest: ParserError | undefined;
  // A script may use `await` as a name, or hold an HTML comment.
  for (const sourceType of ["module", "script"] as const) {
    for (const plugins of SYNTAXES[dialect]) {
      try {
        const ast = parser().parse(text, {
          sourceType,
          plugins: [...plugins, ...PROPOSALS],
          attachComment: attachComments,
          errorRecovery: true,
          allowImportExportEverywhere: true,
          allowNewTargetOutsideFunction: true,
          allowReturnOutsideFunction: true,
          allowUndeclaredExports: true,
        }) as unknown as File & { errors: ParserError[] };
        const fault = ast.errors.find(({ reasonCode }) => !TOLERATED.test(reasonCode));
        if (!fault) return ast;
        throw fault;
      } catch (error) {
        if (error instanceof RangeError) throw tooDeep(file);
        if (!isParserError(error)) throw error;
        if (!furthest || error.loc.index > furthest.loc.index) furthest = error;
      }
    }
  }
  throw syntaxError(furthest!, file);
}

export function isParserError(error: unknown): error is ParserError {
  return error instanceof Error && "reasonCode" in error && "loc" in error;
}

function syntaxError(cause: ParserError, file: string | undefined): RespecifyError {
  const { line, column } = cause.loc;
  const message = `The code cannot be scanned: ${cause.message.replace(/\.? \(\d+:\d+\)$/, "")}.`;
  const suggestion = file === undefined ? undefined : `Mend it, or ${EXCLUDE_HINT}.`;
  return new RespecifyError({ code: "syntax-error", file, line, column: column + 1, message, suggestion }, { cause });
}

function tooDeep(file: string | undefined): RespecifyError {
  const message = "The code is nested too deeply to be parsed.";
  return new RespecifyError({ code: "too-deep", file, message, suggestion: `Flatten it, or ${EXCLUDE_HINT}.` });
}
