// Keeps each package.json true when the files that it names get new extensions.
import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { posixRelative } from "../core/paths";
import { createLocator } from "../core/positions";
import { readSourceFile } from "../core/source-file";
import { applyEdits, type Edit } from "../edit/splice";
import type { Plan } from "../files/plan";
import { setJsonFields } from "../formats/json-fields";
import { followRenames, writeValues, type NewPaths } from "../formats/manifest-renames";
import { findManifestReferences } from "../formats/manifests";
import { OWN_FOLDER } from "../formats/references";
import type { FileSystem } from "../fs/file-system";
import { findScope, hasExports, type Package } from "../project/packages";
import { resultOf, toOperation } from "./file-result";

/** With `writes`, the edits of every package.json that names a renamed file; without it, a warning for each place. */
export function followRenamesInManifests(
  fileSystem: FileSystem,
  renames: ReadonlyMap<string, string>,
  writes: boolean,
): Plan {
  const scopes = new Map<string, Package>();
  for (const start of new Set([...renames.keys()].map((file) => path.dirname(file)))) {
    // A package.json that only sets `type` may lie between the files and their package.
    for (let scope = findScope(fileSystem, start); scope && !scopes.has(scope.root);) {
      scopes.set(scope.root, scope);
      scope = scope.manifest.name === undefined ? findScope(fileSystem, path.dirname(scope.root)) : undefined;
    }
  }
  const newPaths = new Map([...renames].map(([from, to]) => [from, [to]]));
  const plans = [...scopes.values()].map((scope) => followInManifest(fileSystem, scope, newPaths, writes));
  return {
    operations: plans.flatMap(({ operations }) => operations),
    diagnostics: plans.flatMap(({ diagnostics }) => diagnostics),
  };
}

function followInManifest(fileSystem: FileSystem, scope: Package, renames: NewPaths, writes: boolean): Plan {
  const { root, manifest } = scope;
  const source = readSourceFile(path.join(root, "package.json"));
  const { file, text } = source;
  const locate = createLocator(text);
  const edits: Edit[] = [];
  const diagnostics: Diagnostic[] = [];
  const warn = (offset: number, message: string, suggestion: string): void =>
    void diagnostics.push({
      code: "stale-manifest",
      severity: "warning",
      file,
      ...locate(offset),
      message,
      suggestion,
    });

  for (const reference of findManifestReferences(text, file)) {
    // What a script hands to `respecify`, or to an earlier command, still has its old name at that time.
    if (reference.remainingWords?.().some((word) => path.posix.basename(word) === "respecify")) continue;
    const base = path.resolve(file, reference.bases?.[0] ?? OWN_FOLDER);
    const { start, field, value, frozen } = reference;
    const values = frozen && /[*{]/.test(value) ? undefined : followRenames(fileSystem, base, reference, renames);
    if (!values) continue;
    const edit = writeValues(text, reference, values);
    const wanted = values.map((one) => JSON.stringify(one)).join(", ") || "patterns that match the new names";
    const message = `\`${field}\` names ${JSON.stringify(value)}, which is renamed.`;
    if (writes && edit) edits.push(edit);
    else warn(start, message, `Write ${wanted} there${edit ? ", or pass --write-exports" : ""}.`);
  }

  const main =
    manifest.name !== undefined &&
    !manifest.main &&
    !hasExports(scope) &&
    renames.get(path.join(root, "index.js"))?.[0];
  if (main && writes) edits.push(...setJsonFields(text, { main: `./${posixRelative(root, main)}` }));
  else if (main) {
    const suggestion = `Add "main": "./${posixRelative(root, main)}", or pass --write-exports.`;
    warn(0, "With no `main`, the package's entry is index.js, which is renamed.", suggestion);
  }
  const operations = edits.length > 0 ? [toOperation(resultOf(source, file, applyEdits(text, edits)), false)] : [];
  return { operations, diagnostics };
}
