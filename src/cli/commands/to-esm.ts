import path from "node:path";
import { toEsm, type ToEsmOptions } from "../../commands/to-esm";
import { describeCounts, describeTodo } from "../../convert/report";
import { posixRelative } from "../../core/paths";
import { refuseUsage } from "../arguments";
import { defineCommand } from "../command";

const PRESERVED = ["external", "internal", "always", "never"];

export const command = defineCommand({
  summary: "Convert CommonJS to ES modules that do the same",
  usage: "<input> [outDir]",
  details:
    "The input is a folder, a file, or a glob in quotes. Without outDir the files are converted in place.\n" +
    "What cannot be converted safely keeps working through createRequire or as a .cjs file, and is reported.",
  example: 'respecify to-esm . --dry\nrespecify to-esm "src/**/*.js" dist',
  writes: true,
  flags: {
    app: { type: "boolean", description: "Nothing outside loads these files: list each file's exports once" },
    assumeStrict: { type: "boolean", description: "Convert files that strict mode may change" },
    hoist: { type: "boolean", description: "Import what is required late, lazily or conditionally" },
    preserveModuleSpecifiers: {
      type: "string",
      short: "p",
      value: "which",
      description: "Specifiers to leave as written: external (default), internal, always or never",
    },
    importAttributes: {
      type: "optional",
      value: "true|false",
      takes: (argument) => argument === "true" || argument === "false",
      description: 'Add with { type: "json" } to imports of JSON (default: true)',
    },
    overwrite: { type: "boolean", description: "Replace other files of the same name in outDir" },
  },
  async run({ positionals, flags, options }) {
    const [input, outDir, ...more] = positionals;
    if (input === undefined) refuseUsage("to-esm needs an input.", "For the whole package: respecify to-esm .");
    if (more.length > 0 || (outDir !== undefined && /\.[cm]?js$/.test(outDir)))
      refuseUsage(
        "to-esm takes one input and one output folder.",
        "Put a glob in quotes, so that the shell leaves it alone.",
      );
    const { preserveModuleSpecifiers: preserved, importAttributes = true, ...switches } = flags;
    if (preserved !== undefined && !PRESERVED.includes(preserved))
      refuseUsage(`--preserve-module-specifiers cannot be "${preserved}".`, `Use one of: ${PRESERVED.join(", ")}.`);
    if (!["true", "false"].includes(String(importAttributes)))
      refuseUsage(`--import-attributes cannot be "${importAttributes}".`, "Use true or false.");

    const { changes, diagnostics, counts, todo } = await toEsm({
      ...options,
      input,
      outDir,
      ...switches,
      preserveModuleSpecifiers: preserved as ToEsmOptions["preserveModuleSpecifiers"],
      importAttributes: String(importAttributes) === "true",
    });
    const output = describeTodo(todo, (file) => posixRelative(path.resolve(options.cwd ?? "."), file));
    return { changes, diagnostics, summary: describeCounts(counts), output, data: { counts, todo } };
  },
});
