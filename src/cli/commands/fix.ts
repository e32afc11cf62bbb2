import { readFixSettings } from "../../commands/fix";
import { runFix } from "../../output/run-fix";
import type { FixOptions } from "../../output/options";
import { defineCommand } from "../command";
import { INPUT_FLAGS, targetsOf } from "./input-flags";

const isExtension = (argument: string): boolean => /^(?:\.[\w.]*\w|[cm]?[jt]sx?|true|false)$/.test(argument);

export const command = defineCommand({
  summary: "Make the specifiers in built files name the right files",
  usage: "[folders or globs]",
  details: "With no argument, it works on outDir and declarationDir of the tsconfig.",
  example: "respecify fix\nrespecify fix dist --ext .mjs",
  writes: true,
  flags: {
    ...INPUT_FLAGS,
    src: {
      type: "string",
      value: "folder",
      multiple: true,
      description: "Patch these sources in place, with no renames",
    },
    out: { type: "string", value: "folder", description: "Write the result here, and leave the input" },
    ext: {
      type: "optional",
      value: ".ext",
      takes: isExtension,
      description: "Rename .js files, with their declarations and maps",
    },
    from: { type: "string", value: ".ext", description: "Work only on files with this extension" },
    pattern: { type: "string", value: "regexp", description: "The part of a file's name that --ext replaces" },
    absolute: { type: "optional", value: "regexp", description: "Change the extension of non-relative specifiers too" },
    mandatory: { type: "boolean", description: "Complete partial specifiers (on)" },
    unlink: { type: "boolean", description: "Remove the originals of renamed files (on)" },
    overwrite: { type: "boolean", description: "Replace files that are in the way, such as old output" },
    writeExports: { type: "boolean", description: "Update the fields of package.json that name renamed files" },
    packages: { type: "boolean", description: "Complete deep imports into packages (on)" },
    importAttributes: { type: "boolean", description: "Add the attribute that JSON imports need (on)" },
    interop: { type: "boolean", description: "Mend imports of CommonJS and JSON that fail in Node (on)" },
    dirnameVar: { type: "boolean", description: "Replace __dirname in ES modules (on)" },
    filenameVar: { type: "boolean", description: "Replace __filename in ES modules (on)" },
    fillBlank: { type: "boolean", description: "Put `export {}` in empty files" },
    forceDefaultExport: { type: "boolean", description: "Add `export default undefined` where there is none" },
    sourceMap: { type: "boolean", description: "Keep source maps right (on)" },
    strict: { type: "boolean", description: "On any warning, write nothing and exit with 1" },
    watch: { type: "boolean", short: "w", description: "Run again whenever the files change" },
  },
  async run({ positionals, flags: { watch, ...flags }, options, report, reportError }) {
    const settings = readFixSettings({
      ...options,
      ...flags,
      target: targetsOf(positionals, flags.target),
    } satisfies FixOptions);
    if (!watch) return runFix(settings, { omitsText: true });
    const { watchFix } = await import("../../commands/fix/watch");
    return watchFix(settings, { onResult: report, onError: reportError });
  },
});
