import type { PluginPass } from "@babel/core";
import { declare } from "@babel/helper-plugin-utils";
import { isDeclaration } from "../core/extensions";
import { startCompilation } from "./compilation";
import { finishOutput } from "./interop";
import { checkOutput } from "./output-checks";
import { runEarlyPass, type EarlyResult } from "./passes/early";
import { runLatePass } from "./passes/late";
import { validateOptions, type Options } from "./options";
import { createSetup } from "./setup";
import { dependOnTsconfigs, findTsconfigDependencies, withCacheKey } from "./cache-key";

/** What a plugin gives Babel, in a form that fits the types of Babel 7 and 8. */
export interface PluginObject {
  name: string;
  visitor: Record<never, never>;
  pre(this: PluginPass): void;
  post(this: PluginPass): void;
}

/** The Babel plugin. */
export const plugin = declare((api, options: Options, configFolder: string | undefined): PluginObject => {
  api.assertVersion("^7.23.0 || ^8.0.0-0");
  validateOptions(options);
  const setup = createSetup(api, options, configFolder ?? process.cwd());
  const earlyResults = new WeakMap<PluginPass, EarlyResult>();

  const digest = dependOnTsconfigs(setup);

  // Visitors would see an import twice, as written and as the `require` that it becomes, or not at all.
  return {
    name: "respecify",
    visitor: {},
    pre: withCacheKey(
      function (this: PluginPass) {
        earlyResults.set(this, runEarlyPass(startCompilation(setup, this)));
      },
      () => digest,
    ),
    post() {
      const early = earlyResults.get(this)!;
      runLatePass(early);
      // A declaration never runs.
      if (isDeclaration(early.compilation.importer)) return;
      finishOutput(early.compilation);
      checkOutput(early.compilation);
    },
  };
}) as (api: object, options?: Options | null, configFolder?: string) => PluginObject;

// A test runner may take its cache key before it calls the plugin.
withCacheKey(plugin, () => findTsconfigDependencies([process.cwd()]).digest);
