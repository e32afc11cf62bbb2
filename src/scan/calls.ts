import type { SiteKind } from "../core/sites";
import { words } from "../core/words";
import { MOCK_CALLS, PATTERN_CALLS } from "../tools/for-plugin";

/** Functions whose first argument is a specifier, by their dotted names. */
export type CallTable = ReadonlyMap<string, SiteKind>;

/** `withPatterns` adds the calls that take a folder or a glob, for a caller that replaces aliases. */
export function createCallTable(more: readonly string[] = [], withPatterns = false): CallTable {
  return new Map<string, SiteKind>([
    ...(withPatterns ? PATTERN_CALLS : []).map((name) => [name, "url"] as const),
    ...more.map((name) => [name, "require-call"] as const),
    ...MOCK_CALLS.flatMap(({ object, methods, loader }) =>
      [...words(methods)].map((name) => [`${object}.${name}`, `${loader}-call`] as const),
    ),
    ["require.resolve", "require-call"],
    ["module.require", "require-call"],
    ["import.meta.resolve", "import-call"],
  ]);
}
