import path from "node:path";
import { isCode, withExtension } from "../../core/extensions";
import { cached } from "../../core/lazy";
import { childOf, foldersAbove, isInside, nameOf, posixRelative, toPosix } from "../../core/paths";
import { isComponent } from "../../formats/components";
import { kindOf } from "../../fs/file-system";
import { stringsIn } from "../../fs/json";
import { readManifest } from "../../project/packages";
import type { MoveContext } from "../context";
import { aliasedFolders } from "../follow/computed";

/** How far some parts of a path lead from a folder, in the tree before the move. */
export interface PathGuess {
  base: string;
  /** The parts that were left out at the start, and those that were used. */
  skipped: number;
  parts: string[];
  /** The file or folder that the first `depth` parts name. */
  entry: string;
  depth: number;
  /** No part is left over, but for a glob. */
  isWhole: boolean;
}

/** The ways to tell what a path meant, when nothing says where it starts. */
export interface PathGuesser {
  /** From the likeliest folder from which it leads furthest. */
  asPath(value: string, file: string, text: string): PathGuess | undefined;
  /** As a link into the project's own repository. */
  asUrl(value: string): PathGuess | undefined;
  /** As the end of a path, if only one file or folder has that end. */
  asEnding(value: string): PathGuess | undefined;
  /** As a pattern that matches a name at any depth, if something of that name is renamed. */
  asName(parts: string[]): PathGuess | undefined;
}

/** Parts such as `$ROOT`, `~` and `...`, which stand for some folder. */
const PLACEHOLDER = /^(?:\.{0,3}|[$%@~].*|\*+)$/;
/** Only a link to a branch breaks: a tag or a commit keeps the old path. */
const BRANCH = /^(?:(?:-\/)?(?:blob|tree|raw|edit)\/|refs\/heads\/)?(?:main|master|HEAD|develop|dev|next|trunk)$/;
const LONGEST_START = 12;

