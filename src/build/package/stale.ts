// What in package.json still names files that the build does not write.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isCode, isDeclaration } from "../../core/extensions";
import { createLocator } from "../../core/positions";
import type { SourceFile } from "../../core/source-file";
import { fileNamedBy } from "../../formats/manifest-renames";
import { findManifestReferences, type ManifestReference } from "../../formats/manifests";
import type { FileSystem } from "../../fs/file-system";
import { checkManifest, createManifestPlacer } from "../../output/check/manifest";
import { readManifest } from "../../project/packages";
import { formatByName } from "../formats";
import { isBundle, type Difference, type Entries } from "./entries";
import type { StaleWord } from "./scripts";

type ManifestFile = Pick<SourceFile, "file" | "text">;

const STALE = { code: "stale-manifest", severity: "warning" } as const;
const NO_SOURCE = "No source gives it. Correct the path, name a source under `entries`, or let another step write it.";
const WRITE_EXPORTS = "Pass --write-exports to update package.json.";

/** `fileSystem` shows the disk after the build, with this package.json. `pending` are the fields that should still change. */
export function findStalePaths(
  { file, text }: ManifestFile,
  fileSystem: FileSystem,
  entries: Entries,
  pending: Record<string, unknown>,
): Diagnostic[] {
  const { root, formats, speaksForAll, isOwn } = entries;
  const locate = createLocator(text);
  const references = findManifestReferences(text, file).filter(({ field }) => field !== "scripts" && field !== "files");
  const fileOf = (reference: ManifestReference): string => fileNamedBy(fileSystem, root, reference);
  const isCodeEntry = (reference: ManifestReference): boolean =>
    reference.kind === "entry" && isCode(fileOf(reference)) && !isDeclaration(fileOf(reference));
  // Otherwise, a file in the other format is the other half of the package, which another build makes.
  const isUnused = !references.some(
    (one) => isCodeEntry(one) && (entries.isBuilt(fileOf(one)) || one.value.includes("*")),
  );

  function remedyFor(reference: ManifestReference): string | undefined {
    const { field, value } = reference;
    const isSource = entries.stemOf(value) === undefined && entries.stemOf(value, true) !== undefined;
    if (isSource || entries.isBuilt(fileOf(reference))) return undefined;
    if (field in pending && !JSON.stringify(pending[field]).includes(JSON.stringify(value))) return WRITE_EXPORTS;
    const isLeftOver = isCodeEntry(reference) && entries.exists(fileOf(reference)) && !isBundle(field, value);
    if (isLeftOver && isUnused && entries.renames.has(fileOf(reference)))
      return "Pass --clean and --write-exports. If another build makes that file, name this one's output too.";
    return undefined;
  }

  const warnings = new Map<string, Diagnostic>();
  const reported = new Set<string>();
  for (const reference of references) {
    const { field, value, start } = reference;
    const suggestion = remedyFor(reference);
    if (suggestion === undefined) continue;
    const fault = entries.exists(fileOf(reference)) ? "is left from another build" : "this build does not write";
    const message = `\`${field}\` names ${JSON.stringify(value)}, which ${fault}.`;
    if (!warnings.has(message)) warnings.set(message, { ...STALE, file, ...locate(start), message, suggestion });
    reported.add(path.resolve(root, value));
  }

  const isConcerned = (named: string): boolean =>
    !reported.has(named) &&
    (speaksForAll || (isOwn(named) && isCode(named) && formats.includes(formatByName(named) ?? entries.own)));
  // Another step may yet write these, so they are warnings.
  const missing = checkManifest(fileSystem, { root, manifest: readManifest(fileSystem, root)! }, isConcerned);
  const asWarning = (finding: Diagnostic): Diagnostic => ({
    ...finding,
    severity: "warning",
    ...(finding.code === "missing-entry" && { suggestion: NO_SOURCE }),
  });
  return [...warnings.values(), ...missing.map(asWarning)];
}

export function warnOfStaleWords({ file, text }: ManifestFile, words: readonly StaleWord[]): Diagnostic[] {
  const locate = createLocator(text);
  return words.map(({ reference, value, edit }) => ({
    ...STALE,
    file,
    ...locate(reference.start),
    message: `\`scripts\` names ${JSON.stringify(reference.value)}, which this build does not write.`,
    suggestion:
      value === undefined
        ? "Write the new names there."
        : `Write ${JSON.stringify(value)} there${edit ? ", or pass --write-exports" : ""}.`,
  }));
}

export function placeDifferences(
  fileSystem: FileSystem,
  root: string,
  differences: readonly Difference[],
): Diagnostic[] {
  const place = createManifestPlacer(fileSystem, root);
  return differences.map(({ field, ...problem }) => place({ ...problem, severity: "warning" }, [field]));
}
