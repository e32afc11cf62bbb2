import type { PluginPass } from "@babel/core";

/** What the other plugins of a file's pass will do to its sites. */
export interface OtherPlugins {
  makeRequires: boolean;
  /** They make AMD, UMD or SystemJS modules. */
  wrapModules: boolean;
  lowerImportCalls: boolean;
  mayAddSites: boolean;
}

interface LoadedPlugin {
  key?: string;
  visitor?: object;
  pre?: unknown;
  post?: unknown;
  parserOverride?: unknown;
}

export function surveyPlugins({ file }: PluginPass): OtherPlugins {
  const found = { makeRequires: false, wrapModules: false, lowerImportCalls: false, mayAddSites: false };
  for (const plugin of (file.opts.plugins ?? []) as LoadedPlugin[]) {
    const { key = "" } = plugin;
    // TypeScript's plugin only erases sites, or keeps their text.
    if (key === "respecify" || key === "transform-typescript") continue;
    found.makeRequires ||= key.includes("transform-modules-commonjs");
    found.wrapModules ||= /transform-modules-(?:amd|umd|systemjs)/.test(key);
    found.lowerImportCalls ||= /(?:transform|proposal)-dynamic-import/.test(key);
    found.mayAddSites ||= !isSyntaxOnly(plugin);
  }
  return found;
}

function isSyntaxOnly({ visitor = {}, pre, post, parserOverride }: LoadedPlugin): boolean {
  // Babel keeps notes of its own in a visitor.
  return !pre && !post && !parserOverride && Object.keys(visitor).every((name) => name.startsWith("_"));
}
