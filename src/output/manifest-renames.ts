// Keeps each package.json true when the files that it names get new extensions.
import path from "node:path";
import type { Diagnostic } from "../core/diagnostics";
import { extensionOf } from "../core/extensions";
import { posixRelative } from "../core/paths";
import { createLocator } from "../core/positions";
import { readSourceFile } from "../core/source-file";
import { starPattern } from "../core/words";
import { applyEdits, type Edit } from "../edit/splice";
import { createMatcher } from "../files/matcher";
import type { Plan } from "../files/plan";
import { setJsonFields } from "../formats/json-fields";
import { findManifestReferences, type ManifestReference } from "../formats/manifests";
import { OWN_FOLDER, writeReference } from "../formats/references";
import { kindOf, listBelow, type FileSystem } from "../fs/file-system";
import { findScope, hasExports, type Package } from "../project/packages";
import { resultOf, toOperation } from "./file-result";

type Renames = ReadonlyMap<string, string>;

/** What a string that names a renamed file should become. It has no `value` if no one string would be right. */
interface Outdated {
  value?: string;
}

const SHORT_FORMS = ["", ".js", ".d.ts", "/index.js", "/index.d.ts"];

/** With `writes`, the edits of every package.json that names a renamed file; without it, a warning for each place. */
export function followRenamesInManifests(fileSystem: FileSystem, renames: Renames, writes: boolean): Plan {
  const scopes = new Map<string, Package>();
  for (const start of new Set([...renames.keys()].map((file) => path.dirname(file)))) {
    // A package.json that only sets `type` may lie between the files and their package.
    for (let scope = findScope(fileSystem, start); scope && !scopes.has(scope.root);) {
      scopes.set(scope.root, scope);
      scope = scope.manifest.name === undefined ? findScope(fileSystem, path.dirname(scope.root)) : undefined;
    }
  }
  const plans = [...scopes.values()].map((scope) => followInManifest(fileSystem, scope, renames, writes));
  return {
    operations: plans.flatMap(({ operations }) => operations),
    diagnostics: plans.flatMap(({ diagnostics }) => diagnostics),
  };
}

function followInManifest(fileSystem: FileSystem, scope: Package, renames: Renames, writes: boolean): Plan {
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
    const follow = /[*{]/.test(reference.value) ? followPattern : followPath;
    const outdated = follow(fileSystem, base, reference, renames);
    if (!outdated) continue;
    const { start, field, frozen } = reference;
    const edit = frozen ? undefined : writeReference(reference, outdated.value ?? "");
    const message = `\`${field}\` names ${JSON.stringify(reference.value)}, which is renamed.`;
    if (outdated.value === undefined) warn(start, message, "Write patterns there that match the new names.");
    else if (writes && edit) edits.push(edit);
    else
      warn(start, message, `Write ${JSON.stringify(outdated.value)} there${edit ? ", or pass --write-exports" : ""}.`);
  }

  const main =
    manifest.name !== undefined && !manifest.main && !hasExports(scope) && renames.get(path.join(root, "index.js"));
  if (main && writes) edits.push(...setJsonFields(text, { main: `./${posixRelative(root, main)}` }));
  else if (main) {
    const suggestion = `Add "main": "./${posixRelative(root, main)}", or pass --write-exports.`;
    warn(0, "With no `main`, the package's entry is index.js, which is renamed.", suggestion);
  }
  const operations = edits.length > 0 ? [toOperation(resultOf(source, file, applyEdits(text, edits)), false)] : [];
  return { operations, diagnostics };
}

function followPath(
  fileSystem: FileSystem,
  base: string,
  { value, kind, field }: ManifestReference,
  renames: Renames,
): Outdated | undefined {
  const isExact = kind !== "entry" || field === "exports" || field === "imports";
  const endings = isExact
    ? [""]
    : SHORT_FORMS.filter((ending) => !ending.endsWith(field.startsWith("typ") ? "js" : "ts"));
  const named = endings
    .map((ending) => path.resolve(base, value + ending))
    .find((file) => renames.has(file) || kindOf(fileSystem, file) === "file");
  const renamed = named === undefined ? undefined : renames.get(named);
  return renamed === undefined
    ? undefined
    : { value: (value.startsWith("./") ? "./" : "") + posixRelative(base, renamed) };
}

function followPattern(
  fileSystem: FileSystem,
  base: string,
  { value, field, frozen }: ManifestReference,
  renames: Renames,
): Outdated | undefined {
  if (frozen) return undefined;
  const isGlob = field === "files" || field === "sideEffects" || field === "scripts";
  const matcherOf = (pattern: string): ((file: string) => boolean) => {
    if (isGlob) return createMatcher(pattern, base);
    const expression = starPattern(path.posix.normalize(pattern));
    return (file) => expression.test(posixRelative(base, file));
  };
  const matches = matcherOf(value);
  const lost = [...renames].filter(([from, to]) => matches(from) && !matches(to));
  if (lost.length === 0) return undefined;

  const [oldEnd, newEnd] = lost[0]!.map(extensionOf) as [string, string];
  if (!value.endsWith(oldEnd)) return {};
  const proposed = value.slice(0, -oldEnd.length) + newEnd;
  const matchesNow = matcherOf(proposed);
  const fixedFolder = path.resolve(base, value.replace(/[^/]*[*{].*/s, ""));
  const isStillNeeded = listBelow(fileSystem, fixedFolder)!.some((file) => !renames.has(file) && matches(file));
  return isStillNeeded || !lost.every(([, to]) => matchesNow(to)) ? {} : { value: proposed };
}
