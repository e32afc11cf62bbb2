import type { Diagnostic } from "../../core/diagnostics";
import type { OptionsOf, OptionTable } from "../../core/options";
import type { SeveritySettings } from "../../core/severity";
import { objectOf, validate } from "../../core/validate";
import { pathsWithDiskCase } from "../../files/letter-case";
import { workingDirectory, type CommonOptions, type CONFIG_OPTION } from "../../files/options";
import { CONFIG, SECTION_ONLY, type Config } from "./keys";
import { findConfigFile, loadConfigFile, validateConfig, warnIfUnloadable } from "./load";

/** Checks the options against the command's table, and fills in those that are not set from the config file. */
export function withConfigFile<Options extends CommonOptions & OptionsOf<typeof CONFIG_OPTION> & SeveritySettings>(
  command: "fix" | "check" | "build",
  options: Options,
  table: OptionTable,
): Options & { cwd: string } & SeveritySettings {
  validate(options, objectOf(table));
  const cwd = workingDirectory(options);
  const file = findConfigFile(cwd, options.config);
  const unloadable = file && warnIfUnloadable(file, options.config);
  const config = (file && !unloadable ? loadConfigFile(file) : {}) as Config;
  if (file) validateConfig(config, CONFIG, file);

  const shared = Object.entries(config).filter(([key]) => key in table && !SECTION_ONLY[command]?.includes(key));
  const entries = [...shared, ...Object.entries(config[command] ?? {}), ...Object.entries(options)];
  const merged = Object.fromEntries(entries.filter(([, value]) => value != null)) as Options;
  const severity = { ...config.severity, ...config[command]?.severity, ...options.severity };
  const configNotes = unloadable
    ? [unloadable]
    : config.strict && merged.strict === undefined
      ? [noteOnStrict(command)]
      : [];
  const settings = { ...merged, cwd, severity, configNotes };
  return pathsWithDiskCase(settings, ["target", "src", "out", "outDir", "tsconfig", "project"], cwd);
}

function noteOnStrict(command: string): Diagnostic {
  const message = "At the top of the config file, `strict` is for `fix`.";
  const suggestion = `For \`${command}\`, write "${command}": { "strict": true }, or false.`;
  return { code: "strict-not-applied", severity: "info", message, suggestion };
}
