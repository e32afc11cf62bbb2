import path from "node:path";
import { isCode, withExtension } from "../../core/extensions";
import { foldersAbove, isInside, nameOf, rebase } from "../../core/paths";
import { isGenerated } from "../../tools/table";
import type { Followed, Importer, MoveContext } from "../context";
import { createNameSearch, isOddPart, type Mention, type NameSearch, type Range } from "./mentions";
import { looseReference } from "../edit/plugins";
import { createStaleTest, type StaleTest } from "./stale-paths";

/** Searches any text for old paths, to catch what the reference finder does not understand. */
export interface OldPathSearch {
  /** Whether a string or a link outside the `known` ranges may have to change. `confirms` may rule one out. */
  mayMatter(text: string, file: Importer, known: readonly Range[], confirms?: (value: string) => boolean): boolean;
  /** A warning for each old path that lies outside the references which were understood. */
  findIn(text: string, file: Importer, decisions: readonly Followed[]): Followed[];
}

/** Changelogs name old paths on purpose, so skip them. */
const CHANGELOG =
  /[\\/](?:(?:change-?log|changes|history|release[-_]?notes)(?:(?:[.-][\w.-]*)?\.(?:mdx?|txt|rst|adoc))?$|\.changeset[\\/].*\.md$)/i;
/** Their tool rewrites them. */
const GENERATED = /(?:[.-]lock\.(?:json|ya?ml)|\.(?:lock|map|log))$/;
const BINARY =
  /\.(?:png|jpe?g|gif|webp|avif|ico|bmp|tiff?|psd|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|mov|pdf|zip|t?gz|br|7z|jar|wasm|node|exe|dll|so|dylib|bin|sqlite3?|db)$/i;

/** By its name, whether a file is worth reading. */
export function isSearchable(file: string): boolean {
  return !GENERATED.test(file) && !isGenerated(file) && !BINARY.test(file);
}

export function isText(content: string): boolean {
  return !content.slice(0, 8000).includes("\0");
}

export function createOldPathSearch(context: MoveContext): OldPathSearch {
  const { entries, placeAt, after } = context.relocation;
  const folders = [...foldersAbove(entries.keys())].filter((folder) => isInside(context.root, folder));
  // Files that move with their folder are found by the folder's name.
  const changed = [...entries.keys(), ...folders].filter((entry) => {
    const [place, parent] = [placeAt(entry), path.dirname(entry)];
    return place === entry ? !after.list(entry) : place !== rebase(entry, parent, placeAt(parent));
  });
  const names = changed.map((entry) => (entries.has(entry) ? withExtension(nameOf(entry), "") : nameOf(entry)));
  const oddParts = new Set(
    [...entries.keys(), ...folders]
      .flatMap((entry) => [nameOf(entry), withExtension(nameOf(entry), "")])
      .filter(isOddPart),
  );
  const search = createNameSearch(new Set(names), oddParts);
  // An index file, and one that a computed path reaches, go by the name of their folder.
  const parents = new Set(
    changed
      .map((entry) => path.dirname(entry))
      .filter((folder) => folder !== context.root)
      .map(nameOf),
  );
  let wide: NameSearch | undefined;
  let isStale: StaleTest | undefined;

  return {
    mayMatter(text, file, known, confirms = () => true) {
      const goesWithFolder = path.dirname(file.after) === placeAt(path.dirname(file.before));
      if (file.before !== file.after && (!goesWithFolder || /\.\.[\\/"'`)]|dirname\(/.test(text))) return true;
      wide ??= createNameSearch(new Set([...names, ...parents]), oddParts);
      const opening = isCode(file.before) ? /["'`}]$/ : /(?:["'`}(<=,:!-]|^)\s*$/;
      for (const { value, lead } of wide.mentionsIn(text, known, false)) {
        const isNear = search.occursIn(value) || parents.has(path.posix.basename(value.replace(/\$$/, "")));
        if (isNear && opening.test(lead) && confirms(value)) return true;
      }
      return false;
    },
    findIn(text, file, decisions) {
      if (CHANGELOG.test(file.before.slice(context.root.length))) return [];
      const understood = decisions.flatMap(([reference, { unread, problem }]) =>
        unread && !problem && reference.kind !== "joined" ? [] : reference,
      );
      const joined = decisions.flatMap(([{ kind, value, start, end, unproven }]): Mention | [] =>
        kind === "joined" ? { value, start, end, lead: '"', isPath: !unproven } : [],
      );
      const hasLeftFolder = path.dirname(file.before) !== path.dirname(file.after);
      return [...search.mentionsIn(text, understood, hasLeftFolder), ...joined].flatMap((mention): Followed[] => {
        const problem = (isStale ??= createStaleTest(context))(mention, file, text);
        if (!problem || isExempt(text, mention.start)) return [];
        return [
          [{ ...looseReference(text.slice(mention.start, mention.end), mention.start), kind: "name" }, { problem }],
        ];
      });
    },
  };
}

/** In any language, an ignore comment counts on the mention's line and on the one before. */
function isExempt(text: string, offset: number): boolean {
  const [lead, rest] = [text.slice(Math.max(0, offset - 1000), offset), text.slice(offset, offset + 1000)];
  const [previous = "", own = ""] = ["", ...lead.split("\n")].slice(-2);
  return /^\W*respecify-ignore/.test(previous) || (own + rest.split("\n")[0]).includes("respecify-ignore");
}
