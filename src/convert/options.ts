import path from "node:path";
import { option, SWITCH, type OptionsOf } from "../core/options";
import { SEVERITY_OPTION } from "../core/severity";
import {
  aBoolean,
  aFunction,
  anObject,
  aString,
  either,
  oneOf,
  oneOrMany,
  required,
  typed,
  type Shape,
} from "../core/validate";
import { withDiskCase } from "../files/letter-case";
import { CONFIG_OPTION, VERIFY_OPTION, workingDirectory, WRITE_OPTIONS, type CommonOptions } from "../files/options";
import { disk } from "../fs/file-system";
import { isVirtual, type VirtualFileSystem } from "./package/file-access";

/** `console` will do. */
export interface Logger {
  debug?(message: string): void;
  info?(message: string): void;
  warn?(message: string): void;
}

const hasMethods = (value: unknown, ...names: string[]): boolean =>
  names.every((name) => typeof (value as Record<string, unknown>)[name] === "function");
const aFileSystem: Shape<VirtualFileSystem> = {
  expected: "an object with `readFileSync`, `readdirSync` and `statSync`, or with `list` and `readText`",
  accepts: (value) =>
    hasMethods(value, "readFileSync", "readdirSync", "statSync") || hasMethods(value, "list", "readText"),
};
const bySpecifier = typed<(specifier: string) => boolean>(aFunction);

/** The options that `toEsm` and the TypeScript transformer share. */
export const CONVERSION_OPTIONS = {
  assumeStrict: option(aBoolean, "Convert files that strict mode may change", SWITCH),
  hoist: option(aBoolean, "Import what is required late, lazily or conditionally, though it then runs first", SWITCH),
  preserveModuleSpecifiers: option(
    either(oneOf("external", "internal", "always", "never"), bySpecifier),
    "Specifiers to leave as written: external (default), internal, always or never",
    { value: "which", short: "p" },
  ),
  importAttributes: option(either(aBoolean, bySpecifier), "Add the attribute that JSON imports need (on)", SWITCH),
  fileSystem: option(aFileSystem, "Files to work on in place of those on disk"),
  debug: option(
    either(aBoolean, aString, typed<(file: string) => boolean>(aFunction)),
    "Log the decision on each file; with a string or a function, on the files that it names",
  ),
};

export const TO_ESM_OPTIONS = {
  input: option(required(oneOrMany), "Folders, files or globs"),
  outDir: option(aString, "Where the result goes (default: in place)"),
  app: option(aBoolean, "Nothing outside loads these files: list each file's exports once", SWITCH),
  keep: option(oneOrMany, "Files that stay CommonJS, and need not parse", { value: "glob", multiple: true }),
  ...CONVERSION_OPTIONS,
  overwrite: option(aBoolean, "Replace other files of the same name in outDir", SWITCH),
  write: option(aBoolean, "`false` is the same as `dry`"),
  logger: option(
    typed<Logger>(anObject),
    "Gets each diagnostic, and the counts (default: standard error under `debug`)",
  ),
  ...VERIFY_OPTION,
  ...SEVERITY_OPTION,
  ...CONFIG_OPTION,
  ...WRITE_OPTIONS,
};

export type ConversionOptions = OptionsOf<typeof CONVERSION_OPTIONS>;

export interface ToEsmOptions extends OptionsOf<typeof TO_ESM_OPTIONS> {
  /** Folders, files or globs. */
  input: string | readonly string[];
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
  keep: readonly string[];
}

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
    keep: [options.keep ?? []].flat(),
    overwrite,
  };
}

export function isDebugged({ debug }: ConversionOptions, file: string): boolean {
  return typeof debug === "function" ? debug(file) : typeof debug === "string" ? file.endsWith(debug) : debug === true;
}
