// Walking a whole AST is most of the plugin's cost. These say when the program's own statements are all there is to see.
import type { PluginPass } from "@babel/core";
import { hasWordEnding } from "../core/words";

interface LoadedPlugin {
  key?: string;
  visitor?: object;
  pre?: unknown;
  post?: unknown;
  parserOverride?: unknown;
}

/** Every site that is no statement of the program has one of these, and so has every macro. */
export function mayHoldNestedSite(code: string): boolean {
  // The first stands for `require` and `createRequire`.
  const hasCallName = ["quire", "jest", "vi"].some((ending) => hasWordEnding(code, ending));
  return hasCallName || /module\b|import\s*[(./]/.test(code);
}

/** Whether another plugin might put one there. TypeScript's makes a `require` only of one that was written. */
export function mayAddNestedSite({ file }: PluginPass): boolean {
  return ((file.opts.plugins ?? []) as LoadedPlugin[]).some(
    ({ key, visitor = {}, pre, post, parserOverride }) =>
      key !== "respecify" &&
      key !== "transform-typescript" &&
      // Babel keeps notes of its own in a visitor.
      Boolean(pre ?? post ?? parserOverride ?? Object.keys(visitor).some((name) => !name.startsWith("_"))),
  );
}
