// What can be told of one file's output as soon as it is compiled.
import path from "node:path";
import type { Problem } from "../core/diagnostics";
import { isInNodeModules } from "../core/paths";
import { declaredFormat } from "../node/format";
import { chosenExtension } from "../resolve/options";
import { noteFile, reportAtEnd } from "./cli/end-of-build";
import { isNamedFor } from "./cli/entries";
import type { Compilation } from "./compilation";
import { noteCompiledAsset } from "./compiled-assets";
import type { PluginSetup } from "./setup";

const warnedOfFormat = new WeakSet<PluginSetup>();

export function checkOutput(compilation: Compilation): void {
  const { setup, state, importer, warn } = compilation;
  if (!state.filename || isInNodeModules(importer)) return;
  if (setup.cli) noteFile(compilation);
  noteCompiledAsset(compilation);
  const problem = describeCommonJsInModule(compilation);
  if (!problem) return;
  if (setup.cli) return reportAtEnd(compilation, undefined, undefined, "CommonJS", problem);
  if (!warnedOfFormat.has(setup)) warn({}, problem);
  warnedOfFormat.add(setup);
}

/** For CommonJS that another plugin writes to a file which Node takes for an ES module. */
function describeCommonJsInModule(compilation: Compilation): Problem | undefined {
  const { setup, state, importer, others, format, fileSystem } = compilation;
  const { options, host, cli } = setup;
  if (format !== "commonjs" || !others.makeRequires || host.kind === "runner") return undefined;
  const output = cli?.outputFileOf(importer);
  const extension = chosenExtension(options.extension, importer, true) ?? (output && path.extname(output));
  if (extension !== ".mjs") {
    // A later step may mark the folder as CommonJS. `format` or package.json tells us so.
    const outDir = cli?.outDirOf(importer);
    if (extension !== ".js" || !outDir || options.format === "commonjs") return undefined;
    if (declaredFormat(fileSystem, output!) !== "module" || isNamedFor("require", fileSystem, output!, outDir))
      return undefined;
  }
  if (!/\b(?:import|export|require|exports)\b/.test(state.file.code)) return undefined;
  const remedy =
    extension === ".mjs"
      ? "or build to .cjs."
      : 'or build to .cjs. If a later step marks the folder as CommonJS, set `format: "commonjs"`.';
  return {
    code: "wrong-format",
    message: `Another plugin compiles this file to CommonJS, but Node loads its ${extension} output as an ES module.`,
    suggestion: `Set \`modules: false\` in preset-env, ${remedy}`,
  };
}
