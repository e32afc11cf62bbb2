import type { PluginPass } from "@babel/core";
import { surveyPlugins, type OtherPlugins } from "./other-plugins";
import { outputFormatOf, type OutputFormat } from "./output-format";
import type { Setup, Surroundings } from "./setup";

/** What is known of one file before any plugin has changed it. */
export interface Compilation {
  setup: Setup;
  state: PluginPass;
  others: OtherPlugins;
  surroundings: Surroundings;
  format: OutputFormat;
}

export function startCompilation(setup: Setup, state: PluginPass): Compilation {
  const others = surveyPlugins(state);
  const surroundings = setup.snapshot(state.cwd);
  // With the resolver off, nothing depends on the format.
  const format = surroundings.completion ? outputFormatOf(setup, state, others, surroundings.fileSystem) : "bundler";
  return { setup, state, others, surroundings, format };
}
