import path from "node:path";
import { aBoolean, aFunction, anObject, aString, either, listOf, objectOf, oneOf } from "../core/validate";
import { required, type Shape } from "../core/validate";
import { withDiskCase } from "../files/letter-case";
import { workingDirectory, WRITE_OPTIONS } from "../files/options";
import type { CommonOptions, WriteOptions } from "../files/plan";
import { disk } from "../fs/file-system";
import { isVirtual, type VirtualFileSystem } from "./package/file-access";

/** The options that `toEsm` and the TypeScript transformer share. */
export interface ConversionOptions {
  /**
   * Which specifiers stay as they are written. Default: `external`, which keeps those of packages and built-in modules
   * unless Node could not import them so. A function returns `true` to keep one.
   */
  preserveModuleSpecifiers?: "external" | "internal" | "always" | "never" | ((specifier: string) => boolean);
  /** Whether an import of JSON gets `with { type: "json" }`. Default: `true`. */
  importAttributes?: boolean | ((specifier: string) => boolean);
  /** Converts files that strict mode may change, as long as they parse in it. */
  assumeStrict?: boolean;
  /** Makes an import of a `require` that comes after other code, or runs only sometimes, though it then runs first. */
  hoist?: boolean;
  /** Files to work on in place of those on disk. */
  fileSystem?: VirtualFileSystem;
  /** Logs the decision on each file; with a string or a function, on the files that it names. */
  debug?: boolean | string | ((file: string) => boolean);
}

/** `console` will do. */
export interface Logger {
  debug?(message: string): void;
  info?(message: string): void;
  warn?(message: string): void;
}

export interface ToEsmOptions extends ConversionOptions, WriteOptions {
  /** Folders, files or globs. */
  input: string | readonly string[];
  /** Where the result goes. Default: in place. */
  outDir?: string;
  /** Nothing outside the project loads these files, so each lists its exports in one form only. */
  app?: boolean;
  /** `false` is the same as `dry`. Default: `true`. */
  write?: boolean;
  /** Lets the result take the place of other files in `outDir`. */
  overwrite?: boolean;
  /** Gets each diagnostic, and the counts. Default: nothing is logged, or with `debug`, to standard error. */
  logger?: Logger;
}

export type SpellingSettings = Required<Pick<ConversionOptions, "preserveModuleSpecifiers" | "importAttributes">>;

type Overrules = Required<Pick<ConversionOptions, "assumeStrict" | "hoist">>;

/** Paths are absolute, apart from the inputs and patterns. */
export interface Settings extends SpellingSettings, Overrules, CommonOptions {
  cwd: string;
  inputs: readonly string[];
  outDir: string | undefined;
  overwrite: boolean;
  app: boolean;
}

const hasMethods = (value: unknown, ...names: string[]): boolean =>
  names.every((name) => typeof (value as Record<string, unknown>)[name] === "function");

export const CONVERSION_OPTIONS: Record<string, Shape> = {
  preserveModuleSpecifiers: either(oneOf("external", "internal", "always", "never"), aFunction),
  importAttributes: either(aBoolean, aFunction),
  assumeStrict: aBoolean,
  hoist: aBoolean,
  fileSystem: {
    expected: "an object with `readFileSync`, `readdirSync` and `statSync`, or with `list` and `readText`",
    accepts: (value) =>
      hasMethods(value, "readFileSync", "readdirSync", "statSync") || hasMethods(value, "list", "readText"),
  },
  debug: either(aBoolean, aString, aFunction),
};

export const TO_ESM_OPTIONS: Shape = required(
  objectOf({
    ...WRITE_OPTIONS,
    ...CONVERSION_OPTIONS,
    input: required(either(aString, listOf(aString))),
    outDir: aString,
    app: aBoolean,
    write: aBoolean,
    overwrite: aBoolean,
    logger: anObject,
  }),
);

export function spellingSettingsOf(options: ConversionOptions): SpellingSettings {
  return {
    preserveModuleSpecifiers: options.preserveModuleSpecifiers ?? "external",
    importAttributes: options.importAttributes ?? true,
  };
}

export function overrulesOf({ assumeStrict = false, hoist = false }: ConversionOptions): Overrules {
  return { assumeStrict, hoist };
}

export function settingsOf(options: ToEsmOptions): Settings {
  const isOnDisk = !isVirtual(options.fileSystem);
  const cwd = isOnDisk ? disk.realPath(workingDirectory(options)) : path.resolve(options.cwd ?? ".");
  // Node knows each module by its real path.
  const real = (file: string): string => (isOnDisk ? disk.realPath(withDiskCase(file, cwd)) : file);
  const { include, exclude, onProgress, app = false, overwrite = false } = options;
  const inputs = [options.input].flat().map((input) => {
    const spelt = isOnDisk ? withDiskCase(input, cwd) : input;
    const named = path.resolve(cwd, spelt);
    return real(named) === named ? spelt : real(named);
  });
  const outDir = options.outDir == null ? undefined : real(path.resolve(cwd, options.outDir));
  return {
    ...spellingSettingsOf(options),
    ...overrulesOf(options),
    cwd,
    inputs,
    outDir,
    include,
    exclude,
    onProgress,
    app,
    overwrite,
  };
}

export function isDebugged({ debug }: ConversionOptions, file: string): boolean {
  return typeof debug === "function" ? debug(file) : typeof debug === "string" ? file.endsWith(debug) : debug === true;
}
