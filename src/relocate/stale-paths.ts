import path from "node:path";
import type { Problem } from "../core/diagnostics";
import { extensionOf, isCode, withExtension } from "../core/extensions";
import { cached } from "../core/lazy";
import { childOf, foldersAbove, isInside, nameOf, posixRelative, relativePath } from "../core/paths";
import { decodeUrlPath } from "../core/specifiers";
import { stringsIn } from "../resolve/json";
import { readManifest } from "../resolve/packages";
import type { Importer, MoveContext } from "./context";
import type { Mention } from "./mentions";

/** How far some parts of a path lead from a folder, in the tree before the move. */
interface Reading {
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

const PATTERN_FILE = /^(?:\.\w+ignore|\.gitattributes|CODEOWNERS)$/;
/** They stand for a folder that is not written out. */
const PLACEHOLDER = /^(?:\.{0,3}|[$%@~].*|\*+)$/;
const IMPLIED = /^\.(?:[jt]sx?|json|d\.ts)$/;

/** Returns a function that tells whether a mention named something that is no longer there. */
export function createStaleTest(
  context: MoveContext,
): (mention: Mention, file: Importer, text: string) => Problem | undefined {
  const { relocation, root } = context;
  const { before, after, placeAt } = relocation;
  const stemsByFolder = new Map<string, Map<string, string>>();
  const rootOf = context.packageRootOf;
  const manifest = readManifest(before, root);
  const ownNames = [
    nameOf(root),
    manifest?.name,
    /([^/]+?)(?:\.git)?$/.exec(stringsIn(manifest?.repository).find((one) => one.includes("/")) ?? "")?.[1],
  ];
  const packagesWithMoves = [...new Set([...relocation.entries.keys()].map(rootOf))];
  const renamed = new Map<string, string>();
  for (const entry of [...relocation.entries.keys(), ...foldersAbove(relocation.entries.keys())])
    if (nameOf(placeAt(entry)) !== nameOf(entry)) renamed.set(nameOf(entry), path.dirname(entry));

  /** The file that a name means without its extension, or with that of its output. Code comes first. */
  function fileFor(folder: string, name: string): string | undefined {
    const stems = cached(stemsByFolder, folder, () => {
      const files = [...(before.list(folder) ?? [])].flatMap(([one, kind]) => (kind === "file" ? one : []));
      const rank = (one: string): number => (one.endsWith(".d.ts") ? 1 : isCode(one) ? 2 : 0);
      return new Map(files.sort((a, b) => rank(a) - rank(b)).map((one) => [withExtension(one, ""), one]));
    });
    const source = /\.[cm]?js$/.test(name) ? stems.get(withExtension(name, "")) : undefined;
    return stems.get(name) ?? (source && /\.(?:[cm]?ts|[jt]sx)$/.test(source) ? source : undefined);
  }

  function read(base: string, all: string[], skipped = 0): Reading {
    const parts = all.slice(skipped);
    let [entry, depth] = [base, 0];
    for (const part of parts) {
      const isLast = depth === parts.length - 1;
      const name = before.list(entry)?.has(part) ? part : isLast ? fileFor(entry, part) : undefined;
      if (name === undefined && !/^\.{0,2}$/.test(part)) break;
      entry = name === undefined ? path.resolve(entry, part) : childOf(entry, name);
      depth++;
    }
    return { base, skipped, parts, entry, depth, isWhole: depth === parts.length || parts[depth]!.includes("*") };
  }

  const namesIn = ({ parts, depth }: Reading): number =>
    parts.slice(0, depth).filter((part) => !/^\.{0,2}$/.test(part)).length;

  function choose(value: string, file: Importer, text: string, isUrl: boolean): Reading | undefined {
    const parts = value.split("/");
    const own = path.dirname(file.before);
    const near =
      value.startsWith("../") || (/^\.\/[^./]+$/.test(value) && isCode(file.before))
        ? [own]
        : [own, rootOf(file.before), root];
    const bases = isUrl ? [] : value.startsWith("/") ? context.siteRootsOf(file.before) : near;
    // The nearest folder from which it leads furthest.
    let best: Reading | undefined;
    const consider = (reading: Reading): void => {
      const weigh = (one: Reading): number => namesIn(one) && namesIn(one) * 2 + Number(one.isWhole);
      if (weigh(reading) > (best ? weigh(best) : 0)) best = reading;
    };
    for (const base of new Set(bases)) consider(read(base, parts));
    if (best?.isWhole || parts.includes("node_modules")) return best?.isWhole ? best : undefined;

    const anywhere = parts[0] === "**" ? renamed.get(parts[1]!) : undefined;
    if (anywhere !== undefined) consider(read(anywhere, parts, 1));
    // A job or an image may work in one package's folder.
    for (const folder of isUrl || isCode(file.before) || file.before.endsWith(".md") ? [] : packagesWithMoves)
      if (parts.length > 1 && text.includes(posixRelative(root, folder))) consider(read(folder, parts));
    for (let skipped = 1; skipped < Math.min(parts.length, 12); skipped++) {
      const start = parts.slice(0, skipped);
      const isOwn = ownNames.includes(start.at(-1));
      if (isUrl && !isOwnUrl(start)) continue;
      const least =
        isUrl || isOwn || start.at(-1)!.startsWith("$")
          ? 1
          : value.startsWith("/") || start.every((part) => PLACEHOLDER.test(part))
            ? 2
            : 3;
      for (const base of isUrl ? [root] : new Set([rootOf(file.before), root])) {
        const reading = read(base, parts, skipped);
        if (namesIn(reading) >= least && (reading.isWhole || least < 3)) consider(reading);
      }
    }
    return best;
  }

  /** As in `github.com/owner/name/blob/main/`. A tag or a commit goes on having the old path. */
  function isOwnUrl(start: readonly string[]): boolean {
    const rest = start.slice(start.findLastIndex((part) => ownNames.includes(part)) + 1);
    return (
      rest.length < start.length &&
      /^(?:(?:-\/)?(?:blob|tree|raw|edit)\/|refs\/heads\/)?(?:main|master|HEAD|develop|dev|next|trunk)$/.test(
        rest.join("/"),
      )
    );
  }

  function judge(reading: Reading, file: Importer, value: string): Problem | undefined {
    const { base, parts, entry, depth } = reading;
    const place = placeAt(entry);
    const subject = JSON.stringify(value);
    const suggestion = "Change it, if it means that path.";
    const [gone] = after.list(place) ? [] : relocation.entriesBelow(entry);
    if (gone) {
      const message = `${subject} names a folder that is gone: ${posixRelative(root, gone[0])} is now ${posixRelative(root, gone[1])}.`;
      return reading.isWhole ? { code: "stale-path", message, suggestion } : undefined;
    }

    const named = path.resolve(base, `./${parts.slice(0, depth).join("/")}`);
    const keepsForm =
      named !== entry && (extensionOf(place) === extensionOf(entry) || IMPLIED.test(extensionOf(place)));
    const wanted = keepsForm ? withExtension(place, named.slice(withExtension(entry, "").length)) : place;
    const isFromOwn = base === path.dirname(file.before);
    const isDotted = reading.skipped === 0 && /^\.\.?$/.test(parts[0]!);
    const starts = isFromOwn ? [path.dirname(file.after), ...(isDotted ? [] : [placeAt(base)])] : [placeAt(base)];
    const leadsThere = (start: string): boolean => {
      const now = path.resolve(start, `./${parts.slice(0, depth).join("/")}`);
      return now === wanted || (keepsForm && childOf(now, "index") === wanted);
    };
    if (starts.some(leadsThere)) return undefined;

    const own = isDotted
      ? starts[0]
      : (base === root ? starts.toReversed() : starts).find((one) => isInside(one, wanted));
    const start = own ?? root;
    const kept = own ? value.split("/").slice(0, reading.skipped + Number(parts[0] === "")) : [];
    const spelt = isDotted ? relativePath(start, wanted) : posixRelative(start, wanted);
    const rest = parts.slice(parts[depth - 1] === "" ? depth - 1 : depth);
    return {
      code: "stale-path",
      message: `${subject} is now ${JSON.stringify([...kept, spelt, ...rest].join("/"))}.`,
      suggestion,
    };
  }

  return ({ value: written, lead, isPath, end }, file, text) => {
    const isPattern = PATTERN_FILE.test(nameOf(file.before)) && /^[!\s]*$/.test(lead);
    const scheme = written.startsWith("//") ? (/\w+:$/.exec(lead)?.[0] ?? "") : "";
    const isUrl = scheme !== "";
    const [group, list] = /\{([^{}]*,[^{}]*)\}/.exec(written) ?? [];
    for (const choice of list?.split(",") ?? [""]) {
      const value = decodeUrlPath(group ? written.replace(group, () => choice) : written);
      // `/docs` is more often a route than a path.
      const isBare = (/[}>)]$/.test(lead) ? /^[^./]+$/ : /^\/?[^./]+$/).test(value);
      if ((isBare && !isPath && !isPattern) || (!value.includes("/") && text[end] === "(")) continue;
      // Without a slash inside, such a pattern matches at any depth.
      const floats = isPattern && !/\/./.test(value) && !file.before.endsWith(".dockerignore");
      const reading = choose(floats ? `**/${value}` : value, file, text, isUrl);
      const problem =
        reading &&
        (!floats || reading.skipped === 1) &&
        !(floats && !renamed.has(value.replace("/", ""))) &&
        judge(reading, file, floats ? `**/${value}` : scheme + value);
      if (problem) return problem;
      if (!context.outputs.mayName(value)) continue;
      const starts = [path.dirname(file.before), rootOf(file.before)];
      const [doubt] = starts.flatMap((start) => context.outputs.doubt(path.join(start, value), value) ?? []);
      if (doubt) return doubt;
    }
    return undefined;
  };
}
