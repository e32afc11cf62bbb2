import path from "node:path";
import { toEsm } from "../../commands/to-esm";
import { TO_ESM_OPTIONS } from "../../convert/options";
import { describeCounts, describeRequires, describeTodo } from "../../convert/report";
import { posixRelative } from "../../core/paths";
import { refuseUsage } from "../arguments";
import { defineCommand } from "../command";

export const command = defineCommand({
  summary: "Convert CommonJS to ES modules that do the same",
  usage: "<input> [outDir]",
  details:
    "The input is a folder, a file, or a glob in quotes. Without outDir the files are converted in place.\n" +
    "What cannot be converted safely keeps working through createRequire or as a .cjs file, and is reported.",
  example: 'respecify to-esm . --dry\nrespecify to-esm . --verify "npm test"\nrespecify to-esm "src/**/*.js" dist',
  options: TO_ESM_OPTIONS,
  async run({ positionals, options }) {
    const [input, outDir, ...more] = positionals;
    if (input === undefined) refuseUsage("to-esm needs an input.", "For the whole package: respecify to-esm .");
    if (more.length > 0 || (outDir !== undefined && /\.[cm]?js$/.test(outDir)))
      refuseUsage(
        "to-esm takes one input and one output folder.",
        "Put a glob in quotes, so that the shell leaves it alone.",
      );
    const { preserveModuleSpecifiers: preserved } = options;
    if (preserved !== undefined && !TO_ESM_OPTIONS.preserveModuleSpecifiers.accepts(preserved))
      refuseUsage(`--preserve-module-specifiers cannot be "${preserved}".`, "Use external, internal, always or never.");
    const { changes, diagnostics, counts, todo } = await toEsm({ ...options, input, outDir });
    const output = describeTodo(todo, (file) => posixRelative(path.resolve(options.cwd ?? "."), file));
    const isTakenBack = changes.length === 0 && diagnostics.some(({ code }) => code === "verify-failed");
    const summary = [describeCounts(counts), describeRequires(diagnostics) ?? []].flat().join("\n");
    return { changes, diagnostics, summary: isTakenBack ? undefined : summary, output, data: { counts, todo } };
  },
});
