import path from "node:path";
import type { PluginPass } from "@babel/core";
import type { Completion } from "../resolve/complete/completion";
import type { FileSystem } from "../fs/file-system";
import { surveyPlugins, type OtherPlugins } from "./other-plugins";
import type { OutputFormat } from "./options";
import { outputFormatOf } from "./output-format";
import type { Setup } from "./setup";

/** What is known of one file before any plugin has changed it. */
export interface Compilation {
  setup: Setup;
  state: PluginPass;
  /** The file's path, or one in Babel's working directory if it has none. */
  importer: string;
  others: OtherPlugins;
  surroundings: {
    fileSystem: FileSystem;
    /** Absent when the resolver is off. */
    completion?: Completion;
    /** The same, for a specifier to which the `alias` option was applied already. */
    afterAliases(): Completion | undefined;
  };
  format: OutputFormat;
}

export function startCompilation(setup: Setup, state: PluginPass): Compilation {
  const { cwd } = state;
  const importer = state.filename ?? path.join(cwd, "unknown.js");
  const others = surveyPlugins(state);
  const { fileSystem, completionFor } = setup.snapshot();
  // With the resolver off, nothing depends on the format.
  const format = setup.resolves ? outputFormatOf(setup, state, others, fileSystem) : "bundler";
  const isForBundler = format === "bundler";
  const surroundings = {
    fileSystem,
    completion: completionFor({ cwd, isForBundler, hasAliases: true }),
    afterAliases: () => completionFor({ cwd, isForBundler, hasAliases: false }),
  };
  return { setup, state, importer, others, surroundings, format };
}
