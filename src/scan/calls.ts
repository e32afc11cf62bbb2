import type { SiteKind } from "../core/sites";
import { words } from "../core/words";
import { MOCK_CALLS } from "../tools/for-plugin";

/** Functions whose first argument is a specifier, by their dotted names. */
export type CallTable = ReadonlyMap<string, SiteKind>;

export function createCallTable(more: readonly string[] = []): CallTable {
  return new Map<string, SiteKind>([
    ...more.map((name) => [name, "require-call"] as const),
    ...MOCK_CALLS.flatMap(({ object, methods, loader }) =>
      [...words(methods)].map((name) => [`${object}.${name}`, `${loader}-call`] as const),
    ),
    ["require.resolve", "require-call"],
    ["module.require", "require-call"],
    ["import.meta.resolve", "import-call"],
  ]);
}
