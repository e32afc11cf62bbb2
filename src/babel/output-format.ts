import path from "node:path";
import type { PluginPass } from "@babel/core";
import { runtimeExtensionOf } from "../core/extensions";
import type { FileSystem } from "../fs/file-system";
import { chosenExtension } from "../resolve/options";
import { isInModulePackage } from "../project/packages";
import { isModuleSyntax } from "../scan/ast/find-sites";
import type { OutputFormat } from "./options";
import type { OtherPlugins } from "./other-plugins";
import type { Setup } from "./setup";

/** Call it before other plugins have changed the program. */
export function outputFormatOf(
  { options, host, cli }: Setup,
  state: PluginPass,
  others: OtherPlugins,
  fileSystem: FileSystem,
): OutputFormat {
  if (host.kind === "bundler" || others.wrapModules || options.format === "bundler") return "bundler";
  if (host.kind === "unknown" && !options.extension && !options.format) return "bundler";
  if (others.makeRequires) return "commonjs";
  if (host.kind === "runner") return "bundler";
  if (options.format) return options.format;

  const file = state.filename ?? path.join(state.cwd, "unknown.js");
  const extension =
    chosenExtension(options.extension, file, true) ?? cli?.extensionFor(file) ?? runtimeExtensionOf(file);
  if (extension === ".mjs") return "module";
  if (extension === ".cjs") return "commonjs";
  if (extension !== ".js") return "bundler";
  if (isInModulePackage(fileSystem, cli?.outputFileOf(file) ?? file)) return "module";
  return state.file.ast.program.body.some(isModuleSyntax) ? "bundler" : "commonjs";
}
