// The `scripts` of package.json, and other commands, that name built files.
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { isCode, isDeclaration } from "../../core/extensions";
import { posixRelative } from "../../core/paths";
import { createLocator } from "../../core/positions";
import { escapeRegExp } from "../../core/words";
import { applyEdits, type Edit } from "../../edit/splice";
import { fileNamedBy, followRenames, writeValues, type NewPaths } from "../../formats/manifest-renames";
import { findManifestReferences, type ManifestReference } from "../../formats/manifests";
import { OWN_FOLDER } from "../../formats/references";
import type { FileSystem } from "../../fs/file-system";
import { jsonc } from "../../fs/json";
import { commandOf, gather } from "../../tools/table";
import { formatByName } from "../formats";
import { isBundle, type Entries } from "./entries";

/** A word of a script that names a file which the build writes under another name. */
export interface StaleWord {
  reference: ManifestReference;
  /** What to write, if that is certain. */
  value?: string;
  edit?: Edit;
}

/** `before` has the files as the compiler named them. */
export function findStaleWords(entries: Entries, text: string, before: FileSystem, after: FileSystem): StaleWord[] {
  const file = path.join(entries.root, "package.json");
  const renames = renamesForCommands(entries);
  return findManifestReferences(text, file).flatMap((reference): StaleWord | [] => {
    if (reference.field !== "scripts") return [];
    const use = useOf(text, reference);
    const base = path.resolve(file, reference.bases?.[0] ?? OWN_FOLDER);
    if (use === "ignores" || entries.isBuilt(fileNamedBy(after, base, reference))) return [];
    const values = followRenames(before, base, reference, renames) ?? followEarlierLayout(entries, base, reference);
    if (!values || (reference.frozen && !reference.value.includes("/"))) return [];
    return use === "reads"
      ? { reference, value: values[0], edit: writeValues(text, reference, values) }
      : { reference };
  });
}

/** A command gets the package's own format. A file that the build still writes under its old name needs no new one. */
export function renamesForCommands({ renames, isBuilt, formatOf, own }: Entries): NewPaths {
  const gone = [...renames].filter(([from]) => !isBuilt(from));
  return new Map(gone.map(([from, paths]) => [from, [paths.find((one) => formatOf(one) === own) ?? paths[0]!]]));
}

/** A Dockerfile or its like may start from another folder, so it gets warnings and no edits. */
export function checkLaunchFiles(entries: Entries, before: FileSystem, after: FileSystem): Diagnostic[] {
  const { root } = entries;
  const patterns = gather(({ launchFiles }) => launchFiles).map(
    (name) => new RegExp(`^${escapeRegExp(name).replaceAll("\\*", ".*")}$`),
  );
  const names = [...(before.list(root)?.keys() ?? [])].filter((name) => patterns.some((one) => one.test(name)));
  const renames = renamesForCommands(entries);
  return names.flatMap((name) => {
    const file = path.join(root, name);
    const text = before.readText(file) ?? "";
    return [...text.matchAll(/^\s*(?:#|\/\/).*|([\w.-]+\/[\w./-]+)/gm)].flatMap(
      ({ 1: value, index }): Diagnostic | [] => {
        if (!value?.match(/\w$/) || before.list(path.resolve(root, value))) return [];
        const written = { value, field: "scripts", kind: "entry" } as const;
        const [now] = followRenames(before, root, written, renames) ?? [];
        if (now === undefined || entries.isBuilt(fileNamedBy(after, root, written))) return [];
        const message = `${JSON.stringify(value)} names a file that this build does not write.`;
        const suggestion = `Write ${JSON.stringify(now)}.`;
        return { code: "not-built", severity: "warning", file, ...createLocator(text)(index), message, suggestion };
      },
    );
  });
}

/** The field with the words that are certain replaced, if there are any. */
export function scriptsWith(text: string, words: readonly StaleWord[]): { scripts?: unknown } {
  const edits = words.flatMap(({ edit }) => edit ?? []);
  return edits.length > 0 ? { scripts: (jsonc().parse(applyEdits(text, edits)) as { scripts: unknown }).scripts } : {};
}

/** For a path such as `dist/cjs/main.js`, which the compiler does not give. */
function followEarlierLayout(entries: Entries, base: string, { value }: ManifestReference): string[] | undefined {
  const named = path.resolve(base, value);
  const isOld = isCode(named) && !value.includes("*") && !isBundle("", value) && !entries.exists(named);
  const stem = isOld ? entries.stemOf(named) : undefined;
  const target =
    stem && entries.pathOf(stem, formatByName(named) ?? entries.own, isDeclaration(named) ? "types" : "code");
  if (!target) return undefined;
  return [(value.startsWith("./") ? "./" : "") + posixRelative(base, path.resolve(entries.root, target))];
}

/** A script that makes or removes the file itself does not depend on this build. One that copies it may mean either name. */
function useOf(text: string, { start, remainingWords }: ManifestReference): "reads" | "copies" | "ignores" {
  const upToWord = /(?:\\.|[^"\\])*$/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))![0];
  const earlier = upToWord.split(/[&|;()]+/).map((command) => command.trim().split(/\s+/));
  const own = earlier.pop()!;
  const isOutput = /(?:>|^-o|^--out[\w-]*|^--file)=?(?:\\"|')?$/.test(own.findLast((word) => /[\w>]/.test(word)) ?? "");
  const isBeforeUs = remainingWords?.().some((word) => path.posix.basename(word) === "respecify");
  const effect = own.flatMap((word) => commandOf(word)?.effect ?? [])[0];
  if (isOutput || isBeforeUs || earlier.some(writesCode) || effect === "removes") return "ignores";
  return effect === "copies" ? "copies" : "reads";
}

function writesCode(words: readonly string[]): boolean {
  return words.some((word) => {
    const { effect, compiles, tool } = commandOf(word) ?? {};
    const bundles = typeof tool?.bundles === "string" ? words.includes(tool.bundles) : tool?.bundles;
    return (effect === "compiles" && !words.includes("--noEmit")) || compiles || bundles;
  });
}
