// What can be told of one file's output as soon as it is compiled.
import path from "node:path";
import type { Problem } from "../core/diagnostics";
import { isInNodeModules, parentOf } from "../core/paths";
import { describeModuleSyntax } from "../link/problems";
import { declaredFormat } from "../node/format";
import { pathsIn } from "../project/entries";
import { findScope } from "../project/packages";
import { chosenExtension } from "../resolve/options";
import { isModuleSyntax } from "../scan/ast/find-sites";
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
  const problem = describeCommonJsInModule(compilation) ?? describeModuleAsMain(compilation);
  if (!problem) return;
  if (setup.cli) return reportAtEnd(compilation, undefined, undefined, problem.message, problem);
  if (!warnedOfFormat.has(setup)) warn({}, problem);
  warnedOfFormat.add(setup);
}

/** ES modules under `"type": "commonjs"` are for bundlers, unless `main` gives them to Node. */
function describeModuleAsMain({ setup, state, importer, format, fileSystem }: Compilation): Problem | undefined {
  const output = format === "bundler" && setup.resolves && !setup.options.format && setup.cli?.outputFileOf(importer);
  const scope = output && findScope(fileSystem, parentOf(output));
  if (!scope || scope.manifest.type !== "commonjs" || scope.manifest.exports !== undefined) return undefined;
  const isMain = pathsIn(scope, ["main"]).some((main) => path.resolve(scope.root, main) === output);
  return isMain && state.file.ast.program.body.some(isModuleSyntax)
    ? describeModuleSyntax("`import` and `export` statements")
    : undefined;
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
