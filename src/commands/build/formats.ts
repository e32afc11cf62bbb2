import type { Diagnostic } from "../../core/diagnostics";
import { runtimeExtensionOf } from "../../core/extensions";
import type { Tsconfig } from "../../resolve/tsconfig";

export type Format = "esm" | "cjs";

export const FORMAT_EXTENSIONS: Record<Format, string> = { esm: ".mjs", cjs: ".cjs" };

/** One run of the compiler. */
export interface Pass {
  format?: Format;
  /** Compiler options on top of the project's. */
  overrides: Record<string, unknown>;
  /** The extension that its `.js` files get. */
  ext?: string;
}

/** The runs that give these formats. The first checks the types and gives the declarations. */
export function planPasses(
  config: Tsconfig,
  formats: readonly Format[],
  packageFormat: Format,
  tscMajor: number,
): Pass[] {
  if (formats.length === 0) return [{ overrides: {} }];
  const isDual = formats.length > 1;
  const own = ownFormat(config, packageFormat);
  const [first, second] = formats.toSorted((a, b) => rank(a, own) - rank(b, own)) as [Format, Format?];
  const passOf = (format: Format, more: object): Pass => ({
    format,
    overrides: { ...(format !== own && overridesFor(format, config, tscMajor)), ...more },
    ext: isDual || format !== packageFormat ? FORMAT_EXTENSIONS[format] : undefined,
  });
  return second ? [passOf(first, { declaration: true }), passOf(second, {})] : [passOf(first, {})];
}

function rank(format: Format, own: Format | undefined): number {
  return format === own ? 0 : format === "esm" ? 1 : 2;
}

/** What the config emits for a `.ts` file. Without `module`, that depends on the compiler's version. */
function ownFormat({ compilerOptions }: Tsconfig, packageFormat: Format): Format | undefined {
  const module = String(compilerOptions.module).toLowerCase();
  return module.startsWith("node")
    ? packageFormat
    : module === "commonjs"
      ? "cjs"
      : /^(?:es|preserve)/.test(module)
        ? "esm"
        : undefined;
}

function overridesFor(format: Format, { compilerOptions }: Tsconfig, tscMajor: number): Record<string, unknown> {
  // The Node module modes imply a target and interop, which must not change with the format.
  const module = String(compilerOptions.module).toLowerCase();
  const implied = module.startsWith("node")
    ? { target: compilerOptions.target ?? (/^node1[68]$/.test(module) ? "es2022" : "esnext") }
    : {};
  if (format === "esm") return { ...implied, module: "esnext", moduleResolution: "bundler" };
  const common = { ...implied, module: "commonjs", verbatimModuleSyntax: false };
  if (tscMajor >= 6) return { ...common, moduleResolution: "bundler" };
  const withoutExports = { customConditions: null, resolvePackageJsonExports: null, resolvePackageJsonImports: null };
  return { ...common, ...withoutExports, moduleResolution: "node10", esModuleInterop: true };
}

/**
 * The first pass has checked the types under the project's own settings. Of a second, only what says that the code
 * cannot be written in that format counts: syntax (`import.meta`, top-level `await`, `export =`), and options.
 */
export function blocksSecondFormat({ message, file = "" }: Diagnostic, format: Format): boolean {
  // A source of the other format is not taken from this pass.
  if (runtimeExtensionOf(file) === FORMAT_EXTENSIONS[format === "esm" ? "cjs" : "esm"]) return false;
  return !/^TS(?!(?:1343|1378|1432|1202|1203|2854|1470|1309|5\d{3}|6046):)\d+:/.test(message);
}
