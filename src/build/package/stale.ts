// What in a package still names files that the build does not write.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { cached } from "../../core/lazy";
import { relativePath, resolveFrom } from "../../core/paths";
import { createLocator } from "../../core/positions";
import { isNodeScript, type SourceFile } from "../../core/source-file";
import { isRelative } from "../../core/specifiers";
import { SITE_KINDS } from "../../core/sites";
import { findManifestReferences } from "../../formats/manifests";
import { checkManifest } from "../../output/check/manifest";
import type { OutputTree } from "../../output/tree";
import { nodeLoad } from "../../node/load";
import { BUNDLER_FIELDS } from "../../project/entries";
import { readManifest } from "../../project/packages";
import type { Emitted } from "../emitted-tree";
import { isBundle, type Entries } from "./entries";

const STALE = { code: "stale-manifest", severity: "warning" } as const;

/** By file, the warnings for each path that `changed` replaces, as the build has put other files in its place. */
export function findReplacedPaths(
  { file, text }: SourceFile,
  changed: Record<string, unknown>,
  entries: Entries,
  outputs: Emitted,
): Map<string, Diagnostic[]> {
  const locate = createLocator(text);
  const found = new Map<string, Diagnostic[]>();
  for (const { field, value, start } of findManifestReferences(text, file)) {
    const named = path.resolve(path.dirname(file), value);
    const stays = !(field in changed) || JSON.stringify(changed[field]).includes(JSON.stringify(value));
    const isSource = entries.stemOf(value) === undefined && entries.stemOf(value, true) !== undefined;
    if (stays || isSource || outputs.has(named) || field === "files") continue;
    const fault = entries.exists(value) ? "is left from another build" : "this build does not write";
    const message = `\`${field}\` names ${JSON.stringify(value)}, which ${fault}.`;
    const suggestion = "Pass --write-exports to update package.json.";
    const warnings = cached(found, named, () => []);
    if (!warnings.some((other) => other.message === message))
      warnings.push({ ...STALE, file, ...locate(start), message, suggestion });
  }
  return found;
}

/** Another step may yet write these, so they are warnings. */
export function findMissingPaths(tree: OutputTree, root: string, isConcerned: (file: string) => boolean): Diagnostic[] {
  const scope = { root, manifest: readManifest(tree.fileSystem, root)! };
  return checkManifest(tree.fileSystem, scope, isConcerned).map((finding) => ({ ...finding, severity: "warning" }));
}

/** An entry point that is written by hand, such as `bin/cli.js`, may load built files by their former names. */
export function findStaleWrappers(
  tree: OutputTree,
  root: string,
  named: readonly string[],
  entries: Entries,
  outputs: Emitted,
): Diagnostic[] {
  const wrappers = new Set(
    named
      .filter((entry) => entries.exists(entry) && !entries.stemOf(entry, true))
      .map((entry) => path.resolve(root, entry)),
  );
  return [...wrappers].flatMap((file) => {
    if (!tree.isJavaScript(file) && !isNodeScript(file)) return [];
    const source = tree.read(file);
    return tree.scan(source).flatMap(({ kind, value, rest, offset, optional }) => {
      const stem = isRelative(value) && !rest && !optional && entries.stemOf(resolveFrom(path.dirname(file), value));
      const load = stem && nodeLoad(tree.fileSystem, value, file, SITE_KINDS[kind]);
      const meant = stem && entries.pathOf(stem, SITE_KINDS[kind] === "import" ? "esm" : "cjs", "code");
      if (!meant || (load && load.kind === "file" && outputs.has(load.file))) return [];
      const message = `${JSON.stringify(value)} names a file that this build does not write.`;
      const suggestion = `Write ${JSON.stringify(relativePath(path.dirname(file), path.resolve(root, meant)))}.`;
      return {
        code: "not-built",
        severity: "warning" as const,
        file,
        ...createLocator(source.text)(offset),
        message,
        suggestion,
      };
    });
  });
}

export function warnOfLostBundles(
  file: string,
  before: Record<string, unknown>,
  after: Record<string, unknown>,
): Diagnostic[] {
  return BUNDLER_FIELDS.flatMap((field): Diagnostic[] => {
    const written = before[field];
    if (typeof written !== "string" || !isBundle(field, written) || written === after[field]) return [];
    const message = `\`${field}\` named the missing ${JSON.stringify(written)}, and now names ${JSON.stringify(after[field])}.`;
    const suggestion = "`build` makes no bundles. If another step makes this one, put the path back.";
    return [{ ...STALE, file, message, suggestion }];
  });
}
