import path from "node:path";
import type { PluginPass, types as BabelTypes } from "@babel/core";
import type { Problem } from "../core/diagnostics";
import { runtimeExtensionOf } from "../core/extensions";
import type { FileSystem } from "../fs/file-system";
import { isInModulePackage } from "../project/packages";
import type { Completion } from "../resolve/complete/completion";
import { chosenExtension } from "../resolve/options";
import { isModuleSyntax } from "../scan/ast/find-sites";
import { isNamedFor } from "./cli/entries";
import { completionFor } from "./completions";
import type { OutputFormat } from "./options";
import { surveyPlugins, type OtherPlugins } from "./other-plugins";
import type { PluginSetup } from "./setup";

/** What is known of one file before any plugin has changed it. */
export interface Compilation {
  setup: PluginSetup;
  state: PluginPass;
  /** The file's path, or one in Babel's working directory if it has none. */
  importer: string;
  others: OtherPlugins;
  format: OutputFormat;
  fileSystem: FileSystem;
  /** Absent when the resolver is off. */
  completion?: Completion;
  /** The same, for a specifier to which the `alias` option was applied already. */
  afterAliases(): Completion | undefined;
  warn: Warn;
}

export type Warn = (node: Pick<BabelTypes.Node, "loc">, problem: Problem) => void;

export function startCompilation(setup: PluginSetup, state: PluginPass): Compilation {
  const { cwd } = state;
  const importer = state.filename ?? path.join(cwd, "unknown.js");
  const file = { setup, state, importer, others: surveyPlugins(state), fileSystem: setup.snapshot() };
  // With the resolver off, nothing depends on the format.
  const format = setup.resolves ? outputFormatOf(file) : "bundler";
  const complete = (hasAliases: boolean): Completion | undefined =>
    setup.resolves
      ? completionFor(setup, file.fileSystem, { cwd, isForBundler: format === "bundler", hasAliases })
      : undefined;
  return {
    ...file,
    format,
    completion: complete(true),
    afterAliases: () => complete(false),
    warn: warnIn(setup, importer),
  };
}

/** It holds no AST, so it may be kept until the build ends. */
function warnIn({ warn }: PluginSetup, file: string): Warn {
  return ({ loc }, problem) =>
    warn({ ...problem, severity: "warning", file, ...(loc && { line: loc.start.line, column: loc.start.column + 1 }) });
}

function outputFormatOf(
  file: Pick<Compilation, "setup" | "state" | "importer" | "others" | "fileSystem">,
): OutputFormat {
  const { setup, state, importer, others, fileSystem } = file;
  const { options, host, cli } = setup;
  if (host.kind === "bundler" || others.wrapModules || options.format === "bundler") return "bundler";
  if (host.kind === "unknown" && !options.extension && !options.format) return "bundler";
  if (others.makeRequires) return "commonjs";
  if (host.kind === "runner") return "bundler";
  if (options.format) return options.format;

  const extension =
    chosenExtension(options.extension, importer, true) ?? cli?.extensionFor(importer) ?? runtimeExtensionOf(importer);
  if (extension === ".mjs") return "module";
  if (extension === ".cjs") return "commonjs";
  if (extension !== ".js") return "bundler";
  if (isInModulePackage(fileSystem, cli?.outputFileOf(importer) ?? importer)) return "module";
  if (!state.file.ast.program.body.some(isModuleSyntax)) return "commonjs";
  // A later step often writes `"type": "module"` beside such output.
  const outDir = cli?.outDirOf(importer);
  return outDir && isNamedFor("import", fileSystem, cli!.outputFileOf(importer)!, outDir) ? "module" : "bundler";
}
