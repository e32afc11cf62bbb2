import type { PluginPass } from "@babel/core";
import { declare } from "@babel/helper-plugin-utils";
import { runEarlyPass } from "./file-pass";
import { validateOptions, type Options } from "./options";
import { createSetup } from "./setup";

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

  // Visitors would see an import twice, as written and as the `require` that it becomes, or not at all.
  return {
    name: "respecify",
    visitor: {},
    pre() {
      latePasses.set(this, runEarlyPass(setup, this));
    },
    post() {
      latePasses.get(this)?.();
    },
  };
}) as (api: object, options?: Options | null, configFolder?: string) => PluginObject;
