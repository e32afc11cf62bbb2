import { FINDING_CODES, FIXED_CODES } from "./codes";
import type { Diagnostic } from "./diagnostics";
import { nearest } from "./nearest";
import { option, SWITCH, type OptionsOf } from "./options";
import { aBoolean, oneOf, recordOf, refuseOption } from "./validate";

const aLevel = oneOf("off", "warning", "error");
const levels = recordOf(aLevel);
const levelsByCode: typeof levels = {
  ...levels,
  inspect(record: object, path) {
    for (const code of Object.keys(record)) {
      if (FIXED_CODES.has(code))
        refuseOption(path, `names "${code}", whose severity is fixed: it protects your files, or stops the command.`);
      if (!FINDING_CODES.has(code))
        refuseOption(
          path,
          `names the unknown code "${code}".`,
          `The nearest is "${nearest(code, FINDING_CODES, Infinity)}".`,
        );
    }
    levels.inspect?.(record as never, path);
  },
  schema: { ...levels.schema, propertyNames: { enum: [...FINDING_CODES] } },
};

export const SEVERITY_OPTION = {
  severity: option(levelsByCode, "Turns a diagnostic code off, or makes it a warning or an error"),
};

export const STRICT_OPTION = { strict: option(aBoolean, "Take warnings for errors", SWITCH) };

export interface SeveritySettings extends OptionsOf<typeof SEVERITY_OPTION & typeof STRICT_OPTION> {
  /** What there is to say about the config file. */
  configNotes?: readonly Diagnostic[];
}

/** A command's findings, each with the severity that the user chose, after those about the config file. */
export function withSeverities(diagnostics: readonly Diagnostic[], settings: SeveritySettings): Diagnostic[] {
  return [...(settings.configNotes ?? []), ...diagnostics].flatMap((diagnostic) => {
    const level = settings.severity?.[diagnostic.code] ?? diagnostic.severity;
    const severity = settings.strict && level === "warning" ? "error" : level;
    return severity === "off" ? [] : severity === diagnostic.severity ? diagnostic : { ...diagnostic, severity };
  });
}
