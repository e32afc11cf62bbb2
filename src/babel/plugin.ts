import type { PluginPass } from "@babel/core";
import { declare } from "@babel/helper-plugin-utils";
import { runEarlyPass } from "./passes/run";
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
  const latePasses = new WeakMap<PluginPass, () => void>();

  const digest = dependOnTsconfigs(setup);

  // Visitors would see an import twice, as written and as the `require` that it becomes, or not at all.
  return {
    name: "respecify",
    visitor: {},
    pre: withCacheKey(
      function (this: PluginPass) {
        latePasses.set(this, runEarlyPass(setup, this));
      },
      () => digest,
    ),
    post() {
      latePasses.get(this)?.();
    },
  };
}) as (api: object, options?: Options | null, configFolder?: string) => PluginObject;

// A test runner may take its cache key before it calls the plugin.
withCacheKey(plugin, () => findTsconfigDependencies([process.cwd()]).digest);
