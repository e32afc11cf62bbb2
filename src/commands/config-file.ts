import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { messageOf, RespecifyError } from "../core/error";
import { ancestors, isInside } from "../core/paths";
import { aString, isRecord, objectOf, validate, type Shape } from "../core/validate";
import { findProjectRoot } from "../files/disk";
import { pathsWithDiskCase } from "../files/letter-case";
import { createMatcher } from "../files/matcher";
import { PATH_PATTERNS, workingDirectory } from "../files/options";
import type { CommonOptions } from "../files/plan";
import type { MoveOptions, MoveSettings } from "../relocate/options";
import { aliasesFromOption, anAliasMap } from "../project/aliases";
import { disk, statOf } from "../fs/file-system";
import { readJson } from "../fs/json";
import { CHECK_OPTIONS, FIX_OPTIONS, type InputOptions } from "../output/options";
import { BUILD_OPTIONS } from "../build/options";

const NAMES = ["js", "mjs", "cjs", "json"].map((extension) => `respecify.config.${extension}`);

const SHARED_WITH_MOVE = { alias: anAliasMap, exclude: PATH_PATTERNS };
const MOVE_KEYS = { ...SHARED_WITH_MOVE, move: objectOf(SHARED_WITH_MOVE) };

/** One file serves `fix`, `check`, `build` and `move`; each takes the keys that it knows. */
const CONFIG = objectOf({
  ...MOVE_KEYS,
  ...CHECK_OPTIONS,
  ...FIX_OPTIONS,
  ...BUILD_OPTIONS,
  $schema: aString,
});

/** Checks the options against `shapes`, and fills in those that are not set from the config file. */
export function withConfigFile<Options extends CommonOptions & Pick<InputOptions, "config">>(
  options: Options,
  shapes: Record<string, Shape>,
): Options & { cwd: string } {
  validate(options, objectOf(shapes));
  const cwd = workingDirectory(options);
  const file = findConfigFile(cwd, options.config);
  const stored = Object.entries(file === undefined ? {} : readConfigFile(file)).filter(([key]) => key in shapes);
  const entries = [...stored, ...Object.entries(options)].filter(([, value]) => value !== undefined && value !== null);
  const merged = { ...(Object.fromEntries(entries) as Options), cwd };
  return pathsWithDiskCase(merged, ["target", "src", "out", "outDir", "tsconfig", "project"], cwd);
}

type SharedWithMove = Pick<MoveOptions, "alias" | "exclude">;

/**
 * What the nearest config file adds to the options of `move`, with paths from that file's folder. A fault in what is
 * meant for other commands is only a warning.
 */
export function readMoveConfig(options: MoveOptions): { settings: MoveSettings; warnings: Diagnostic[] } {
  const cwd = fs.realpathSync(workingDirectory(options));
  const root = findProjectRoot(cwd);
  const folders = [...ancestors(cwd)].filter((folder) => isInside(root, folder));
  const file = folders.reduce<string | undefined>(
    (found, folder) => found ?? findConfigFile(folder, options.config),
    undefined,
  );
  if (file === undefined) return { settings: {}, warnings: [] };

  let config: Record<string, unknown> = {};
  let warnings: Diagnostic[] = [];
  try {
    const loaded = loadConfigFile(file);
    if (isRecord(loaded)) config = loaded;
    check(loaded, CONFIG, file);
  } catch (error) {
    if (typeof options.config === "string" || !(error instanceof RespecifyError)) throw error;
    warnings = error.diagnostics.map((reason) => ({ ...reason, severity: "warning" }));
  }
  const { alias, exclude, move: own } = config as SharedWithMove & { move?: SharedWithMove };
  check({ alias, exclude, move: own }, objectOf(MOVE_KEYS), file);

  const folder = path.dirname(file);
  // Beside the options of `fix` or `build`, `exclude` was written for output, and `move` must not skip sources by it.
  const isShared = Object.keys(config).every((key) => key in MOVE_KEYS || key === "$schema");
  const settings: MoveSettings = {
    storedAliases: aliasesFromOption({ ...alias, ...own?.alias }, [folder]),
    isExcluded: createMatcher(own?.exclude, folder),
    isExcludedForAll: createMatcher(isShared && !own?.exclude ? exclude : undefined, folder),
  };
  return { settings, warnings };
}

function findConfigFile(cwd: string, option: InputOptions["config"]): string | undefined {
  if (option === false) return undefined;
  if (typeof option !== "string")
    return NAMES.map((name) => path.join(cwd, name)).find((file) => statOf(file)?.isFile());
  const file = path.resolve(cwd, option);
  if (statOf(file)?.isFile()) return file;
  throw new RespecifyError({ code: "invalid-config", file, message: "There is no such config file." });
}

function readConfigFile(file: string): Record<string, unknown> {
  const config = loadConfigFile(file);
  check(config, CONFIG, file);
  return config as Record<string, unknown>;
}

function loadConfigFile(file: string): unknown {
  return file.endsWith(".json") ? readJson(disk, file) : loadModule(file);
}

function check(config: unknown, shape: Shape, file: string): void {
  try {
    validate(config, { ...shape, required: true });
  } catch (error) {
    throw new RespecifyError((error as RespecifyError).diagnostics.map((reason) => ({ ...reason, file })));
  }
}

/** Every supported Node can `require` an ES module. */
function loadModule(file: string): unknown {
  try {
    const loaded: unknown = createRequire(file)(file);
    return isRecord(loaded) && "default" in loaded ? loaded.default : loaded;
  } catch (error) {
    const message = `The config file does not load: ${messageOf(error).split("\n")[0]}`;
    const suggestion = "(It must be saved as UTF-8, and have no top-level await.)";
    throw new RespecifyError({ code: "invalid-config", file, message, suggestion }, { cause: error });
  }
}
