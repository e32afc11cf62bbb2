// The language's ResolveExport and GetExportedNames.
import { cached } from "../core/lazy";

/** An ES module's exports, with each specifier resolved. An absent `from` is a module that cannot be read. */
export interface ExportEntries {
  /** Exported name to the variable behind it. */
  own: ReadonlyMap<string, string>;
  /** Exported name to the export of another module. The name `*` is that module's namespace. */
  indirect: ReadonlyMap<string, { from: string | undefined; name: string }>;
  stars: readonly (string | undefined)[];
}

/** `unknown` is for a chain that leads to a module which cannot be read. */
export type ExportResolution = { file: string; local: string } | "missing" | "ambiguous" | "unknown";

export interface ExportResolver {
  resolve(file: string, name: string): ExportResolution;
  namesOf(file: string): { names: Set<string>; isComplete: boolean };
}

/** `entriesOf` gives nothing for a file that cannot be read. */
export function createExportResolver(entriesOf: (file: string) => ExportEntries | undefined): ExportResolver {
  const allNames = new Map<string, ReturnType<ExportResolver["namesOf"]>>();
  const starIndexes = new Map<ExportEntries, { byName: Map<string, string[]>; isComplete: boolean }>();

  function collectNames(start: string): ReturnType<ExportResolver["namesOf"]> {
    const names = new Set<string>();
    let isComplete = true;
    const files = new Set<string | undefined>([start]);
    for (const file of files) {
      const entries = file === undefined ? undefined : entriesOf(file);
      if (!entries) isComplete = false;
      for (const name of [...(entries?.own.keys() ?? []), ...(entries?.indirect.keys() ?? [])])
        if (name !== "default" || file === start) names.add(name);
      for (const star of entries?.stars ?? []) files.add(star);
    }
    return { names, isComplete };
  }

  const namesOf: ExportResolver["namesOf"] = (file) => cached(allNames, file, collectNames);

  /** Which `export *` offers which name, so that a large barrel is not searched again for each. */
  function indexStars({ stars }: ExportEntries): { byName: Map<string, string[]>; isComplete: boolean } {
    const byName = new Map<string, string[]>();
    const known = stars.filter((star) => star !== undefined);
    for (const star of known) for (const name of namesOf(star).names) cached(byName, name, () => []).push(star);
    return { byName, isComplete: known.length === stars.length && known.every((star) => namesOf(star).isComplete) };
  }

  function resolve(start: string, wanted: string): ExportResolution {
    let found: ExportResolution = "missing";
    let isUnknown = false;
    const seen = new Set<string>();
    const pending: [file: string | undefined, name: string][] = [[start, wanted]];
    for (const [file, name] of pending) {
      const entries = file === undefined ? undefined : entriesOf(file);
      if (!entries) isUnknown = true;
      if (!entries || seen.size === seen.add(`${file}\0${name}`).size) continue;
      const indirect = entries.indirect.get(name);
      const local = indirect?.name === "*" ? `*${name}` : entries.own.get(name);
      if (local !== undefined) {
        if (typeof found === "object" && (found.file !== file || found.local !== local)) return "ambiguous";
        found = { file: file!, local };
      } else if (indirect) {
        pending.push([indirect.from, indirect.name]);
      } else if (name !== "default" && entries.stars.length > 0) {
        const { byName, isComplete } = cached(starIndexes, entries, indexStars);
        for (const star of byName.get(name) ?? []) pending.push([star, name]);
        isUnknown ||= !isComplete;
      }
    }
    return found === "missing" && isUnknown ? "unknown" : found;
  }

  return { resolve, namesOf };
}