export function createPathGuesser(context: MoveContext): PathGuesser {
  const { relocation, root, packageRootOf } = context;
  const { before, placeAt, entries } = relocation;
  const stemsByFolder = new Map<string, Map<string, string>>();
  const manifest = readManifest(before, root);
  const repository = stringsIn(manifest?.repository).find((one) => one.includes("/")) ?? "";
  const ownNames = [nameOf(root), manifest?.name, /([^/]+?)(?:\.git)?$/.exec(repository)?.[1]];
  const packagesWithMoves = [...new Set([...entries.keys()].map(packageRootOf))];
  const renamed = new Map<string, string>();
  for (const entry of [...entries.keys(), ...foldersAbove(entries.keys())])
    if (nameOf(placeAt(entry)) !== nameOf(entry)) renamed.set(nameOf(entry), path.dirname(entry));
  const byName = new Map<string, string[]>();
  const endings = new Map<string, PathGuess | undefined>();

  /** The file that a name means without its extension, or with that of its output. Code comes first. */
  function fileFor(folder: string, name: string, mayBeHandler: boolean): string | undefined {
    const stems = cached(stemsByFolder, folder, () => {
      const files = [...(before.list(folder) ?? [])].flatMap(([one, kind]) => (kind === "file" ? one : []));
      const rank = (one: string): number => (one.endsWith(".d.ts") ? 1 : isCode(one) ? 2 : 0);
      return new Map(files.sort((a, b) => rank(a) - rank(b)).map((one) => [withExtension(one, ""), one]));
    });
    // `.env` does not stand for `.env.example`.
    if (name.startsWith(".") && !isCode(stems.get(name) ?? "")) return undefined;
    const source = /\.[cm]?js$/.test(name) ? stems.get(withExtension(name, "")) : undefined;
    const file = stems.get(name) ?? (source && /\.(?:[cm]?ts|[jt]sx)$/.test(source) ? source : undefined);
    return file ?? (mayBeHandler ? exporterOf(folder, stems, name) : undefined);
  }

  /** The file of a handler that is named as `folder/file.export`. */
  function exporterOf(folder: string, stems: ReadonlyMap<string, string>, name: string): string | undefined {
    const [, stem = "", exported] = /^(.+)\.(\w+)$/.exec(name) ?? [];
    const file = stems.get(stem);
    const text = file && isCode(file) && !isCode(name) ? before.readText(childOf(folder, file)) : undefined;
    const declared = new RegExp(
      String.raw`\bexports?(?:\.|\s+(?:async\s+)?\w+\s+|\s*=?\s*\{[^}]{0,2000}?)\b${exported}\b`,
    );
    return text && declared.test(text) ? file : undefined;
  }

  function read(base: string, all: string[], skipped = 0): PathGuess {
    const parts = all.slice(skipped);
    let [entry, depth] = [base, 0];
    for (const part of parts) {
      const isLast = depth === parts.length - 1;
      const name = before.list(entry)?.has(part) ? part : isLast ? fileFor(entry, part, depth > 0) : undefined;
      if (name === undefined && !/^\.{0,2}$/.test(part)) break;
      entry = name === undefined ? path.resolve(entry, part) : childOf(entry, name);
      depth++;
    }
    return { base, skipped, parts, entry, depth, isWhole: depth === parts.length || parts[depth]!.includes("*") };
  }

  function asName(parts: string[]): PathGuess | undefined {
    const folder = parts[0] === "**" ? renamed.get(parts[1]!) : undefined;
    return folder === undefined ? undefined : read(folder, parts, 1);
  }

  function basesOf(value: string, file: string): string[] {
    const [own, packageRoot] = [path.dirname(file), packageRootOf(file)];
    if (value.startsWith("/"))
      return context.siteRootsOf(isCode(file) || isComponent(file) ? childOf(packageRoot, nameOf(file)) : file);
    const isSpecifier = value.startsWith("../") || (isCode(file) && /^\.\/[^./]+$/.test(value));
    return isSpecifier ? [own] : [...new Set([own, packageRoot, root])];
  }

  /** After a start that names no folder here, as `/app/` and `$ROOT/` do. The vaguer the start, the more parts must match. */
  function afterUnknownStart(parts: string[], file: string): PathGuess[] {
    return parts
      .slice(0, -1)
      .slice(0, LONGEST_START)
      .flatMap((last, index) => {
        const isVague = parts[0] !== "" && !parts.slice(0, index + 1).every((part) => PLACEHOLDER.test(part));
        // By itself, `name/file` is a specifier or a label. With an extension or a folder above, it is a path.
        const isOwnFolder = ownNames.includes(last) && (index > 0 || parts.at(-1)!.includes("."));
        const least = isOwnFolder || last.startsWith("$") ? 1 : isVague ? 3 : 2;
        return [...new Set([packageRootOf(file), root])]
          .map((base) => read(base, parts, index + 1))
          .filter((reading) => namesIn(reading) >= least && (reading.isWhole || least < 3));
      });
  }

  return {
    asName,
    asPath(value, file, text) {
      const parts = value.split("/");
      const near = best(basesOf(value, file).map((base) => read(base, parts)));
      if (near?.isWhole) return near;
      if (/^(?:\.\.\/)+node_modules\//.test(value)) return read(path.dirname(file), parts);
      if (parts.includes("node_modules")) return undefined;
      const aliased = /^[@~$].*\/./.test(value) ? aliasedFolders(context.before, `${parts[0]}/`, file) : [];
      // A job or an image may work in one package's folder.
      const mayEnter = parts.length > 1 && !isCode(file) && !file.endsWith(".md");
      const entered = mayEnter ? packagesWithMoves.filter((folder) => text.includes(posixRelative(root, folder))) : [];
      return best([
        near,
        ...aliased.map((folder) => read(folder, parts, 1)),
        asName(parts),
        ...entered.map((folder) => read(folder, parts)),
        ...afterUnknownStart(parts, file),
      ]);
    },
    asUrl(value) {
      const parts = value.split("/");
      for (let skipped = 1; skipped < Math.min(parts.length, LONGEST_START); skipped++) {
        // A CDN writes `name@main`.
        const start = parts.slice(0, skipped).join("/").split(/[/@]/);
        const rest = start.slice(start.findLastIndex((part) => ownNames.includes(part)) + 1);
        if (rest.length < start.length && BRANCH.test(rest.join("/"))) return best([read(root, parts, skipped)]);
      }
      return undefined;
    },
    asEnding: (value) =>
      cached(endings, value, () => {
        if (byName.size === 0) {
          const folders = [...foldersAbove(context.files)].filter((folder) => isInside(root, folder));
          const stems = [...context.files].filter(isCode).map((file) => withExtension(file, ""));
          for (const entry of new Set([...context.files, ...folders, ...stems]))
            cached(byName, nameOf(entry), () => []).push(entry);
        }
        const ending = value.replace(/^(?:\.?\/)?/, "/");
        const [file, rival] =
          byName.get(path.posix.basename(value))?.filter((one) => toPosix(one).endsWith(ending)) ?? [];
        const parts = value.split("/");
        // A URL names a file in full.
        const isRoute = value.startsWith("/") && file !== undefined && !kindOf(before, file);
        return file && !rival && !isRoute
          ? read(file.slice(0, -ending.length), parts, Number(parts[0] === "."))
          : undefined;
      }),
  };
}

function namesIn({ parts, depth }: PathGuess): number {
  return parts.slice(0, depth).filter((part) => !/^\.{0,2}$/.test(part)).length;
}

/** The first of those that lead furthest, if any leads anywhere. */
function best(readings: readonly (PathGuess | undefined)[]): PathGuess | undefined {
  const weigh = (one: PathGuess | undefined): number =>
    one && namesIn(one) ? namesIn(one) * 2 + Number(one.isWhole) : 0;
  return readings.reduce((chosen, one) => (weigh(one) > weigh(chosen) ? one : chosen), undefined);
}
