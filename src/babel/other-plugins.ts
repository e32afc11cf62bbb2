import type { PluginPass } from "@babel/core";
import { isBabelTransform } from "../tools/for-plugin";

/** What the other plugins of a file's pass will do to its sites. */
export interface OtherPlugins {
  makeRequires: boolean;
  /** They make AMD, UMD or SystemJS modules. */
  wrapModules: boolean;
  lowerImportCalls: boolean;
  compileJsx: boolean;
  mayAddSites: boolean;
  /** One of them may read a specifier, or add a site anywhere. Babel's own transforms do neither. */
  hasUnknown: boolean;
}

interface LoadedPlugin {
  key?: string;
  options?: { lazy?: unknown; importInterop?: unknown };
  visitor?: object;
  pre?: unknown;
  post?: unknown;
  parserOverride?: unknown;
}

let last: { plugins: readonly LoadedPlugin[]; found: OtherPlugins } | undefined;

export function surveyPlugins({ file }: PluginPass): OtherPlugins {
  const plugins = (file.opts.plugins ?? []) as LoadedPlugin[];
  // Babel hands most files of a build the same plugins, in a new list.
  const isSame = last?.plugins.length === plugins.length && last.plugins.every((plugin, at) => plugin === plugins[at]);
  if (!isSame) last = { plugins, found: survey(plugins) };
  return last!.found;
}

function survey(plugins: readonly LoadedPlugin[]): OtherPlugins {
  const found = {
    makeRequires: false,
    wrapModules: false,
    lowerImportCalls: false,
    compileJsx: false,
    mayAddSites: false,
    hasUnknown: false,
  };
  for (const plugin of plugins) {
    const { key = "" } = plugin;
    // TypeScript's plugin only erases sites, or keeps their text.
    if (key === "respecify" || key === "transform-typescript") continue;
    found.makeRequires ||= key.includes("transform-modules-commonjs");
    found.wrapModules ||= /transform-modules-(?:amd|umd|systemjs)/.test(key);
    found.lowerImportCalls ||= /(?:transform|proposal)-dynamic-import/.test(key);
    if (isSyntaxOnly(plugin)) continue;
    found.mayAddSites = true;
    found.compileJsx ||= key.endsWith("jsx");
    // These two options of the CommonJS transform go by the specifier.
    const { lazy, importInterop } = plugin.options ?? {};
    found.hasUnknown ||= !isBabelTransform(key) || Boolean(lazy) || typeof importInterop === "function";
  }
  return found;
}

function isSyntaxOnly({ visitor = {}, pre, post, parserOverride }: LoadedPlugin): boolean {
  // Babel keeps notes of its own in a visitor.
  return !pre && !post && !parserOverride && Object.keys(visitor).every((name) => name.startsWith("_"));
}
