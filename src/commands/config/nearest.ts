// `move` and `to-esm` are run in any folder of a project, and need little of the config file.
import fs from "node:fs";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import type { OptionsOf } from "../../core/options";
import { ancestors, isInside } from "../../core/paths";
import { isRecord, objectOf } from "../../core/validate";
import { findProjectRoot } from "../../files/disk";
import { createMatcher } from "../../files/matcher";
import { workingDirectory, type CommonOptions, type CONFIG_OPTION } from "../../files/options";
import { aliasesFromOption } from "../../project/aliases";
import type { MoveOptions, MoveSettings } from "../../relocate/options";
import type { SeveritySettings } from "../../core/severity";
import { CONFIG, MOVE_KEYS, type Config } from "./keys";
import { findConfigFile, loadConfigFile, validateConfig, warnIfUnloadable } from "./load";

type Request = CommonOptions & OptionsOf<typeof CONFIG_OPTION> & SeveritySettings;

/** A fault in what is meant for other commands is only a warning. One in the `needed` keys is a refusal. */
function readNearest(
  options: Request,
  needed: readonly (keyof typeof MOVE_KEYS)[],
): { config: Config; file?: string; configNotes: Diagnostic[] } {
  const cwd = fs.realpathSync(workingDirectory(options));
  const root = findProjectRoot(cwd);
  const folders = [...ancestors(cwd)].filter((folder) => isInside(root, folder));
  const file = folders.reduce<string | undefined>(
    (found, folder) => found ?? findConfigFile(folder, options.config),
    undefined,
  );
  const unloadable = file && warnIfUnloadable(file, options.config);
  if (file === undefined || unloadable) return { config: {}, configNotes: unloadable ? [unloadable] : [] };

  let config: Config = {};
  let configNotes: Diagnostic[] = [];
  try {
    const loaded = loadConfigFile(file);
    if (isRecord(loaded)) config = loaded;
    validateConfig(loaded, CONFIG, file);
  } catch (error) {
    if (typeof options.config === "string" || !(error instanceof RespecifyError)) throw error;
    configNotes = error.diagnostics.map((reason) => ({ ...reason, severity: "warning" }));
  }
  validateConfig(Object.fromEntries(needed.map((key) => [key, config[key]])), objectOf(MOVE_KEYS), file);
  return { config, file, configNotes };
}

export function readSeverities(options: Request): SeveritySettings {
  const { config, configNotes } = readNearest(options, ["severity"]);
  return { severity: { ...config.severity, ...options.severity }, configNotes };
}

/** What the config file adds to the options of `move`, with paths from that file's folder. */
export function readMoveConfig(options: MoveOptions): MoveSettings & SeveritySettings {
  const { config, file, configNotes } = readNearest(options, ["alias", "exclude", "severity", "move"]);
  if (file === undefined) return { configNotes };
  const { alias, exclude, move: own } = config;
  const folder = path.dirname(file);
  // Beside the options of `fix` or `build`, `exclude` was written for output, and `move` must not skip sources by it.
  const isShared = Object.keys(config).every((key) => key in MOVE_KEYS || key === "$schema");
  return {
    configNotes,
    severity: { ...config.severity, ...own?.severity, ...options.severity },
    storedAliases: aliasesFromOption({ ...alias, ...own?.alias }, [folder]),
    isExcluded: createMatcher(own?.exclude, folder),
    isExcludedForAll: createMatcher(isShared && !own?.exclude ? exclude : undefined, folder),
  };
}
